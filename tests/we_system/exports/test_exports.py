import csv
import io

import pytest
import rdflib
from django.db import transaction
from rdflib import RDF, RDFS, URIRef

from shared.base.errors import InputError
from shared.services.rdf import dump
from tests.support.catalogue import book, hub_record, serve_thema
from we_system.catalogue.models.relation_types import EXPRESSION_RELATIONS, WORK_RELATIONS
from we_system.exports import bibframe, clusters, lrm
from we_system.imports.services.dump_import import import_dump

BF = rdflib.Namespace("http://id.loc.gov/ontologies/bibframe/")


def dumped(name="turtle"):
    return b"".join(dump.stream(dump.triple_batches(), dump.FORMATS[name]))


def graph(data, name="turtle"):
    return rdflib.Graph().parse(data=data if isinstance(data, bytes) else b"".join(data), format=name)


def fill(catalogue, linked):
    """Uses every field, role and relation."""
    hub, subject = linked("hub"), serve_thema(linked("sc"), "933.7", "小説")
    isbn = '<dcterms:hasPart rdf:resource="urn:isbn:9784915512377"/>'
    hub.reply("/ncid/A.rdf", hub_record(f"{hub.url}/ncid/A", "賢者の石", extra=isbn))
    catalogue.delete(catalogue.work("Leaves a gap in the numbers", book("gone")))
    agent = {
        "reading": "シャ",
        "type": "collective",
        "variant_names": ["Co."],
        "authority_uris": ["https://authority.example/1"],
    }
    collective = catalogue.call("post", "/agents", name="社", **agent)["url"]
    titles = [
        {"text": "Plain"},
        {"text": "賢者の石", "language": "jpn", "reading": "ケンジャ"},
        {"text": "Pierre", "language": "fre"},
    ]
    relations = [{"type": kind, "work": catalogue.work(kind)} for kind in WORK_RELATIONS if kind != "same_as"]
    relations.append({"type": "same_as", "work": "https://peer.example/works/1"})
    texts = {
        "title_language": "eng",
        "title_reading": "ストーン",
        "form": "novel",
        "date": "1997",
        "intended_audience": "all",
        "note": 'a "b"\nc',
    }
    credits = [{"name": "R", "role": "author"}, {"agent": collective, "role": "compiler"}]
    work = catalogue.work(
        "Stone", variant_titles=titles, credits=credits, subjects=[subject], relations=relations, **texts
    )
    relations = [{"type": kind, "expression": catalogue.expression(work)} for kind in EXPRESSION_RELATIONS]
    credits = [{"name": "M", "role": "translator"}, {"agent": collective, "role": "editor"}]
    texts = {
        "title": "石",
        "title_reading": "イシ",
        "language": "jpn",
        "content_type": "text",
        "version": "v",
        "date": "1999",
        "note": "n",
    }
    expression = catalogue.expression(
        work,
        credits=credits,
        relations=relations,
        manifestation_urls=[f"{hub.url}/ncid/A", book("B")],
        **texts,
    )
    catalogue.edit(work, representative_expression=expression)
    catalogue.edit(catalogue.get("/manifestations", url=book("B"))["url"], other_urls=[book("C")])
    return work, expression, f"{hub.url}/ncid/A"


@pytest.fixture
def filled(catalogue, linked):
    return fill(catalogue, linked)


def test_the_three_syntaxes_hold_one_graph_across_batches(filled):
    turtle = set(graph(dumped()))
    assert turtle == set(graph(dumped("ntriples"), "nt")) == set(graph(dumped("jsonld"), "json-ld"))
    assert len(turtle) > 100


@pytest.mark.parametrize("export", [dumped, lrm.export])
def test_every_ifla_term_exists_and_keeps_to_its_domain_and_range(filled, shared_data, export):
    vocabulary, ours = rdflib.Graph(), graph(export())
    for path in (shared_data / "vocabularies").glob("*.ttl"):
        vocabulary.parse(path)
    # LRM succeeds FRBR and FRSAD, and the element sets do not say which classes correspond.
    frbrer, lrmer = "http://iflastandards.info/ns/fr/frbr/frbrer/", "http://iflastandards.info/ns/lrm/lrmer/"
    for old, new in (("C1001", "E2"), ("C1002", "E3")):
        vocabulary.add((URIRef(frbrer + old), RDFS.subClassOf, URIRef(lrmer + new)))

    def fits(node, wanted):
        types = list(ours.objects(node, RDF.type))
        if not types:  # a Thema, a peer's Work or a hub's record: another system says what it is
            return isinstance(node, URIRef) and not node.startswith("http://testserver")
        return any(wanted in vocabulary.transitive_objects(each, RDFS.subClassOf) for each in types)

    used = {term for triple in ours for term in triple if term.startswith("http://iflastandards.info/")}
    assert len(used) > 25
    assert [term for term in used if (term, RDFS.label, None) not in vocabulary] == []
    for subject, predicate, value in ours:
        assert all(fits(subject, domain) for domain in vocabulary.objects(predicate, RDFS.domain)), (
            subject,
            predicate,
        )
        assert all(fits(value, wanted) for wanted in vocabulary.objects(predicate, RDFS.range)), (
            predicate,
            value,
        )


