"""How fast a shelf list is read, beside the csv module alone on the same file.

python -m benchmarks.table_reading [ROWS]
"""

import csv
import random
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path

from stdnum import ean

from shared.biblio.files.opening import read_records

_FAMILY_LETTERS, _GIVEN_LETTERS = (
    "山川田中村林森井石木本松竹原野高小大西東",
    "一郎子美和正雄夫明幸春秋太治清信花恵里真",
)
_STYLES = {
    "Names alone": "{} {}",
    "A role after a slash": "{} {}／著",
    "Roles written onto the names": "{}{}作 ; 石川花子訳",
}


def _write(path: Path, rows: int, style: str) -> None:
    """Hardly any name comes twice, so that caches do not help."""
    chance = random.Random(1)
    with path.open("w", encoding="utf-8", newline="") as file:
        output = csv.writer(file)
        output.writerow(["資料番号", "書名", "著者名", "出版者", "出版年", "ISBN", "請求記号", "NDC"])
        for number in range(rows):
            name = style.format(
                *("".join(chance.choices(one, k=2)) for one in (_FAMILY_LETTERS, _GIVEN_LETTERS))
            )
            isbn = f"9784{number:06}11"
            isbn += ean.calc_check_digit(isbn)
            output.writerow([number, f"森の話 {number}", name, "桜書房", "2001.5", isbn, "913/ア", "913.6"])


def _rate(read: Callable[[], Iterable[object]]) -> float:
    start = time.process_time()
    return sum(1 for _ in read()) / (time.process_time() - start)


def main() -> None:
    rows = int(sys.argv[1]) if sys.argv[1:] else 50_000
    print("| 著者名 | Rows a CPU second | Times as slow as `csv.DictReader` |\n|---|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "shelf.csv"
        for name, style in _STYLES.items():
            _write(path, rows, style)
            with path.open(encoding="utf-8", newline="") as file:
                baseline = _rate(lambda: csv.DictReader(file))
            ours = _rate(lambda: read_records(path, lambda problem: None))
            print(f"| {name} | {ours:,.0f} | {baseline / ours:.0f} |")


if __name__ == "__main__":
    main()
