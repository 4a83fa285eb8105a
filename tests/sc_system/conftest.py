import pytest
from pyoxigraph import CanonicalizationAlgorithm, Dataset, RdfFormat, parse

from sc_system.exchange.services.exports.formats import FORMATS
from sc_system.exchange.services.importing import import_files
from sc_system.exchange.services.readers.intake import Options
from shared.base.bundled_files import bundled

PREFIXES = """
@prefix : <https://example.org/trees/> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix xl: <http://www.w3.org/2008/05/skos-xl#> . @prefix dct: <http://purl.org/dc/terms/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix ndl: <http://ndl.go.jp/dcndl/terms/> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix x: <https://example.org/terms#> .
"""


class Library:
    """An SC system as a test uses it: files in, and the API."""

    url = "http://testserver"
    prefixes = PREFIXES

    def __init__(self, api, folder):
        self.api, self.folder = api, folder

    def load_file(self, name, content, **options):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return import_files([path], "cataloguer", Options(**options))

    def load(self, turtle, **options):
        return self.load_file("trees.ttl", PREFIXES + turtle, **options)

    def get(self, path, **parameters):
        response = self.api.get(path, parameters)
        assert response.status_code == 200, response.content
        return response.json()

    def thema(self, name):
        return self.get(name if "/" in name else f"/themata/{name}")["thema"]

    def edit(self, name, status=200, **values):
        response = self.api.patch(name if "/" in name else f"/themata/{name}", values)
        assert response.status_code == status, response.content
        return response.json()

    def add(self, status=201, **values):
        response = self.api.post("/themata", values)
        assert response.status_code == status, response.content
        return response.json().get("thema") or response.json()

    def urls(self, *names):
        return [f"{self.url}/themata/{name}" for name in names]

    def found(self, **parameters):
        return [each["url"].rpartition("/")[2] for each in self.get("/themata", **parameters)["results"]]

    def outline(self, code):
        """The tree as nested text, such as `自然(川(用水) 山) くらし`."""

        def level(**parameters):
            shown = []
            for each in self.get("/themata", **parameters)["results"]:
                below = level(broader=each["url"])
                shown.append(each["nomen"]["label"] + (f"({below})" if below else ""))
            return " ".join(shown)

        return level(scheme=code, top="1")

    def labelled(self, label):
        (found,) = self.get("/themata", label=label)["results"]
        return found

    def faults(self, code="trees"):
        found = self.get(f"/schemes/{code}/quality")["results"]
        return [
            (each["kind"], [url.rpartition("/")[2] for url in each["themata"]], each["value"])
            for each in found
        ]

    def undo(self, status=200):
        """The latest change."""
        from shared.services.history.describing import visible_changes

        response = self.api.post(f"/changes/{visible_changes().latest('pk').pk}/undo")
        assert response.status_code == status, response.content

    def exported(self, name="skos"):
        return b"".join(FORMATS[name].everything())

    @staticmethod
    def graph(content, rdf_format=RdfFormat.TURTLE):
        """Comparable, whatever its blank nodes are called."""
        dataset = Dataset(parse(content, rdf_format))
        dataset.canonicalize(CanonicalizationAlgorithm.UNSTABLE)
        return set(map(str, dataset))


@pytest.fixture
def library(api, tmp_path):
    return Library(api, tmp_path)


@pytest.fixture
def ndc(library):
    """The demo's NDC excerpt as the first scheme, and its textbook classification as the second."""
    for name in ("ndc9-excerpt.ttl", "textbook-classification.ttl"):
        import_files([bundled("fixtures") / name], "cataloguer", Options())
    return library
