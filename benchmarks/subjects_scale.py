"""A flat list of subject headings at two sizes: the import's memory, others' waits, and each page's time.

python -m benchmarks.subjects_scale [--size 500000] [--format csv|skos|ndl]
"""

import argparse
import random
import socket
import sqlite3
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing
from itertools import accumulate, islice, product
from pathlib import Path
from urllib.parse import quote

import psutil

from benchmarks.grouping_data import measured
from benchmarks.subjects import HIKOBAE, serving
from benchmarks.timing import milliseconds
from benchmarks.waiting import Cataloguer

SMALL, ROUNDS, TURNS = 5000, 2, 15
ALONE_SECONDS = 20
REPEATED = 50  # labels, so that the quality report has a full page to show at either size
KANA = "アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワ"
Heading = tuple[int, str, str]


def headings(count: int) -> Iterator[Heading]:
    """Invented words of three to six kanji, of which a few are common and most are rare, each with its reading."""
    chance = random.Random(1)
    kanji = [bytes([0xB0 + number // 94, 0xA1 + number % 94]).decode("euc_jp") for number in range(2000)]
    sounds = {each: "".join(chance.choices(KANA, k=2)) for each in kanji}
    weights = list(accumulate(1 / (rank + 20) for rank in range(len(kanji))))
    label = ""
    for number in range(1, count + 1):
        drawn = "".join(chance.choices(kanji, cum_weights=weights, k=chance.randint(3, 6)))
        label = label if number <= 2 * REPEATED and number % 2 == 0 else drawn
        yield number, label, "".join(map(sounds.__getitem__, label))


def as_csv(listed: Iterator[Heading]) -> Iterator[str]:
    yield "ID,件名,ヨミ\n"
    yield from (f"{number},{label},{reading}\n" for number, label, reading in listed)


def as_skos(listed: Iterator[Heading]) -> Iterator[str]:
    yield """@prefix : <https://example.org/list/> . @prefix s: <http://www.w3.org/2004/02/skos/core#> .
        @prefix xl: <http://www.w3.org/2008/05/skos-xl#> . @prefix ndl: <http://ndl.go.jp/dcndl/terms/> .\n"""
    for number, label, reading in listed:
        yield f""":{number} a s:Concept ; s:inScheme : ;
            xl:prefLabel [ xl:literalForm "{label}"@ja ; ndl:transcription "{reading}" ] .\n"""


def as_ndl(listed: Iterator[Heading]) -> Iterator[str]:
    for number, label, reading in listed:
        yield "\t".join(
            [label, reading, f"{10**8 + number}", *[""] * 6, "517", *[""] * 6, "2020-01-01", "2020-01-01\n"]
        )


FORMATS = {"csv": as_csv, "skos": as_skos, "ndl": as_ndl}


def pages(size: int, first_name: int, change: int) -> dict[str, list[str]]:
    chance = random.Random(2)
    drawn = list(islice(headings(size), size // TURNS - 1, None, size // TURNS))
    top, last = "/themata?scheme=list&top=1", size // 25
    each = {
        "Home": lambda *_: "/",
        "Scheme": lambda *_: "/schemes/list",
        "Thema": lambda number, *_: f"/schemes/list/themata/{first_name + number}",
        "All Themata": lambda *_: "/themata",
        "Top Themata, first page": lambda *_: top,
        "Top Themata, any page": lambda *_: f"{top}&page={chance.randint(1, last)}",
        "Index, a letter": lambda _n, _l, reading: f"/schemes/list/index?letter={quote(reading[0])}",
        "Search for a heading": lambda _n, label, _r: f"/themata?query={quote(label)}",
        "Search for one kanji": lambda _n, label, _r: f"/themata?query={quote(label[0])}",
        "Search for two kana": lambda _n, _l, reading: f"/themata?query={quote(reading[:2])}",
        "Type-ahead": lambda _n, _l, reading: f"/themata.json?per_page=8&query={quote(reading[:3])}",
        "New": lambda *_: "/schemes/list/lists/new",
        "Quality report": lambda *_: "/schemes/list/quality",
        "Mappings": lambda *_: "/mappings",
        "Recent changes": lambda *_: "/changes",
        "The import's change": lambda *_: f"/changes/{change}",
        "Skosmos search": lambda _n, label, _r: f"/rest/v1/list/search?query={quote(label[:2])}*",
    }
    return {name: [path(*heading) for heading in drawn] for name, path in each.items()}


def imported(folder: Path, size: int, file_format: str, waits: list[str]) -> tuple[Path, int]:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
    instance, output, file = folder / f"sc-{size}", folder / "output", folder / "list"
    with file.open("w") as written:
        written.writelines(FORMATS[file_format](headings(size)))
    measured([*HIKOBAE, "init", "sc", instance, "--base-url", f"http://127.0.0.1:{port}"], output)
    measured([*HIKOBAE, "--instance", instance, "migrate"], output)

    def run_import(name: str) -> None:
        run = measured([*HIKOBAE, "--instance", instance, "import", file, "--scheme", "list"], output)
        print(f"| {name} | {size:,} | {run.cpu_seconds:.1f} | {run.peak_megabytes:.0f} |", flush=True)

    with serving(instance, port):
        cataloguer = Cataloguer(instance, f"http://127.0.0.1:{port}")
        with cataloguer.at_work() as alone:
            time.sleep(ALONE_SECONDS if size > SMALL else 0)
        with cataloguer.at_work() as meanwhile:
            run_import("Import")
    for act, taken in meanwhile.items() if size > SMALL else ():
        figures = (
            f"{figure(times):.2f}" for times in (alone[act], taken) for figure in (statistics.median, max)
        )
        waits.append(f"| {act} | {len(taken)} | {' | '.join(figures)} |")
    run_import("The same again")
    return instance, port


def change_of_import(instance: Path) -> int:
    with closing(sqlite3.connect(instance / "database.sqlite3")) as database:
        return database.execute("SELECT id FROM changes_change WHERE action = 'import'").fetchone()[0]


def main(size: int, file_format: str, folder: Path) -> None:
    print("| | Headings | CPU s | Peak MB |\n|---|---:|---:|---:|")
    waits = [
        "\n| | Times | Alone: median s | Longest s | During the import: median s | Longest s |",
        "|---" + "|---:" * 5 + "|",
    ]
    instances = [imported(folder, each, file_format, waits) for each in (SMALL, size)]
    print(*waits, sep="\n", flush=True)
    time_pages(instances, size, file_format)


def time_pages(instances: list[tuple[Path, int]], size: int, file_format: str) -> None:
    paths = [
        pages(each, 10**8 * (file_format == "ndl"), change_of_import(instance))
        for each, (instance, _port) in zip((SMALL, size), instances, strict=True)
    ]
    times: list[dict[str, list[float]]] = [{name: [] for name in each} for each in paths]
    with ExitStack() as servers:
        for instance, port in instances:
            servers.enter_context(serving(instance, port))
        # The two take turns, so that whatever else the machine does falls on both.
        for at, (_round, turn, name) in enumerate(product(range(ROUNDS), range(TURNS), paths[0])):
            for (_instance, port), asked, taken in zip(instances, paths, times, strict=True):
                # Each URL is new, so that no cached answer is timed. The request before it opens the connection.
                path = asked[name][turn] + ("&" if "?" in asked[name][turn] else "?") + f"view={at}"
                taken[name] += milliseconds(f"http://127.0.0.1:{port}", {name: ["/robots.txt", path]})[name][
                    1:
                ]
    print(f"\n| Page | Median ms at {SMALL:,} | At {size:,} | Ratio |\n|---|---:|---:|---:|")
    for name in paths[0]:
        small, big = (statistics.median(taken[name]) for taken in times)
        print(f"| {name} | {small:.1f} | {big:.1f} | {big / small:.2f} |")
    print(f"\nLoad average: {psutil.getloadavg()[0]:.1f}, on {psutil.cpu_count()} cores")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=500_000)
    parser.add_argument("--format", choices=FORMATS, default="csv")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the instances there")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        main(options.size, options.format, options.keep or Path(scratch))
