import signal

import pytest
import requests

from shared.base.bundled_files import bundled
from tests.support.library import Library, table


@pytest.mark.servers
def test_a_library_that_began_on_this_machine_moves_as_a_whole(tmp_path):
    library, scheme = Library(tmp_path / "library"), bundled("fixtures") / "ndc9-excerpt.ttl"
    new = f"http://localhost:{library.port}/catalogue"
    try:
        library.begin("--port", library.port, "--scheme", scheme, table(tmp_path / "april.csv"))
        work = next(each for each in library.get("/works")["results"] if each["subjects"])
        library.stop(signal.SIGTERM)
        library.run("we", "move_base", new)
        library.begin()
        assert library.places == {"we": new, "sc": f"{new}/subjects", "sparql": f"{new}/sparql"}
        moved = requests.get(f"{work['url']}.json").json()["work"]
        assert moved["subjects"] == [url.replace(library.url, new) for url in work["subjects"]]
        assert moved["url"] in requests.get(work["subjects"][0]).text
        for path in ("", "/subjects"):
            health = requests.get(f"{library.url}{path}/health", allow_redirects=False).json()
            assert (health["url"], health["status"], len(health["links"])) == (new + path, "ok", 2)
    finally:
        library.kill()
