"""How often the Work that a reader meant comes first, over the real catalogues in ../shared/data.

python -m benchmarks.search_quality [--url URL] [--misses]

The queries in search_queries.csv are model-labelled. Each names its Work by `title`, where a final … stands for any
subtitle or volume, and by a part of a `creator`'s name. One that names a `book` means any Work in that book.
"""

import argparse
import csv
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import requests

from hikobae.init import write_instance
from shared.base.text import key
from tests.support.servers import Server

QUERIES = Path(__file__).with_name("search_queries.csv")
DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
CATALOGUES = [
    *(DATA / "catalogues" / name for name in ("aozora.csv", "iwanami-shelf.csv", "ndl-digital.csv")),
    *(DATA / "grouping" / name for name in ("hathi.csv", "bibrcat.xml")),
]
HELD_OUT, LOOKED_AT = "held out", 5


@contextmanager
def served() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        server = Server(Path(folder) / "we")
        write_instance("we", server.folder, server.url)
        server.run("import", *CATALOGUES)
        try:
            yield server.start().url
        finally:
            server.kill()


def results(url: str, query: str, count: int) -> list[dict[str, Any]]:
    reply = requests.get(url, {"query": query, "per_page": str(count)}, timeout=60)
    reply.raise_for_status()
    return list(reply.json()["results"])


def is_meant(work: Mapping[str, Any], label: Mapping[str, str]) -> bool:
    title, wanted = key(work["title"]), key(label["title"])
    is_called_so = title.startswith(wanted) if label["title"].endswith("…") else title == wanted
    return is_called_so and key(label["creator"]) in key(" ".join(work["creators"]))


def place(url: str, label: Mapping[str, str]) -> int:
    """Of the Work that was meant, from 1. It is 0 if that is not among those that a reader looks at."""
    found = results(f"{url}/works.json", label["query"], LOOKED_AT)
    if label["book"]:
        books = results(f"{url}/manifestations.json", label["book"], 50)
        urls = {book["manifestation_url"] for book in books if key(book["title"]) == key(label["book"])}
        meant = [not urls.isdisjoint(work["manifestation_urls"]) for work in found]
    else:
        meant = [is_meant(work, label) for work in found]
    return meant.index(True) + 1 if any(meant) else 0


def report(url: str, lists_misses: bool) -> None:
    places = defaultdict(list)
    with QUERIES.open(encoding="utf-8", newline="") as file:
        for label in csv.DictReader(file):
            at = place(url, label)
            for name in ("all", label["part"], f"kind: {label['kind']}"):
                places[name].append(at)
            if lists_misses and at != 1 and label["part"] != HELD_OUT:
                first = [work["title"] for work in results(f"{url}/works.json", label["query"], 3)]
                print(f"{label['query']}: place {at or 'none'}, in {first}")
    print("| Queries | Number | First | In the first five |\n|---|---:|---:|---:|")
    for name, each in sorted(places.items(), key=lambda pair: pair[0].startswith("kind")):
        counts = (each.count(1), len(each) - each.count(0))
        print(f"| {name} | {len(each)} |", *(f"{count} ({count / len(each):.1%}) |" for count in counts))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--url", help="of a WE system that has those catalogues already")
    parser.add_argument("--misses", action="store_true", help="list them, but not those that are held out")
    options = parser.parse_args()
    if options.url:
        report(options.url, options.misses)
    else:
        with served() as url:
            report(url, options.misses)


if __name__ == "__main__":
    main()
