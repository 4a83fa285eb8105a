"""Readers, eight cataloguers and an import at once. It fails on any 5xx, and on any write that is lost.

python -m benchmarks.mixed_load [ROWS]                        on the embedded parts
python -m tests.stack python -m benchmarks.mixed_load [ROWS]  on PostgreSQL, Solr and Fuseki
"""

import statistics
import sys
import tempfile
import threading
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path
from random import Random

import requests

from benchmarks.grouping_data import write_catalogue
from benchmarks.timing import p95
from tests.support.servers import TOKEN, Server, new_servers_in

READERS = CATALOGUERS = 8
PAUSE = 0.2  # seconds between one person's requests


class Load:
    def __init__(self, server: Server) -> None:
        self.server, self.is_over = server, threading.Event()
        self.statuses: Counter[int] = Counter()
        self.seconds: dict[str, list[float]] = defaultdict(list)

    def send(
        self, kind: str, session: requests.Session, method: str, path: str, **body: object
    ) -> requests.Response:
        began = time.monotonic()
        answer = session.request(method, self.server.url + path, json=body or None, timeout=120)
        self.seconds[kind].append(time.monotonic() - began)
        self.statuses[answer.status_code] += 1
        return answer

    def read(self, seed: int) -> None:
        chance, session = Random(seed), requests.Session()
        while not self.is_over.wait(PAUSE):
            paths = [
                f"/works/{chance.randint(1, 500)}",
                f"/works?query={chance.choice('山川海空風雨雪花')}",
                "/",
            ]
            self.send("Read", session, "GET", chance.choice(paths))

    def catalogue(self, number: int) -> dict[int, str]:
        """Returns the note that each of this cataloguer's Works was last given."""
        session, notes = requests.Session(), {}
        session.headers["Authorization"] = f"Token {TOKEN}"
        for turn in count():
            if self.is_over.wait(PAUSE):
                break
            made = self.send(
                "Write", session, "POST", "/works.json", title=f"Work {number} {turn}", creators=["Ann Lee"]
            )
            if made.ok:
                notes[pk := made.json()["work"]["id"]] = ""
                if self.send("Write", session, "PATCH", f"/works/{pk}.json", note=f"Note {turn}").ok:
                    notes[pk] = f"Note {turn}"
        return notes


def main(rows: int) -> None:
    with tempfile.TemporaryDirectory() as folder, new_servers_in(Path(folder)) as servers:
        server, engine, file = servers.system("we"), servers.engine(), Path(folder, "generated.csv")
        server.env["HIKOBAE_WEB_PROCESSES"] = "2"
        server.link(sparql=engine)
        write_catalogue(file, 1000)
        server.run("import", file, "--source", "earlier")
        write_catalogue(file, rows)
        servers.start(engine, server)
        load = Load(server.caught_up())
        with ThreadPoolExecutor(READERS + CATALOGUERS) as pool:
            readers = [pool.submit(load.read, number) for number in range(READERS)]
            cataloguers = [pool.submit(load.catalogue, number) for number in range(CATALOGUERS)]
            try:
                server.run("import", file)
            finally:
                load.is_over.set()
        for reader in readers:
            reader.result()
        notes = {pk: note for each in cataloguers for pk, note in each.result().items()}
        lost = [pk for pk, note in notes.items() if server.get(f"/works/{pk}")["work"]["note"] != note]
    print("| | Requests | Median, ms | 95th percentile, ms | Longest, ms |\n|---|---:|---:|---:|---:|")
    for kind, times in sorted(load.seconds.items()):
        figures = (f"{1000 * measure(times):,.0f} |" for measure in (statistics.median, p95, max))
        print(f"| {kind} | {len(times):,} |", *figures)
    print(f"\nStatuses: {dict(load.statuses)}. Lost writes: {len(lost)} of {len(notes):,} Works.")
    if lost or max(load.statuses) >= 500:
        raise SystemExit(1)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 50_000)
