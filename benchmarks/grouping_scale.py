"""Time and memory of `hikobae group` on generated catalogues, beside the key baseline in the same run.

python -m benchmarks.grouping_scale [SIZE...]
"""

import sys
import tempfile
from pathlib import Path

from benchmarks.grouping_data import measured, write_catalogue
from benchmarks.grouping_sets import TOOLS


def main(sizes: list[int]) -> None:
    print("| Records (generated) | Wall s | CPU s | CPU µs a record | Peak MB | Baseline CPU s | Ratio |")
    print("|---:|---:|---:|---:|---:|---:|---:|")
    for size in sizes:
        with tempfile.TemporaryDirectory() as folder:
            catalogue, output = Path(folder) / "generated.csv", Path(folder) / "output.csv"
            write_catalogue(catalogue, size)
            ours = measured([sys.executable, "-m", "hikobae", "group", catalogue], output)
            baseline = measured([sys.executable, TOOLS / "key_baseline.py", catalogue], output)
        print(
            f"| {size:,} | {ours.wall_seconds:.1f} | {ours.cpu_seconds:.1f} "
            f"| {ours.cpu_seconds / size * 1e6:.0f} "
            f"| {ours.peak_megabytes:.0f} | {baseline.cpu_seconds:.1f} "
            f"| {ours.cpu_seconds / baseline.cpu_seconds:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [14_000, 140_000, 1_000_000])
