import threading
from urllib.parse import urlsplit

import pytest
from django.urls import resolve

from shared.site.throttling import ConcurrencyThrottle, RateThrottle
from shared.web.costly import is_costly


@pytest.mark.parametrize(
    ("system_name", "address", "expected"),
    [
        ("we", "/works?per_page=500", False),
        ("we", "/works?per_page=1000", True),
        ("we", "/works?per_page=%31000", True),
        ("we", "/works?per_page=+1_000", True),
        ("we", "/works?query=a&%70eer=b", True),
        ("we", "/works?query=a&page=99", False),
        ("we", "/works?page=0100&sort=title", True),
        ("we", "/works?per_page=500&page=4000", False),
        *(("we", path, True) for path in ("/sparql", "/dump.ttl", "/sitemap.xml", "/sitemap-work-0.xml")),
        *(("we", path, True) for path in ("/reconcile", "/reconcile/preview", "/suggestions.json")),
        *(("sc", path, True) for path in ("/schemes/ndc/export", "/schemes/ndc/quality")),
        ("sc", "/rest/v1/ndc/data?uri=https://library.example/themata/1", False),
        ("sc", "/rest/v1/ndc/data", True),
        ("sc", "/rest/v1/ndc/data?uri=", True),
        ("sc", "/rest/v1/ndc/topConcepts?uri=x", True),
    ],
)
def test_what_is_costly(rf, system_name, address, expected):
    view = resolve(urlsplit(address).path, f"{system_name}_system.urls").func
    assert is_costly(rf.get(address), view) is expected


def test_an_office_on_ipv6_has_one_bucket():
    throttle = RateThrottle(per_minute=2)
    addresses = ["2001:db8:7::1", "2001:db8:7::2", "2001:db8:7::3", "2001:db8:8::1"]
    assert [throttle.seconds_to_wait(each) > 0 for each in addresses] == [False, False, True, False]


def test_some_run_some_wait_and_the_rest_are_refused_at_once():
    throttle, outcomes = ConcurrencyThrottle(running=1, waiting=1, wait_seconds=30), []
    refused = threading.Semaphore(0)

    def request():
        with throttle.slot() as may_run:
            outcomes.append(may_run)
        refused.release()

    with throttle.slot():
        others = [threading.Thread(target=request) for _ in range(3)]
        for thread in others:
            thread.start()
        assert refused.acquire(timeout=30) and refused.acquire(timeout=30)
    for thread in others:
        thread.join()
    assert outcomes == [False, False, True]
