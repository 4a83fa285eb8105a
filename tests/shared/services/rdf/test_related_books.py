from pyoxigraph import Literal, NamedNode, Quad, Store

from shared.base.rdf_terms import DC, FRBRER, FRSAD
from shared.services.rdf import related_books


class InProcessEngine:
    def __init__(self, subjects):
        """Each Work is embodied in a book of its own name, and each lies in a graph of its own."""
        self.store = Store()
        for name, themata in subjects.items():
            work, expression, graph = (
                NamedNode(f"urn:{kind}:{name}") for kind in ("work", "expression", "graph")
            )
            said = [
                (work, DC.title, Literal(name)),
                (work, FRBRER.P2001, expression),
                (expression, FRBRER.P2003, NamedNode(f"urn:book:{name}")),
                *((work, FRSAD.P2001, NamedNode(f"http://{thema}")) for thema in themata.split()),
            ]
            self.store.extend(Quad(*triple, graph) for triple in said)

    def select(self, query, deadline):
        rows = self.store.query(query)
        return [{name.value: row[name].value for name in rows.variables if row[name]} for row in rows]


def routes(subjects, book, known=()):
    found = related_books.Walk(InProcessEngine(subjects), 0).routes([f"urn:book:{book}"], known)
    return [(one.first[7:], one.reached[7:], sorted(one.books.values())) for one in found]


def test_from_the_themata_of_a_book_s_works_to_the_best_attested_thema_of_another_scheme():
    subjects = {
        "ours": "ndc/1",
        "neighbour": "ndc/1 ndc/2",
        "once": "ndc/1 nier/a",
        "twice": "ndc/1 nier/b",
        "again": "ndc/1 nier/b",
        "far": "nier/b",
        "unrelated": "ndc/2 nier/c",
    }
    assert routes(subjects, "ours") == [
        ("ndc/1", "nier/b", ["again", "far", "twice"]),
        ("ndc/1", "nier/a", ["once"]),
    ]


def test_a_book_is_not_related_to_itself_and_a_bad_iri_is_passed_over():
    assert routes({"ours": "ndc/1 nier/a"}, "ours", ["http://x/> } DROP ALL"]) == []


def test_the_result_is_bounded():
    subjects = {f"w{number}": f"ndc/1 nier/{number % 8}" for number in range(400)}
    found = routes(subjects, "none", ["http://ndc/1"])
    assert [len(books) for _, _, books in found] == [related_books.MOST_WORKS] * related_books.MOST_THEMATA


def test_books_on_a_thema_can_be_kept_to_the_graphs_of_some_systems():
    walk = related_books.Walk(InProcessEngine({"ours": "ndc/1", "theirs": "ndc/1", "other": "ndc/2"}), 0)
    found = walk.books_on(["http://ndc/1"], ["urn:graph:theirs", "urn:graph:other"])
    assert found == [("http://ndc/1", "urn:work:theirs", "theirs", "urn:book:theirs")]
