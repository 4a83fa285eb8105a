"""Requests a second on Aozora Bunko's index and NDC9, as ratios to a bare Django view. It needs wrk.

python -m benchmarks.throughput [SECONDS]
"""

import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import count
from pathlib import Path
from random import Random
from urllib.parse import quote

from benchmarks.bare_view.server import BareView
from benchmarks.federation import DATA
from hikobae.init import write_instance
from tests.support.servers import Server

SEEN = 100  # different addresses, in the runs that see them again and again
WARMING_VIEWS = 10 * SEEN  # so that each web process has seen them
ROUNDS = 3
_runs = count()
# Sends no validators. A mark that no request has had makes each view a first one.
_SCRIPT = """
local paths, mark, sent = {}, "", 0
function init(arguments)
    for path in io.lines(arguments[1]) do table.insert(paths, path) end
    mark = arguments[2]
end
function request()
    sent = sent + 1
    local path = paths[sent % #paths + 1]
    if mark then path = path .. (path:find("?") and "&" or "?") .. "view=" .. mark .. "-" .. sent end
    return wrk.format("GET", path, {["Accept"] = "text/html,*/*;q=0.8", ["Accept-Language"] = "ja"})
end
"""


def rate(server: Server, paths: list[str], seconds: int, *, first_views: bool) -> float:
    script, listing = server.folder / "wrk.lua", server.folder / "paths"
    script.write_text(_SCRIPT)
    listing.write_text("\n".join(paths))
    command = [
        "wrk",
        "-t1",
        "-c8",
        f"-d{seconds}",
        "--timeout=30",
        "-s",
        script,
        server.origin,
        "--",
        listing,
    ]
    said = subprocess.check_output([*command, *([str(next(_runs))] if first_views else [])], text=True)
    if "Non-2xx" in said or "Socket errors" in said:
        raise SystemExit(f"{paths[0]}: {said}")
    return float(re.findall(r"Requests/sec: +([\d.]+)", said)[0])


def listed(server: Server, path: str) -> Iterator[dict]:
    following = f"{server.url}{path}?per_page=500"
    while following:
        page = server.request("GET", following, headers={"Authorization": None}).json()
        yield from page["results"]
        following = page["next"]


def prepare(folder: Path, started: ExitStack) -> tuple[Server, Server]:
    we, sc = Server(folder / "we"), Server(folder / "sc")
    for kind, server in (("we", we), ("sc", sc)):
        write_instance(kind, server.folder, server.url)
        started.callback(server.kill)
    we.link(sc=sc)
    sc.link(peer=we)
    sc.run("import", DATA / "subjects/ndc9.zip")
    sc.start()
    we.run("import", DATA / "catalogues/aozora.csv")
    return we.start(), sc


def kinds(we: Server, sc: Server) -> dict[str, tuple[Server, list[str]]]:
    works = list(listed(we, "/works"))
    Random(1).shuffle(works)
    books = list(dict.fromkeys(quote(url, safe="") for work in works for url in work["manifestation_urls"]))
    themata = [each["url"].removeprefix(sc.url) for each in listed(sc, "/themata")]
    Random(1).shuffle(themata)
    return {
        "Look-up as JSON": (we, [f"/works.json?manifestation_url={book}" for book in books]),
        "Work page": (we, [f"/works/{work['id']}" for work in works]),
        "Thema page": (sc, themata),
        "`/related`": (we, [f"/related.json?manifestation_url={book}" for book in books]),
        "Search page": (we, [f"/works?query={quote(work['title'][:4])}" for work in works]),
    }


def main(seconds: int) -> None:
    with tempfile.TemporaryDirectory() as folder, ExitStack() as started:
        we, sc = prepare(Path(folder), started)
        started.callback((bare := BareView(we)).kill)
        bare.start()
        print("| | First view | Seen before | The bare view, requests a second |\n|---|---:|---:|---:|")
        for name, (server, paths) in kinds(we, sc).items():
            rounds = []
            for number in range(ROUNDS):
                fresh = paths[number * len(paths) // ROUNDS :]
                baseline = rate(bare, [f"/bare?id={pk}" for pk in range(1, 5000)], seconds, first_views=False)
                first = rate(server, fresh, seconds, first_views=True)
                views = 0.0
                while views < WARMING_VIEWS:
                    views += seconds * rate(server, paths[:SEEN], seconds, first_views=False)
                seen = rate(server, paths[:SEEN], seconds, first_views=False)
                rounds.append((first / baseline, seen / baseline, baseline))
            first, seen, baseline = map(statistics.median, zip(*rounds, strict=True))
            print(f"| {name} | {first:.3f} | {seen:.2f} | {baseline:,.0f} |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 4)
