import pytest

from shared.base.errors import InputError
from shared.services.rdf.queries import checked


@pytest.mark.parametrize(
    "query",
    [
        "SELECT * { SERVICE <urn:x> { ?s ?p ?o } }",
        "SELECT * { ?s ?p 1sErViCe<urn:x>{} }",
        "SELECT * { FILTER(?a<?b)SERVICE?x{}#>\n}",
        "SELECT * { \\u0053ERVICE <urn:x> {} }",
        "ASK " + "{" * 300 + "}" * 300,
        " ",
    ],
)
def test_refused(query):
    with pytest.raises(InputError):
        checked(query)


def test_the_word_service_may_stand_anywhere_else():
    query = 'SELECT ?service { ?service <urn:service> "Civil service" } # service'
    assert checked(query) == query
