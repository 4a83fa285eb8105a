import re
from pathlib import Path

import pytest
import requests

from hikobae.init import write_instance
from shared.base.instance import PACKAGES, SETTINGS
from tests.support.servers import PASSWORD, TOKEN, USER, eventually, hikobae

MANUAL = Path(__file__).parents[3] / "docs/operating.md"


def test_the_manual_lists_every_setting_with_its_default():
    listed = re.findall(r"^\| `([A-Z_]+)` \| *`?([^|`]*?)`? *\|", MANUAL.read_text(), re.MULTILINE)
    assert dict(listed) == SETTINGS


@pytest.mark.parametrize("kind", PACKAGES)
def test_the_deployment_check_is_clean_with_an_https_base_url(tmp_path, kind):
    write_instance(kind, tmp_path, "https://library.example/catalogue")
    assert "no issues" in hikobae("--instance", tmp_path, "check", "--deploy", "--fail-level=DEBUG").stdout


@pytest.mark.parametrize(
    ("name", "value", "named"),
    [("HIKOBAE_PROXIES", "yes", "HIKOBAE_PROXIES"), ("DATABASE_URL", "postgresql:///works", "SOLR_URL")],
)
def test_a_bad_setting_stops_the_start_and_is_named(tmp_path, name, value, named):
    write_instance("we", tmp_path, "https://library.example")
    done = hikobae("--instance", tmp_path, "check", env={name: value}, check=False)
    assert (done.returncode, named in done.stderr, "Traceback" in done.stderr) == (1, True, False)


def test_two_processes_share_sessions_and_one_takes_over_the_background_work(servers):
    first, engine = servers.system("we"), servers.engine()
    first.run("link", "sparql", engine.url)
    second = servers.second_process(first)
    servers.start(engine, first, second)
    browser = requests.Session()
    check = re.search(r'csrfmiddlewaretoken" value="(\w+)', browser.get(f"{first.url}/sign-in").text)[1]
    browser.post(
        f"{second.url}/sign-in", {"username": USER, "password": PASSWORD, "csrfmiddlewaretoken": check}
    )
    assert browser.get(f"{first.url}/account", allow_redirects=False).status_code == 200

    first.kill()
    work = second.post("/works", title="Rain")["work"]["url"]
    assert work == f"{first.url}/works/1"
    eventually(lambda: engine.select(f"SELECT * WHERE {{ <{work}> ?p ?o }}"))
    assert second.caught_up().get("/works", query="rain")["count"] == 1
    eventually(lambda: second.get("/health")["status"] == "ok")

    log = second.log.read_text()
    assert re.search(r'127.0.0.1 \[.*\] "POST /works HTTP/1.1" 201 \d+ \d+ms', log)
    assert TOKEN not in log and PASSWORD not in log
