"""The time until `hikobae library` is ready with a real export, and its memory then, beside another installation.

python -m benchmarks.library_start [OTHER_HIKOBAE_COMMAND]
"""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.federation import DATA
from tests.support.processes import free_port

OURS = Path(sys.executable).with_name("hikobae")


def megabytes(pid: int) -> float:
    """Sums the proportional set size of a process and of all below it."""
    total = 0
    for process in (parent := psutil.Process(pid), *parent.children(recursive=True)):
        with suppress(psutil.Error):
            total += process.memory_full_info().pss
    return total / 1024**2


def measure(hikobae: Path, *options: object) -> tuple[float, float]:
    """Gives the seconds until library.json appears, and the megabytes a little later."""
    with tempfile.TemporaryDirectory() as folder:
        library, log = Path(folder, "library"), Path(folder, "log")
        command = [
            hikobae,
            "library",
            library,
            DATA / "catalogues/tsukuba.csv",
            "--port",
            free_port(),
            *options,
        ]
        began = time.monotonic()
        with log.open("w") as output:
            process = subprocess.Popen(list(map(str, command)), cwd=folder, stdout=output, stderr=output)
        try:
            while not (library / "library.json").exists():
                if process.poll() is not None:
                    raise SystemExit(log.read_text())
                time.sleep(0.1)
            seconds = time.monotonic() - began
            time.sleep(2)
            return seconds, megabytes(process.pid)
        finally:
            process.terminate()
            process.wait()


def main(other: Path | None) -> None:
    print(
        "| | Seconds | MB | The other's seconds | MB | Ratio of times | Of memory |",
        "|---" + "|---:" * 6 + "|",
        sep="\n",
    )
    for name, options in {"No scheme": (), "NDC9": ("--scheme", DATA / "subjects/ndc9.zip")}.items():
        seconds, memory = measure(OURS, *options)
        cells = [f"{seconds:.1f}", f"{memory:.0f}"]
        if other:
            its_seconds, its_memory = measure(other, *options)
            cells += [f"{its_seconds:.1f}", f"{its_memory:.0f}"]
            cells += [f"{seconds / its_seconds:.2f}", f"{memory / its_memory:.2f}"]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve() if sys.argv[1:] else None)
