import gzip

import pytest

from shared.base import outbound
from shared.base.errors import NotLinked, RemoteMissing, RemoteUnavailable


def test_an_unlinked_server_is_not_contacted(stand_in):
    linked, other = stand_in(), stand_in()
    with pytest.raises(NotLinked):
        outbound.get(f"{other.url}/x", linked=[linked.url])
    assert other.requests == []


def test_a_redirect_is_followed_only_on_a_linked_host(stand_in):
    linked, other = stand_in(), stand_in()
    linked.reply("/near", status=301, Location="/here")
    linked.reply("/here", "found")
    linked.reply("/far", status=302, Location=f"{other.url}/x")
    assert outbound.get(f"{linked.url}/near", linked=[linked.url]).body == b"found"
    with pytest.raises(NotLinked):
        outbound.get(f"{linked.url}/far", linked=[linked.url])
    assert other.requests == []


@pytest.mark.parametrize("joint", ["@", "\\@", ":x@"])
def test_a_linked_host_as_the_user_name_fools_nobody(stand_in, joint):
    linked, other = stand_in(), stand_in()
    with pytest.raises(NotLinked):
        outbound.get(linked.url + joint + other.url.removeprefix("http://"), linked=[linked.url])
    assert other.requests == linked.requests == []


def test_a_redirect_loop_ends(stand_in):
    server = stand_in()
    server.reply("/", status=302, Location="/")
    with pytest.raises(RemoteUnavailable, match="redirects"):
        outbound.get(f"{server.url}/", linked=[server.url])


def test_the_size_cap_counts_unzipped_bytes(stand_in):
    server = stand_in()
    server.reply("/", gzip.compress(b"0" * 1_000_000), Content_Encoding="gzip")
    with pytest.raises(RemoteUnavailable, match="more than 5000 bytes"):
        outbound.get(f"{server.url}/", linked=[server.url], max_bytes=5000)


def test_missing_is_told_from_down(stand_in):
    server = stand_in()
    server.reply("/broken", status=503)
    with pytest.raises(RemoteMissing):
        outbound.get(f"{server.url}/absent", linked=[server.url])
    with pytest.raises(RemoteUnavailable):
        outbound.get(f"{server.url}/broken", linked=[server.url])


def test_a_reply_cut_short_is_not_taken_for_whole(stand_in):
    server = stand_in()
    server.reply("/", "half", Content_Length=8)
    with pytest.raises(RemoteUnavailable):
        outbound.get(f"{server.url}/", linked=[server.url])


def test_one_server_that_hangs_spoils_no_other_answer(stand_in):
    quick, hanging = stand_in(), stand_in()
    quick.reply("/", "here")
    hanging.hanging = True
    calls = {
        server: (lambda url=server.url: outbound.get(f"{url}/", linked=[url], deadline=20))
        for server in (hanging, quick)
    }
    results = outbound.in_parallel(calls, deadline=1)
    assert results[quick].body == b"here"
    assert "no answer within 1 s" in str(results[hanging])
