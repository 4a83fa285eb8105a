"""A WE system of 10,000, 100,000 and 1,000,000 generated Works. Nothing in them is real.

python -m benchmarks.scale [SIZE...]                             on SQLite, FTS5 and Oxigraph
python -m tests.stack --heap 2g python -m benchmarks.scale       on PostgreSQL, Solr and Fuseki
"""

import csv
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import accumulate, chain, islice
from pathlib import Path
from random import Random
from urllib.parse import quote, urlencode

import requests

from benchmarks import reader_queries
from benchmarks.bare_view.server import BareView
from benchmarks.grouping_data import Usage, measured
from benchmarks.timing import milliseconds, p95
from tests.support.catalogue import hub_record, serve_thema
from tests.support.servers import Servers, eventually, new_servers_in
from tests.support.stand_in import StandIn
from tests.support.storage import ON_STACK

HIKOBAE = [sys.executable, "-m", "hikobae"]
REQUESTS = 400
CLASSES, TEXTBOOK_CLASSES = 300, 60
HEADER = ["id", "title", "creator", "language", "subject"]
# Drawn by Zipf's law, so the first few are in a tenth of all titles or more, as 日本 and "history" are.
_KANJI = [chr(code) for code in range(0x4E00, 0x4E00 + 1500)]
_WORDS = ["日本", "history", "研究", "の", *("".join(Random(n).choices(_KANJI, k=2)) for n in range(20_000))]
_WEIGHTS = list(accumulate(1 / (rank + 2) for rank in range(len(_WORDS))))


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


def megabytes_in(folder: Path) -> float:
    return sum(file.stat().st_blocks for file in folder.rglob("*")) / 2048


