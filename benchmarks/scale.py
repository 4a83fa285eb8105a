"""A WE system of 10,000, 100,000 and 1,000,000 generated Works. Nothing in them is real.

python -m benchmarks.scale [SIZE...]                  on SQLite, FTS5 and Oxigraph
python -m tests.stack python -m benchmarks.scale      the same, and search on Solr as well
"""

import csv
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import accumulate, islice
from pathlib import Path
from random import Random
from urllib.parse import quote

import requests

from benchmarks.grouping_data import measured
from benchmarks.timing import milliseconds, p95
from hikobae.init import write_instance
from tests.support.catalogue import hub_record, serve_thema
from tests.support.servers import Server, SparqlEngine, eventually
from tests.support.stand_in import StandIn

HIKOBAE = [sys.executable, "-m", "hikobae"]
REQUESTS = 400
HEADER = ["id", "title", "creator", "language", "subject"]
# Drawn by Zipf's law, so the first few are in a tenth of all titles or more, as 日本 and "history" are.
_KANJI = [chr(code) for code in range(0x4E00, 0x4E00 + 1500)]
_WORDS = ["日本", "history", "研究", "の", *("".join(Random(n).choices(_KANJI, k=2)) for n in range(20_000))]
_WEIGHTS = list(accumulate(1 / (rank + 2) for rank in range(len(_WORDS))))


class WithBareView(Server):
    def command(self) -> list[object]:
        self.env |= {
            "HIKOBAE_INSTANCE": str(self.folder),
            "DJANGO_SETTINGS_MODULE": "benchmarks.bare_view.settings",
        }
        return [sys.executable, "-m", "django", "serve", "--bind", f"127.0.0.1:{self.port}"]


def rows(size: int, classes: list[str], textbook_classes: list[str]) -> Iterator[list[str]]:
    """One Work, Expression and book in each. All have a class, and a third a class of a second scheme."""
    chance = Random(size)
    for number in range(1, size + 1):
        title = " ".join(chance.choices(_WORDS, cum_weights=_WEIGHTS, k=chance.randint(2, 4)))
        author = Random(int(size / 5 * chance.random() ** 3))
        creator = " ".join("".join(author.choices(_KANJI, k=2)) for _ in range(2))
        subjects = [chance.choice(classes), *([chance.choice(textbook_classes)] if number % 3 == 0 else [])]
        yield [f"G{number}", f"{title} {number}", creator, "jpn", ";".join(subjects)]


def write_rows(path: Path, lines: Iterator[list[str]]) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        output = csv.writer(file)
        output.writerow(HEADER)
        output.writerows(lines)
    return path


