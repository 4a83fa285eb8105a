"""Our verdicts against pySHACL's, on the shapes that we generate."""

import random

import pyshacl
import pytest
import rdflib
from pyoxigraph import BlankNode, Literal, NamedNode, RdfFormat, Triple, serialize

from mi_hub_stub.profiles import built_in, iris, loading, nodes
from mi_hub_stub.profiles.sources import graphs
from mi_hub_stub.profiles.validation import value_problems, violations
from shared.base.rdf_terms import RDF, XSD
from tests.mi_hub_stub.profiles.samples import CITY_LIBRARY, DUBLIN_CORE_TAP, FIGURE_6, SCHOOL_LIBRARY

BASE = "http://hub.example.jp"
NUMBERS = "978-4-496-04682-7 9784496046828 0-8044-2957-X 0804429571 0385-4000 0385-4001 979-0-2600-0043-8 9790260000439"
VALUES = [
    *map(
        Literal,
        ["東京", "21cm", "児童", "甲, 乙, 丙著", " ", "長" * 41, "\n0486266893 (pbk.)", *NUMBERS.split()],
    ),
    *(Literal("東京", language=tag) for tag in ("ja", "en-gb", "fr")),
    *(Literal(number, datatype=XSD.integer) for number in ("0", "12")),
    *map(NamedNode, ["https://example.org/a", "https://example.com/a"]),
]
OWN = {"city.toml": CITY_LIBRARY, "school.toml": SCHOOL_LIBRARY, "dc.csv": DUBLIN_CORE_TAP}


def random_triples(subject, shape, dice, slips):
    """A description that keeps to the shape, but for a slip now and then."""
    for statement in shape.statements:
        count = max(statement.least, int(statement.most != 0 and dice.random() < 0.25))
        predicate = NamedNode(iris.iri_of(statement.key, BASE))
        right = [value for value in VALUES if not any(value_problems(statement, value))]
        for _ in range(dice.randrange(3) if dice.random() < slips else count):
            if dice.random() < slips * (1 + 10 * bool(statement.constraints)):
                yield Triple(subject, predicate, dice.choice(VALUES))
            elif statement.shape:
                yield Triple(subject, predicate, part := BlankNode())
                yield from random_triples(part, statement.shape, dice, slips)
            else:
                yield Triple(subject, predicate, dice.choice(right))


def assert_agreement(triples, profile, saved):
    path = saved("data.nt", serialize(triples, format=RdfFormat.N_TRIPLES))
    described = graphs.read_descriptions(path, profile, None)
    ours = {one.term.value for one in described if violations(one, profile)}
    shapes = rdflib.Graph().parse(data=loading.write(profile, "shacl", BASE, "en"), format="turtle")
    _, report, _ = pyshacl.validate(rdflib.Graph().parse(path), shacl_graph=shapes)
    results = report.objects(None, rdflib.SH.result)
    assert ours == {str(report.value(result, rdflib.SH.focusNode)) for result in results}
    return len(ours), len(described) - len(ours)


@pytest.mark.parametrize("name", [*built_in.names(), *OWN])
def test_verdicts_agree_on_random_descriptions(name, saved, own_profile):
    profile = own_profile(name, OWN[name]) if name in OWN else loading.load(name)
    dice, triples = random.Random(name), []
    for number in range(8):
        book = NamedNode(f"urn:book:{number}")
        triples.append(Triple(book, RDF.type, NamedNode(iris.iri_of(profile.root.class_key, BASE))))
        triples += random_triples(book, profile.root, dice, slips=number / 60)
    assert min(assert_agreement(triples, profile, saved)) > 0


def test_verdicts_agree_on_check_digits_and_on_narrower_properties(saved):
    book, triples = loading.load("ncr-book-2"), []
    for number in NUMBERS.split():
        description = FIGURE_6 | {nodes.NUMBER_AREA: [{nodes.NUMBER: [number]}]}
        triples += graphs.triples(NamedNode(f"urn:number:{number}"), description, book.root, BASE)
    # An ISMN also passes as an ISBN, in whose range it lies.
    assert assert_agreement(triples, book, saved) == (5, 3)
    assert assert_agreement(triples, loading.load("ncr-general-2"), saved) == (0, 8)
