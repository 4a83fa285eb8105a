"""Matching two catalogues against importing one, and how many of the links are right.

python -m benchmarks.peer_matching [CATALOGUE]

The catalogue is a CSV with the columns 書誌番号 and ISBN. The peer has the same books, with and then without their ISBNs.
"""

import csv
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from benchmarks.federation import DATA, seconds
from tests.support.servers import Server, new_servers_in


def without_isbns(catalogue: Path, folder: Path) -> Path:
    with catalogue.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    with (copy := folder / "without-isbns.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, [name for name in rows[0] if name != "ISBN"], extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)
    return copy


def numbers_by_work(server: Server) -> dict[str, set[str]]:
    """Gives the record numbers of each Work's books."""
    found, url = defaultdict(set), f"{server.url}/manifestations?per_page=1000"
    while url:
        page = server.call("GET", url)
        for book in page["results"]:
            for work in book["works"]:
                found[work].update(number for record in book["records"] for number in record["bib_ids"])
        url = page["next"]
    return found


def measure(label: str, ours: Path, theirs: Path, folder: Path) -> None:
    with new_servers_in(folder) as servers:
        city, school = servers.system("we"), servers.system("we")
        school.run("import", theirs)
        importing = seconds(lambda: city.run("import", ours))
        school.start().caught_up()
        city.link(peer=school)
        matching = seconds(
            lambda: print(city.run("match_peer", school.url).stdout.rpartition("Doubtful pairs are")[0])
        )
        here, there = numbers_by_work(city.start()), numbers_by_work(school)
        links = city.sql("SELECT work_id, target_url FROM catalogue_workrelation WHERE type = 'same_as'")
        of_books = [
            (here[work], there[url]) for pk, url in links if (work := f"{city.url}/works/{pk}") in here
        ]
        right = sum(not one.isdisjoint(other) for one, other in of_books)
        print(
            f"{label}: import {importing:.1f} s, matching {matching:.1f} s, ratio {matching / importing:.2f}"
        )
        print(f"  {len(here):,} Works in books: {right:,} rightly linked, {len(of_books) - right} wrongly\n")


def main(catalogue: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        measure("With ISBNs", catalogue, catalogue, folder / "with")
        measure("Without", catalogue, without_isbns(catalogue, folder), folder / "without")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else DATA / "catalogues" / "tsukuba.csv")
