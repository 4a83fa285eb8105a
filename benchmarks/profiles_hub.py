"""The hub stub: an import beside merely reading the file, and "related materials" beside one unbounded query.

python -m benchmarks.profiles_hub [WORKS]
"""

import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import psutil

from benchmarks.grouping_data import measured
from benchmarks.profiles import AOZORA
from hikobae.init import write_instance
from hikobae.instances import set_up
from shared.base.rdf_terms import DC, FRBRER, FRSAD
from tests.support.servers import SparqlEngine

THEMATA = 1000  # in each of two schemes
_UNBOUNDED = f"""SELECT DISTINCT ?book WHERE {{ GRAPH ?g {{ ?bridge {FRSAD.P2001} <http://a.test/0> , ?other .
FILTER(STRSTARTS(STR(?other), "http://b.test/"))
?work {FRSAD.P2001} ?other ; {FRBRER.P2001} ?expression . ?expression {FRBRER.P2003} ?book }} }}"""


def importing(folder: Path) -> None:
    hikobae = [sys.executable, "-m", "hikobae"]
    measured([*hikobae, "--instance", folder / "hub", "migrate"], folder / "out")
    reading = measured([*hikobae, "records", AOZORA], folder / "out")
    print("| `aozora.csv` | Wall s | CPU s | CPU against `hikobae records` |\n|---|---:|---:|---:|")
    for label in ("Import", "The same import again"):
        wall, cpu, _ = measured([*hikobae, "--instance", folder / "hub", "import", AOZORA], folder / "out")
        print(f"| {label} | {wall:.1f} | {cpu:.1f} | {cpu / reading.cpu_seconds:.1f} |", flush=True)


def write_works(path: Path, works: int) -> None:
    """Every Work has a Thema of one scheme, the first being the commonest. One in ten also has one of another."""
    chance = random.Random(1)
    with path.open("w") as file:
        for number in range(works):
            work, expression = f"<http://we.test/works/{number}>", f"<http://we.test/expressions/{number}>"
            file.write(
                f'{work} {DC.title} "{number}" .\n{work} {FRBRER.P2001} {expression} .\n'
                f"{expression} {FRBRER.P2003} <http://hub.test/ncid/{number}> .\n"
            )
            for scheme in "ab" if chance.random() < 0.1 else "a":
                file.write(
                    f"{work} {FRSAD.P2001} <http://{scheme}.test/{int(THEMATA * chance.random() ** 2)}> .\n"
                )


def related(folder: Path, works: int) -> None:
    from shared.services.links.models import Link
    from shared.services.rdf.engine import Engine
    from shared.services.rdf.related_books import Walk

    server = SparqlEngine(folder / "engine")
    write_works(folder / "works.nt", works)
    for step in (["load", "--file", folder / "works.nt", "--graph", "http://we.test"], ["optimize"]):
        subprocess.run(
            [server.command()[0], *step, "--location", server.folder], check=True, capture_output=True
        )
    engine = Engine(Link(url=server.start().url))

    def walk() -> int:
        walker = Walk(engine, time.monotonic() + 60)
        routes = walker.routes(["http://hub.test/ncid/0"], ["http://a.test/0"])
        walker.names(route.reached for route in routes)
        return sum(len(route.books) for route in routes)

    def timed(query: Callable[[], int], times: int) -> tuple[int, float, float]:
        def cpu() -> float:
            return time.process_time() + sum(psutil.Process(server.process.pid).cpu_times()[:2])

        walls, cpu_before = [], cpu()
        for _ in range(times):
            started, found = time.perf_counter(), query()
            walls.append(time.perf_counter() - started)
        return found, 1000 * statistics.median(walls), 1000 * (cpu() - cpu_before) / times

    try:
        runs = {"The OPAC's bounded steps": timed(walk, 31)}
        runs["One unbounded query"] = timed(lambda: len(engine.select(_UNBOUNDED, 600)), 1)
    finally:
        server.kill()
    print(
        f"\n| {works:,} generated Works | Books | Wall ms | CPU ms | CPU against unbounded |\n|---|---:|---:|---:|---:|"
    )
    for label, (found, wall, cpu) in runs.items():
        print(
            f"| {label} | {found:,} | {wall:,.0f} | {cpu:,.0f} | {cpu / runs['One unbounded query'][2]:.3f} |"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        write_instance("hub", Path(scratch, "hub"), "http://hub.test")
        importing(Path(scratch))
        set_up(Path(scratch, "hub"))
        related(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else 1_000_000)
