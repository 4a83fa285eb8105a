"""How long a write and a sign-in wait behind the largest corrections, beside their time on an idle server.

python -m benchmarks.long_changes [WORKS]
"""

import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random
from typing import Any

import requests

from benchmarks.grouping_data import japanese_book
from benchmarks.import_scale import write
from tests.support.servers import PASSWORD, USER, Server, new_servers_in

_PAUSE_SECONDS = 0.05


def sign_in(we: Server) -> None:
    with requests.Session() as browser:
        page = browser.get(f"{we.url}/sign-in", timeout=60)
        form = {"username": USER, "password": PASSWORD, "csrfmiddlewaretoken": page.cookies.values()[0]}
        if browser.post(page.url, form, allow_redirects=False, timeout=120).status_code != 302:
            raise SystemExit("The sign-in failed")


def beside_others(we: Server, name: str, job: Callable[[], Any]) -> Any:
    """Prints the job's row. Its time includes that of the search index catching up."""

    def longest(act: Callable[[], object]) -> float:
        times = [0.0]
        while not settled.done():
            started = time.monotonic()
            act()
            times.append(time.monotonic() - started)
            time.sleep(_PAUSE_SECONDS)
        return max(times)

    def run() -> tuple[Any, float]:
        started = time.monotonic()
        result = job()
        we.caught_up()
        return result, time.monotonic() - started

    with ThreadPoolExecutor(3) as pool:
        settled = pool.submit(run)
        waits = pool.map(longest, [lambda: we.post("/works", title="海の本"), lambda: sign_in(we)])
        result, seconds = settled.result()
        print(f"| {name} | {seconds:.1f} | {' | '.join(f'{each:.2f}' for each in waits)} |", flush=True)
    return result


def measure(we: Server, size: int) -> None:
    chance = Random(1)
    titles = [f"{japanese_book(chance, chance)[0][0]}と{number}の話" for number in range(size)]
    rows = [["id", "title", "creator"], *([f"B{n}", title, "青木一郎"] for n, title in enumerate(titles))]
    we.run("import", write(we.folder / "books.csv", rows))
    we.start()
    (agent,) = (each["url"] for each in we.get("/agents")["results"])
    other = we.post("/agents", name="森花子")["agent"]["url"]
    half = [f"{we.url}/works/{number}" for number in range(1, size // 2 + 1)]
    print("| Job | Until searchable, s | Longest write, s | Longest sign-in, s |\n|---|---:|---:|---:|")
    beside_others(we, "None", lambda: time.sleep(5))
    for name, path, body in (
        ("Merge the Agent", "merge", {"into": other}),
        ("Split off half of the Works", "split", {"works": half, "dates": "1950-"}),
    ):
        done = beside_others(we, name, lambda: we.call("POST", f"{agent}/{path}", body))  # noqa: B023
        beside_others(we, "Undo that", lambda: we.post(f"{done['change']}/undo"))  # noqa: B023
    beside_others(we, "`regroup`", lambda: we.run("regroup"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, new_servers_in(Path(folder)) as servers:
        measure(servers.system("we"), int(sys.argv[1]) if sys.argv[1:] else 10_000)