class Run:
    def __init__(self, size: int, servers: Servers, started: ExitStack) -> None:
        self.size, self.folder, self.chance = size, servers.folder, Random(1)
        self.figures: dict[str, str] = {}
        self.we, self.hub, self.engine = servers.system("we"), servers.system("hub"), servers.engine()
        self.bare = servers.add(BareView(self.we))
        self.engine.env["JDK_JAVA_OPTIONS"] = "-Xmx2g"
        self.schemes, self.slow_hub = (StandIn(), StandIn()), StandIn()
        for stand_in in (*self.schemes, self.slow_hub):
            started.callback(stand_in.close)

    def command(self, *arguments: object) -> Usage:
        return measured(
            [*HIKOBAE, "--instance", self.we.folder, *arguments], self.folder / "output", self.we.env
        )

    def note(self, name: str, figure: str) -> None:
        self.figures[name] = figure
        print(f"{self.size:,}: {name}: {figure}", file=sys.stderr, flush=True)

    def load(self) -> None:
        classes = [serve_thema(self.schemes[0], f"{n:03}", f"分類{n}") for n in range(CLASSES)]
        textbook = [
            serve_thema(self.schemes[1], f"K{n}", f"教科{n}", "nier") for n in range(TEXTBOOK_CLASSES)
        ]
        catalogue = write_rows(self.folder / "generated.csv", rows(self.size, classes, textbook))
        self.hub.run(
            "import", write_rows(self.folder / "few.csv", islice(rows(self.size, classes, textbook), 100))
        )
        self.we.link(hub=self.hub, sc=self.schemes[0])
        self.we.link(sc=self.schemes[1])
        usage = self.command("import", catalogue)
        self.note("Import: records a second", f"{self.size / usage.wall_seconds:,.0f}")
        self.note("Import: records a CPU second", f"{self.size / usage.cpu_seconds:,.0f}")
        self.note("Import: peak MB", f"{usage.peak_megabytes:,.0f}")
        if ON_STACK:
            megabytes = self.we.sql("SELECT pg_database_size(current_database())")[0][0] / 2**20
        else:
            megabytes = megabytes_in(self.we.folder)
        self.note("Database: MB", f"{megabytes:,.0f}")
        # So that no refresh of the generated books, and no reading of the log, runs behind the measurements.
        self.we.run("link", "hub", self.hub.url, "--remove")
        for follower in ("federation.services.findings.checks", "matching.services.duplicate_agents"):
            self.we.run("shell", "-c", f"from we_system.{follower} import catch_up; catch_up()")

    def dump(self) -> None:
        usage = self.command("export")
        self.note("Dump: CPU seconds", f"{usage.cpu_seconds:.1f}")
        self.note("Dump: peak MB", f"{usage.peak_megabytes:.0f}")

    def look_ups(self) -> None:
        ids = [self.chance.randint(1, self.size) for _ in range(REQUESTS)]
        books = [quote(f"{self.hub.url}/ncid/G{pk}", safe="") for pk in ids]
        paths = [f"/works.json?manifestation_url={book}" for book in books]
        times = milliseconds(self.we.url, {"look-up": paths})["look-up"]
        bare = milliseconds(self.bare.url, {"bare": [f"/bare?id={pk}" for pk in ids]})["bare"]
        self.note("Look-up: ratio to the bare view", f"{statistics.mean(bare) / statistics.mean(times):.2f}")
        self.note("Look-up: p95 ms", f"{p95(times):.1f}")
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
        # `turn` keeps a query that recurs from being given a cached answer.
        paths = {
            "api": [
                f"/works.json?per_page=25&query={quote(each)}&turn={n}" for n, each in enumerate(queries)
            ],
            "page": [f"/works?query={quote(each)}&turn={n}" for n, each in enumerate(queries)],
        }
        for name, times in milliseconds(self.we.url, paths).items():
            self.note(
                f"Search on {back_end}, {'JSON' if name == 'api' else 'page with facets'}: p95 ms",
                f"{p95(times):.0f}",
            )

    def search_as_readers(self, back_end: str) -> None:
        works = ((row[1], row[2]) for row in rows(self.size, [""] * CLASSES, [""] * TEXTBOOK_CLASSES))
        paths = {
            kind: [f"/works.json?{urlencode(each)}&turn={n}" for n, each in enumerate(searches)]
            for kind, searches in reader_queries.by_kind(works, REQUESTS // 4).items()
        }
        times = milliseconds(self.we.url, paths)
        for kind, each in {**times, "all those kinds": chain(*times.values())}.items():
            self.note(f"Search on {back_end}, {kind}: p95 ms", f"{p95(each):.0f}")

    def with_a_slow_hub(self) -> None:
        url, delay = f"{self.slow_hub.url}/ncid/A", [0]
        self.slow_hub.reply("/ncid/A.rdf", lambda _request: time.sleep(delay[0]) or hub_record(url, "Book"))
        self.we.link(hub=self.slow_hub)
        body = {"title": "Work", "expressions": [{"manifestation_url": url}]}
        work = self.we.call("POST", "/works", body)["work"]
        times: dict[int, list[float]] = {0: [], 2: []}
        for delay[0] in (0, 2) * 5:
            views = [f"/works/{work['id']}?view={self.chance.random()}" for _ in range(40)]
            times[delay[0]] += milliseconds(self.we.url, {"page": views})["page"]
        self.note(
            "Work page, slow hub to quick hub",
            f"{statistics.median(times[2]) / statistics.median(times[0]):.2f}",
        )

    def fill_the_engine(self) -> None:
        self.engine.start()
        self.we.link(sparql=self.engine)
        usage = self.command("rebuild_sparql")
        self.note("Filling the SPARQL engine: Works a second", f"{self.size / usage.wall_seconds:,.0f}")
        self.note("The SPARQL engine's files: MB", f"{megabytes_in(self.engine.folder):,.0f}")

    def related_materials(self) -> None:
        """The hub's OPAC page, which takes the thesis's four steps through the SPARQL engine."""
        self.hub.link(sparql=self.engine)
        self.hub.start()
        # Fuseki's first queries take longer than a page waits.
        eventually(lambda: requests.get(f"{self.hub.url}/opac/G3").text.count("/G") > 10)
        times = milliseconds(self.hub.url, {"page": [f"/opac/G{number}" for number in range(1, 101)]})["page"]
        self.note("Related materials, whole page: median ms", f"{statistics.median(times):.0f}")
        self.note("Related materials, whole page: p95 ms", f"{p95(times):.0f}")

    def writes(self) -> None:
        seconds = []
        for number in range(50):
            began = time.perf_counter()
            self.we.call("PATCH", f"/works/{self.chance.randint(1, self.size)}", {"note": f"Note {number}"})
            seconds.append(time.perf_counter() - began)
        self.note("An edit: p95 ms", f"{1000 * p95(seconds):.0f}")

    def fill_solr(self) -> None:
        usage = self.command("reindex")
        self.note("Filling Solr: Works a second", f"{self.size / usage.wall_seconds:,.0f}")

    def prepare(self) -> None:
        self.load()
        if ON_STACK:
            self.fill_solr()
        self.dump()
        self.fill_the_engine()

    def time_requests(self) -> None:
        self.bare.start()
        self.we.start().caught_up()
        self.look_ups()
        self.search("Solr" if ON_STACK else "FTS5")
        self.search_as_readers("Solr" if ON_STACK else "FTS5")
        self.related_materials()
        self.with_a_slow_hub()
        self.writes()


def main(sizes: list[int]) -> None:
    columns = []
    for size in sizes:
        with (
            tempfile.TemporaryDirectory() as folder,
            new_servers_in(Path(folder)) as servers,
            ExitStack() as started,
        ):
            run = Run(size, servers, started)
            run.prepare()
            run.time_requests()
            columns.append(run.figures)
    print("| Generated Works |", *(f"{size:,} |" for size in sizes))
    print("|---|" + "---:|" * len(sizes))
    for name in columns[0]:
        print(f"| {name} |", *(f"{column[name]} |" for column in columns))


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [10_000, 100_000, 1_000_000])
