"""Time and memory of `import` on generated catalogues, beside `hikobae group` on the same file.

python -m benchmarks.import_scale [--kind shelf|subjects] [SIZE...]
"""

import argparse
import csv
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from random import Random

from stdnum import ean

from benchmarks import scale
from benchmarks.grouping_data import Usage, japanese_book, measured
from benchmarks.scale import HIKOBAE
from hikobae.init import write_instance
from tests.support.catalogue import serve_thema
from tests.support.servers import Server
from tests.support.stand_in import StandIn

Rows = Callable[[], Iterator[list[str]]]  # the header first. Column 1 is the title
_CLASSES = [f"{number:03}" for number in range(1000)]


def shelf_list(size: int, we: Server, started: ExitStack) -> Rows:
    """A Japanese library's export, with no hub: a row for each copy, and a class of a linked SC system."""
    sc = Server(we.folder.parent / "sc")
    write_instance("sc", sc.folder, sc.url)
    scheme = [["notation", "label"], *([number, f"分類{number}"] for number in _CLASSES)]
    sc.run("import", write(sc.folder / "ndc.csv", scheme))
    started.callback(sc.kill)
    sc.start()
    we.link(sc=sc)

    def rows() -> Iterator[list[str]]:
        chance, number = Random(1), 0
        yield ["資料番号", "書名", "著者名", "出版者", "出版年", "ISBN", "請求記号", "NDC"]
        while True:
            titles, author = japanese_book(chance, Random(int(size / 8 * chance.random() ** 2)))
            ndc = chance.choice(_CLASSES)
            for title in titles[: chance.choice((1, 1, 1, 1, 2, 3))]:
                isbn, imprint = (
                    f"9784{number:08}",
                    [f"書房{chance.randrange(500)}", f"{chance.randrange(1950, 2025)}.4"],
                )
                for _copy in range(chance.choice((1, 1, 1, 2))):
                    if (number := number + 1) > size:
                        return
                    numbers = [isbn + ean.calc_check_digit(isbn), f"{ndc}/ア", ndc]
                    yield [f"{number:09}", title, f"{author}／著", *imprint, *numbers]

    return rows


def works_with_subjects(size: int, we: Server, started: ExitStack) -> Rows:
    """Those of `benchmarks.scale`: each row is a Work, an Expression and a book at a stub."""
    schemes = StandIn(), StandIn()
    classes = [serve_thema(schemes[0], f"{n:03}", f"分類{n}") for n in range(300)]
    textbook = [serve_thema(schemes[1], f"K{n}", f"教科{n}", "nier") for n in range(60)]
    for scheme in schemes:
        started.callback(scheme.close)
        we.link(sc=scheme)
    we.run("link", "hub", "http://127.0.0.1:9")  # an import does not contact it

    def rows() -> Iterator[list[str]]:
        yield scale.HEADER
        yield from scale.rows(size, classes, textbook)

    return rows


KINDS = {"shelf": shelf_list, "subjects": works_with_subjects}


def a_month_later(rows: Iterator[list[str]]) -> Iterator[list[str]]:
    """One row in a hundred differs: a third have a corrected title, a third are new, and a third are gone."""
    yield next(rows)
    for position, row in enumerate(rows):
        if position % 300 == 0:
            yield [row[0], f"{row[1]} : 新版", *row[2:]]
        elif position % 300 == 100:
            yield from (row, [f"N{position}", f"{row[1][::-1]}の本", *row[2:]])
        elif position % 300 != 200:
            yield row


def write(path: Path, rows: Iterable[list[str]]) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def measure(kind: str, size: int, folder: Path) -> str:
    def run(*arguments: object) -> Usage:
        return measured([*HIKOBAE, *arguments], folder / "output")

    we = Server(folder / "we")
    write_instance("we", we.folder, we.url)
    with ExitStack() as started:
        rows = KINDS[kind](size, we, started)
        files = write(folder / "first.csv", rows()), write(folder / "second.csv", a_month_later(rows()))
        first, later = (run("--instance", we.folder, "import", "--complete", file) for file in files)
    baseline = run("group", files[0])
    return (
        f"| {kind} | {size:,} | {size / first.cpu_seconds:,.0f} | {first.cpu_seconds / baseline.cpu_seconds:.1f} "
        f"| {first.peak_megabytes:,.0f} | {later.cpu_seconds / first.cpu_seconds:.2f} | {later.peak_megabytes:,.0f} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kind", choices=KINDS, action="append")
    parser.add_argument("sizes", nargs="*", type=int, default=[100_000])
    options = parser.parse_args()
    print(
        "| Kind | Rows | Rows a CPU second | Ratio to `group` | Peak MB | A month later: share of the time | Peak MB |"
    )
    print("|---|---:|---:|---:|---:|---:|---:|")
    for kind in options.kind or KINDS:
        for size in options.sizes:
            with tempfile.TemporaryDirectory() as folder:
                print(measure(kind, size, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