class Run:
    def __init__(self, size: int, folder: Path, started: ExitStack) -> None:
        self.size, self.folder, self.chance = size, folder, Random(1)
        self.figures: dict[str, str] = {}
        self.we, self.hub, self.engine = (
            WithBareView(folder / "we"),
            Server(folder / "hub"),
            SparqlEngine(folder / "engine"),
        )
        self.schemes, self.slow_hub = (StandIn(), StandIn()), StandIn()
        for process in (self.we, self.hub, self.engine):
            started.callback(process.kill)
        for stand_in in (*self.schemes, self.slow_hub):
            started.callback(stand_in.close)

    def note(self, name: str, figure: str) -> None:
        self.figures[name] = figure
        print(f"{self.size:,}: {name}: {figure}", file=sys.stderr, flush=True)

    def load(self) -> None:
        classes = [serve_thema(self.schemes[0], f"{n:03}", f"分類{n}") for n in range(300)]
        textbook = [serve_thema(self.schemes[1], f"K{n}", f"教科{n}", "nier") for n in range(60)]
        catalogue = write_rows(self.folder / "generated.csv", rows(self.size, classes, textbook))
        for kind, server in (("we", self.we), ("hub", self.hub)):
            write_instance(kind, server.folder, server.url)
        self.hub.run(
            "import", write_rows(self.folder / "few.csv", islice(rows(self.size, classes, textbook), 100))
        )
        self.we.link(hub=self.hub, sc=self.schemes[0])
        self.we.link(sc=self.schemes[1])
        usage = measured(
            [*HIKOBAE, "--instance", self.we.folder, "import", catalogue], self.folder / "output"
        )
        self.note("Import: records a second", f"{self.size / usage.wall_seconds:,.0f}")
        self.note("Import: records a CPU second", f"{self.size / usage.cpu_seconds:,.0f}")
        self.note("Import: peak MB", f"{usage.peak_megabytes:,.0f}")
        self.note("Database: MB", f"{(self.we.folder / 'database.sqlite3').stat().st_size / 2**20:,.0f}")
        # So that no refresh of the generated books runs behind the measurements.
        self.we.run("link", "hub", self.hub.url, "--remove")
        self.we.run(
            "shell", "-c", "from we_system.federation.services.findings import checks; checks.catch_up()"
        )

    def dump(self) -> None:
        usage = measured([*HIKOBAE, "--instance", self.we.folder, "export"], self.folder / "dump.ttl")
        self.note("Dump: CPU seconds", f"{usage.cpu_seconds:.1f}")
        self.note("Dump: peak MB", f"{usage.peak_megabytes:.0f}")

    def look_ups(self) -> None:
        ids = [self.chance.randint(1, self.size) for _ in range(REQUESTS)]
        books = [quote(f"{self.hub.url}/ncid/G{pk}", safe="") for pk in ids]
        paths = {
            "bare": [f"/bare?id={self.chance.randint(1, self.size)}" for _ in ids],
            "look-up": [f"/works.json?manifestation_url={book}" for book in books],
        }
        times = milliseconds(self.we.url, paths)
        rates = {name: 1000 / statistics.mean(each) for name, each in times.items()}
        self.note("Look-up: requests a second", f"{rates['look-up']:.0f}")
        self.note("Look-up: ratio to the bare view", f"{rates['look-up'] / rates['bare']:.2f}")
        self.note("Look-up: p95 ms", f"{p95(times['look-up']):.1f}")
        pages = {"page": [f"/works/{self.chance.randint(1, self.size)}" for _ in ids]}
        self.note("Work page: p95 ms", f"{p95(milliseconds(self.we.url, pages)['page']):.1f}")
        related = {"related": [f"/related.json?manifestation_url={book}" for book in books[:100]]}
        self.note("`/related`: p95 ms", f"{p95(milliseconds(self.we.url, related)['related']):.0f}")

    def search(self, back_end: str) -> None:
        """Words as often as titles have them, so about one query in six is one of the four commonest."""
        chance = Random(2)
        queries = [
            " ".join(chance.choices(_WORDS, cum_weights=_WEIGHTS, k=chance.choice((1, 1, 2))))
            for _ in range(REQUESTS)
        ]
        paths = {
            "api": [f"/works.json?per_page=25&query={quote(each)}" for each in queries],
            "page": [f"/works?query={quote(each)}" for each in queries],
        }
        for name, times in milliseconds(self.we.url, paths).items():
            self.note(
                f"Search on {back_end}, {'JSON' if name == 'api' else 'page with facets'}: p95 ms",
                f"{p95(times):.0f}",
            )

    def with_a_slow_hub(self) -> None:
        url, delay = f"{self.slow_hub.url}/ncid/A", [0]
        self.slow_hub.reply("/ncid/A.rdf", lambda _request: time.sleep(delay[0]) or hub_record(url, "Book"))
        self.we.link(hub=self.slow_hub)
        token = self.we.run("token", "benchmark").stdout.strip()
        body = {"title": "Work", "expressions": [{"manifestation_url": url}]}
        work = self.we.call("POST", "/works", body, headers={"Authorization": f"Token {token}"})["work"]
        times: dict[int, list[float]] = {0: [], 2: []}
        for delay[0] in (0, 2) * 5:
            times[delay[0]] += milliseconds(self.we.url, {"page": [f"/works/{work['id']}"] * 40})["page"]
        self.note(
            "Work page, slow hub to quick hub",
            f"{statistics.median(times[2]) / statistics.median(times[0]):.2f}",
        )

    def related_materials(self) -> None:
        """The hub's OPAC page, which takes the thesis's four steps through the SPARQL engine."""
        self.we.kill()
        oxigraph = self.engine.command()[0]
        bulk_load = [
            "--location",
            self.engine.folder,
            "--file",
            self.folder / "dump.ttl",
            "--graph",
            self.we.url,
        ]
        measured([oxigraph, "load", *bulk_load], self.folder / "output")
        measured([oxigraph, "optimize", "--location", self.engine.folder], self.folder / "output")
        self.engine.start()
        self.hub.link(sparql=self.engine)
        self.hub.start()
        page = eventually(lambda: requests.get(f"{self.hub.url}/opac/G3").text)
        assert page.count("/G") > 10, "the page shows no related materials"
        times = milliseconds(self.hub.url, {"page": [f"/opac/G{number}" for number in range(1, 101)]})["page"]
        self.note("Related materials, whole page: median ms", f"{statistics.median(times):.0f}")
        self.note("Related materials, whole page: p95 ms", f"{p95(times):.0f}")
        self.hub.kill()
        self.engine.kill()

    def on_solr(self, url: str) -> None:
        self.we.env["SOLR_URL"] = url
        started = time.monotonic()
        self.we.run("reindex")
        self.note("Indexing in Solr: seconds", f"{time.monotonic() - started:.0f}")
        self.we.start()
        eventually(lambda: requests.get(f"{self.we.url}/works.json?query=日本").json().get("count"), 60)
        self.search("Solr")

    def measure(self) -> dict[str, str]:
        self.load()
        self.dump()
        self.we.start()
        self.look_ups()
        self.search("FTS5")
        self.with_a_slow_hub()
        if url := os.environ.get("TEST_SOLR_URL"):
            self.we.kill()
            self.on_solr(url)
        self.related_materials()
        return self.figures


def main(sizes: list[int]) -> None:
    columns = []
    for size in sizes:
        with tempfile.TemporaryDirectory() as folder, ExitStack() as started:
            columns.append(Run(size, Path(folder), started).measure())
    print("| Generated Works |", *(f"{size:,} |" for size in sizes))
    print("|---|" + "---:|" * len(sizes))
    for name in columns[0]:
        print(f"| {name} |", *(f"{column[name]} |" for column in columns))


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [10_000, 100_000, 1_000_000])
