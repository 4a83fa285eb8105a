"""How often a record that was left out of the import has its own Work suggested first.

python -m benchmarks.grouping_suggestions

Each round leaves out one record of every Work that has several, until each has been left out once. The
catalogue also holds 14,000 generated records. The baseline takes the first hit of a search for the title.
"""

import csv
import io
import tempfile
import time
from collections import Counter, defaultdict
from contextlib import redirect_stderr
from pathlib import Path

from django.core.management import call_command
from django.db import transaction
from lxml import etree

from benchmarks.grouping_data import write_catalogue
from benchmarks.grouping_sets import DATA, SETS
from hikobae.init import write_instance
from hikobae.instances import set_up
from shared.biblio.files.opening import read_records

# Each round is an import, so the two large sets are left out.
_NAMES = ("iwanami.csv", "bibrcat.xml", "bibrcat-no-240.xml", "hathi.csv")


def gold_works(path: Path) -> list[list[str]]:
    with path.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    works: dict[str, list[str]] = defaultdict(list)
    for row in rows:
        if "work" in row:
            works[row["work"]].append(row["id"])
        elif row["same"] == "1":
            joined = sorted({row["left"], row["right"], *works[row["left"]], *works[row["right"]]})
            works |= dict.fromkeys(joined, joined)
    return [list(ids) for ids in {tuple(ids) for ids in works.values()} if len(ids) > 1]


def write_without(source: Path, left_out: set[str], target: Path) -> None:
    if source.suffix == ".csv":
        with source.open(encoding="utf-8") as file, target.open("w", encoding="utf-8") as output:
            csv.writer(output).writerows(row for row in csv.reader(file) if row[0] not in left_out)
        return
    tree = etree.parse(source)
    for record in list(tree.getroot()):
        if record.findtext("{*}controlfield[@tag='001']") in left_out:
            tree.getroot().remove(record)
    tree.write(target, encoding="utf-8")


def load(path: Path) -> None:
    with redirect_stderr(io.StringIO()):
        call_command("import", path, stdout=io.StringIO())


def score(name: str, folder: Path) -> Counter[str]:
    from shared.services.search.hits import search
    from we_system.catalogue.models import Manifestation, Work
    from we_system.catalogue.queries.numbers import numbers_of
    from we_system.matching.services.suggestions import suggest

    def holds(work_id: int | None, ids: list[str]) -> bool:
        books = Manifestation.objects.filter(embodiments__expression__work=work_id or 0)
        listed = (each for found in numbers_of(book.pk for book in books).values() for each in found)
        return any(number in ids for each in listed for number in each["bib_ids"] + each["copy_ids"])

    records = {record.id: record for record in read_records(DATA / name, print)}
    works = gold_works(DATA / SETS[name])
    tally = Counter[str]()
    for turn in range(max(map(len, works))):
        left_out = {ids[turn]: ids for ids in works if turn < len(ids)}
        write_without(DATA / name, set(left_out), folder / name)
        with transaction.atomic():
            load(folder / name)
            for record_id, ids in left_out.items():
                started = time.process_time()
                found = suggest(records[record_id])
                tally["microseconds"] += round((time.process_time() - started) * 1e6)
                hits = search(Work, records[record_id].title[:200])[:1]
                tally.update(
                    asked=1,
                    first=bool(found) and holds(found[0].work_id, ids),
                    listed=any(holds(each.work_id, ids) for each in found),
                    baseline=bool(hits) and holds(hits[0], ids),
                )
            transaction.set_rollback(True)
    return tally


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_instance("we", folder / "we", "http://127.0.0.1")
        set_up(folder / "we")
        call_command("migrate", verbosity=0)
        call_command("link", "hub", "http://127.0.0.1:9", stdout=io.StringIO())
        write_catalogue(folder / "generated.csv", 14_000)
        load(folder / "generated.csv")
        print("| Set | Left out | Its Work first | Among the five | Baseline first | CPU ms a suggestion |")
        print("|---|---:|---:|---:|---:|---:|")
        for name in _NAMES:
            tally = score(name, folder)
            shares = " | ".join(
                f"{tally[key] / tally['asked']:.1%}" for key in ("first", "listed", "baseline")
            )
            milliseconds = tally["microseconds"] / tally["asked"] / 1000
            print(f"| `{name}` | {tally['asked']} | {shares} | {milliseconds:.0f} |")


if __name__ == "__main__":
    main()