def test_every_bibframe_term_exists_and_keeps_to_its_domain_and_range(filled, shared_data):
    vocabulary, ours = (
        rdflib.Graph().parse(shared_data / "vocabularies/bibframe.rdf"),
        graph(bibframe.export()),
    )
    used = {term for triple in ours for term in triple if term.startswith(BF)}
    assert len(used) > 25
    assert [term for term in used if (term, RDF.type, None) not in vocabulary] == []
    for subject, predicate, value in ours:
        for node, rule in ((subject, RDFS.domain), (value, RDFS.range)):
            types = [RDFS.Literal] if isinstance(node, rdflib.Literal) else ours.objects(node, RDF.type)
            classes = {
                above for each in types for above in vocabulary.transitive_objects(each, RDFS.subClassOf)
            }
            if classes or node.startswith("http://testserver"):  # else another system says what it is
                assert set(vocabulary.objects(predicate, rule)) <= classes, (node, predicate)


def test_bibframe_marks_the_first_creator_and_dates_a_hub_as_it_may(catalogue):
    work = URIRef(catalogue.work("港の灯", book("A"), creators=["井上夏", "森一郎"], date="1950"))
    ours = graph(bibframe.export())
    primary = list(ours.subjects(RDF.type, BF.PrimaryContribution))
    assert len(primary) == 2  # the Hub's and its Expression's
    assert {catalogue.get(ours.value(each, BF.agent))["name"] for each in primary} == {"井上夏"}
    assert (str(ours.value(work, BF.date)), ours.value(work, BF.originDate)) == ("1950", None)


def test_bibframe_has_hub_work_and_instance(filled):
    work, expression, hub_url = map(URIRef, filled)
    ours = graph(bibframe.export())
    assert [ours.value(node, RDF.type) for node in (work, expression, hub_url)] == [
        BF.Hub,
        BF.Work,
        BF.Instance,
    ]
    assert {(expression, BF.expressionOf, work), (hub_url, BF.instanceOf, expression)} <= set(ours)
    assert list(map(str, ours.objects(hub_url, BF.identifiedBy / RDF.value))) == ["9784915512377"]
    assert list(map(str, ours.objects(expression, BF.title / BF.mainTitle))) == ["石"]


def test_the_csv_has_a_row_for_each_expression_in_each_book(filled):
    work, expression, hub_url = filled
    assert list(csv.reader(io.StringIO(b"".join(clusters.export()).decode()))) == [
        ["manifestation_url", "isbn", "work_url", "expression_url"],
        [hub_url, "9784915512377", work, expression],
        [book("B"), "", work, expression],
    ]


@pytest.mark.parametrize("saved", ["as written", "shuffled", "with a byte-order mark", "in UTF-16"])
def test_a_dump_gives_the_same_graph_in_a_new_instance(catalogue, linked, tmp_path, settings, saved):
    with transaction.atomic():
        fill(catalogue, linked)
        original = dumped("ntriples").decode()
        transaction.set_rollback(True)
    path = tmp_path / "dump.nt"
    text = "".join(sorted(original.splitlines(keepends=True))) if saved == "shuffled" else original
    path.write_text(
        text, encoding={"with a byte-order mark": "utf-8-sig", "in UTF-16": "utf-16"}.get(saved, "utf-8")
    )
    settings.BASE_URL = "http://new.example"
    import_dump(path)
    assert set(graph(dumped())) == set(
        graph(original.replace("http://testserver", "http://new.example").encode())
    )
    assert catalogue.titles(query="ケンジャ") == ["Stone"]
    assert catalogue.work("The next number is free")
    with pytest.raises(InputError, match="no records"):
        import_dump(path)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [(b"void:Dataset", "whole dump"), (b"dc:title", "has no title"), (b"@prefix", "cannot be read")],
)
def test_a_damaged_dump_loads_nothing(catalogue, tmp_path, damage, cause):
    with transaction.atomic():
        catalogue.work("One", creators=["X"])
        (tmp_path / "dump.ttl").write_bytes(dumped().replace(damage, b"rdfs:comment"))
        transaction.set_rollback(True)
    with pytest.raises(InputError, match=cause):
        import_dump(tmp_path / "dump.ttl")
    assert catalogue.get("/agents")["count"] == 0
