"""The demo on real data: time to ready, memory, the dump against rdflib, and how soon changes travel.

python -m benchmarks.federation [CATALOGUE SCHEME]
"""

import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import psutil
import pyoxigraph
import rdflib

from benchmarks.timing import milliseconds
from tests.support.demo import running_demo
from tests.support.servers import eventually, hikobae, select
from tests.support.stand_in import StandIn

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


class PeakMemory(threading.Thread):
    """Of all our child processes together, as PSS, which counts a shared page once."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.megabytes, self.done = 0.0, threading.Event()

    def run(self) -> None:
        while not self.done.wait(1):
            with suppress(psutil.Error):
                total = sum(
                    child.memory_full_info().pss for child in psutil.Process().children(recursive=True)
                )
                self.megabytes = max(self.megabytes, total / 2**20)


def seconds(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    action()
    return time.perf_counter() - started


def check_contents(demo: SimpleNamespace) -> None:
    def get(url: str, **query: str) -> Any:
        return demo.http.get(url, params=query).json()

    (work,) = (
        each
        for each in get(f"{demo.a}/works", query="銀河鉄道の夜")["results"]
        if each["title"] == "銀河鉄道の夜"
    )
    titles = {
        each["title"]
        for each in get(f"{demo.a}/works", manifestation_url=f"{demo.hub}/ncid/AZ22981928")["results"]
    }
    thema = get(f"{demo.ndc}/themata/375.35")["thema"]
    # The file spells them ごん狐 and 手袋を買いに, and they join the demo's own Works.
    assert len(work["manifestation_urls"]) == 4 and {"ごんぎつね", "手ぶくろを買いに"} <= titles
    assert (thema["nomen"]["label"], thema["broader"]) == ("道徳", [f"{demo.ndc}/themata/375.3"])


def dump_against_rdflib(demo: SimpleNamespace) -> None:
    """Ours is the first fetch, which builds it from the database. rdflib starts from strings in memory."""
    ours = seconds(lambda: demo.http.get(f"{demo.a}/dump.ttl").content)
    quads = pyoxigraph.parse(demo.http.get(f"{demo.a}/dump.ttl").content, pyoxigraph.RdfFormat.TURTLE)
    rows = [
        (q.subject.value, q.predicate.value, q.object.value, getattr(q.object, "language", False))
        for q in quads
    ]

    def with_rdflib() -> None:
        graph = rdflib.Graph()
        for subject, predicate, value, language in rows:
            term = rdflib.URIRef(value) if language is False else rdflib.Literal(value, lang=language)
            graph.add((rdflib.URIRef(subject), rdflib.URIRef(predicate), term))
        graph.serialize(format="turtle", encoding="utf-8")

    theirs = min(seconds(with_rdflib) for _ in range(3))
    print(
        f"| Turtle dump of {len(rows):,} triples | {ours:.2f} s; rdflib {theirs:.1f} s, {theirs / ours:.1f} times as long |"
    )


def delays(demo: SimpleNamespace) -> None:
    def send(method: str, url: str, /, **body: Any) -> Any:
        response = demo.http.request(method, url, json=body)
        response.raise_for_status()
        return next(iter(response.json().values())) if response.content else None

    def until_found(kind: str, work: dict[str, Any]) -> None:
        def is_there() -> bool:
            return any(
                each["work"] == work["url"]
                for each in demo.http.get(f"{demo.b}/findings?kind={kind}").json()["results"]
            )

        print(f"| From its cause to `{kind}` | {seconds(lambda: eventually(is_there)):.1f} s |")

    book, subject = f"{demo.hub}/ncid/DEMO0006", f"{demo.textbook}/themata/K120.82"
    source = send(
        "POST",
        f"{demo.a}/works",
        title="Before",
        subjects=[subject],
        expressions=[{"manifestation_url": book}],
    )
    waits = []
    for number in range(10):
        send("PATCH", source["url"], title=f"Title {number}")
        query = f"SELECT * {{ <{source['url']}> ?p 'Title {number}' }}"
        waits.append(seconds(lambda query=query: eventually(lambda: select(demo.sparql, query))))
    print(f"| From an edit to the SPARQL engine, longest of ten | {max(waits):.1f} s |")
    copy = send("POST", f"{demo.b}/works/copy", source=source["url"], manifestation_url=book)
    send("PATCH", source["url"], title="After")
    until_found("source-changed", copy)
    disputed = f"{demo.hub}/ncid/DEMO0005"
    send("POST", f"{demo.b}/works", title="Another", expressions=[{"manifestation_url": disputed}])
    send("POST", f"{demo.a}/expressions", work=source["url"], manifestation_url=disputed)
    until_found("same-as-conflict", copy)
    send("PATCH", subject, withdrawn=True)
    until_found("thema-changed", copy)
    send("DELETE", book)
    until_found("orphan", copy)
    until_found("empty-work", send("POST", f"{demo.b}/works", title="Empty"))


def desk_with_ten_peers(demo: SimpleNamespace, instance: Path) -> None:
    desk = {"desk": [f"/works?manifestation_url={demo.hub}/ncid/BA30435833"] * 5}
    before = max(milliseconds(demo.a, desk)["desk"])
    for number in range(9):
        peer = StandIn()
        peer.hanging = number < 3
        peer.reply("/works.json", {"results": [{"title": "Theirs", "url": f"{peer.url}/works/1"}]})
        hikobae("--instance", instance, "link", "peer", peer.url)
    after = max(milliseconds(demo.a, desk)["desk"])
    print(
        f"| The desk with ten peers of which three hang, longest of five "
        f"| {after / 1000:.2f} s; with one peer {before / 1000:.2f} s |"
    )


def main(catalogue: Path, scheme: Path) -> None:
    print("| Measure | Figure |\n|---|---|")
    with tempfile.TemporaryDirectory() as small, tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        with running_demo(Path(small)):
            baseline = time.perf_counter() - started
        memory, started = PeakMemory(), time.perf_counter()
        memory.start()
        with running_demo(Path(folder), "--catalogue", catalogue, "--scheme", scheme) as demo:
            ready = time.perf_counter() - started
            memory.done.set()
            print(
                f"| Ready | {ready:.0f} s, {ready / baseline:.1f} times the {baseline:.0f} s of the plain demo |"
            )
            print(f"| Peak memory of all processes | {memory.megabytes:,.0f} MB |")
            if catalogue.name == "aozora.csv" and scheme.name == "ndc9.zip":
                check_contents(demo)
            dump_against_rdflib(demo)
            delays(demo)
            desk_with_ten_peers(demo, Path(folder) / "demo" / "a")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:] or [DATA / "catalogues" / "aozora.csv", DATA / "subjects" / "ndc9.zip"]))
