"""Nobody can stall a running instance."""

import gzip
import socket
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import psutil
import pytest
import requests

from tests.support.servers import eventually

FILL = """
import secrets
from shared.changes.editing import editing
from we_system.catalogue.models import Work
with editing("", "create") as editor:
    for number in range(500):
        editor.insert(Work, [{"title": f"Work {number}", "note": secrets.token_hex(8000)}])
"""


@pytest.fixture(scope="module")
def server(new_servers):
    """Its dump is larger than the buffers of a connection."""
    with new_servers() as servers:
        server = servers.system("we")
        server.env["HIKOBAE_COSTLY_PER_MINUTE"] = "60"
        server.run("shell", "-c", FILL)
        yield server.start()


def connected(server, sent):
    client = socket.socket()
    client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
    client.settimeout(30)
    client.connect(("127.0.0.1", server.port))
    client.sendall(sent)
    return closing(client)


def test_slow_clients_of_any_kind_hold_nobody_up(server):
    slow = [
        b"GET /dump.ttl HTTP/1.1\r\nHost: localhost\r\n\r\n",
        b"GET /works.json?per_page=500 HTTP/1.1\r\nHost: localhost\r\n\r\n",
        b"GET /works HTTP/1.1\r\nHost: loc",
        b"POST /sign-in HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\n\r\nuser",
    ]
    with ExitStack() as clients:
        for request in slow * 20:
            clients.enter_context(connected(server, request))
        assert server.post("/works", title="Rain")["work"]["title"] == "Rain"
        eventually(lambda: "Rain" in requests.get(f"{server.url}/works?query=rain", timeout=30).text)
        assert b'"Rain"' in server.request("GET", "/dump.ttl").content


def test_the_dump_is_built_once_and_can_be_resumed(server):
    def dump(**headers):
        return server.request("GET", "/dump.ttl", headers=headers, stream=True)

    whole = dump(**{"Accept-Encoding": "identity"})
    packed = dump()
    content, tag = packed.raw.read(), packed.headers["ETag"]
    assert gzip.decompress(content) == whole.content
    assert whole.headers["ETag"] != tag == dump().headers["ETag"]
    rest = dump(Range="bytes=1000-", **{"If-Range": tag})
    assert (rest.status_code, rest.raw.read()) == (206, content[1000:])
    assert dump(Range="bytes=5-9").raw.read() == content[5:10]
    assert dump(Range="bytes=-7").raw.read() == content[-7:]
    assert dump(Range=f"bytes={len(content)}-").status_code == 416
    assert dump(**{"If-None-Match": tag}).status_code == 304
    server.post("/works", title="Snow")
    changed = dump(Range="bytes=1000-", **{"If-Range": tag})
    assert (changed.status_code, b'"Snow"' in changed.content) == (200, True)
    assert len(list((server.folder / "dumps").glob("*.*"))) == 2


@pytest.mark.parametrize(
    ("sent", "status"),
    [
        (b"GET / HTTP/1.1\r\nCookie: " + b"a" * 70_000, b"431"),
        (b"POST /works HTTP/1.1\r\nHost: localhost\r\nContent-Length: 900000000\r\n\r\n", b"413"),
    ],
    ids=["head", "body"],
)
def test_what_is_too_large_is_refused_before_it_has_arrived(server, sent, status):
    with connected(server, sent) as client:
        assert client.recv(12).endswith(status)


def test_a_body_may_come_in_chunks(server):
    parts, headers = iter([b'{"title": ', b'"Hail"}']), {"Content-Type": "application/json"}
    assert server.request("POST", "/works", headers=headers, data=parts).json()["work"]["title"] == "Hail"


def test_costly_requests_are_limited_for_visitors_only(server):
    answers = (requests.get(f"{server.url}/sitemap-work-{number}.xml") for number in range(5, 500))
    refusal = next(answer for answer in answers if not answer.ok)
    assert (refusal.status_code, refusal.headers["Retry-After"]) == (429, "1")
    assert requests.get(f"{server.url}/works/1").ok
    assert server.request("GET", "/sitemap-work-600.xml").ok


def children_of(server):
    """Without the helper that Python's multiprocessing starts."""
    found = (child for child in psutil.Process(server.process.pid).children() if child.status() != "zombie")
    return {child for child in found if "spawn_main" in " ".join(child.cmdline())}


def test_a_process_that_dies_is_started_again_and_none_outlives_the_server(servers):
    server = servers.system("we")
    server.env["HIKOBAE_WEB_PROCESSES"] = "2"
    server.start()
    eventually(lambda: len(children_of(server)) == 2)
    for child in (first := children_of(server)):
        child.kill()
    eventually(lambda: len(children_of(server) - first) == 2)
    server.sql("DELETE FROM changes_cursor WHERE name = 'worker'")
    eventually(lambda: server.get("/health")["worker"])
    second = children_of(server)
    server.process.kill()
    eventually(lambda: not any(child.is_running() and child.status() != "zombie" for child in second))


def test_slow_uploads_with_false_credentials_block_no_other_upload(server):
    head = (
        b"POST /imports HTTP/1.1\r\nHost: localhost\r\nAuthorization: nonsense\r\n"
        b"Content-Type: multipart/form-data; boundary=b\r\nContent-Length: 50000000\r\n\r\n--b"
    )
    with ExitStack() as clients:
        for _ in range(8):
            clients.enter_context(connected(server, head))
        answer = server.request("POST", "/imports", files={"file": ("books.csv", b"x" * 5_000_000)})
    assert answer.status_code == 403  # it has arrived whole, and lacks only the form's own token


def test_head_has_no_body_and_the_connection_is_used_again(server):
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=30)) as client:
        lengths = []
        for method in ("HEAD", "GET", "HEAD", "GET"):
            client.request(method, "/works/1.json")
            answer = client.getresponse()
            lengths.append((int(answer.headers["Content-Length"]), len(answer.read())))
            assert not answer.will_close
    size = lengths[1][1]
    assert lengths == [(size, 0), (size, size)] * 2
