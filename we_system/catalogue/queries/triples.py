"""The catalogue in the thesis's vocabulary: FRBRer and FRSAD, with other terms where those have none."""

from collections.abc import Collection, Iterator
from functools import lru_cache

from django.conf import settings
from pyoxigraph import Literal, NamedNode, Triple

from shared.base.rdf_terms import (
    DC,
    DCNDL,
    DCTERMS,
    FRBRER,
    FRSAD,
    LRMER,
    PROV,
    RDF,
    RDFS,
    RELATORS,
    SCHEMA,
    SKOS,
    literal,
)
from shared.base.vocabulary import language_tag
from we_system.catalogue.models import Agent, Manifestation
from we_system.catalogue.queries.loading import load_expressions, load_works

ROLE_PREDICATES = {
    "author": RELATORS.aut,
    "compiler": RELATORS.com,
    "composer": RELATORS.cmp,
    "artist": RELATORS.art,
    "director": RELATORS.drt,
    "adapter": RELATORS.adp,
    "translator": RELATORS.trl,
    "editor": RELATORS.edt,
    "illustrator": RELATORS.ill,
    "narrator": RELATORS.nrt,
    "performer": RELATORS.prf,
    "commentator": RELATORS.cwt,
    "contributor": RELATORS.ctb,
}
WORK_RELATION_PREDICATES = {
    "has_part": FRBRER.P2057,
    "part_of": FRBRER.P2058,
    "precedes": FRBRER.P2043,
    "follows": FRBRER.P2044,
    "accompanies": FRBRER.P2048,
    "accompanied_by": FRBRER.P2047,
    "inspired_by": LRMER.R21i,
    "inspiration_for": LRMER.R21,
    "transformation_of": FRBRER.P2054,
    "transformed_into": FRBRER.P2053,
    # One library's opinion, which can go stale. owl:sameAs would let a reasoner fuse the two records.
    "same_as": SKOS.closeMatch,
    "contains": SKOS.narrowMatch,
    "contained_in": SKOS.broadMatch,
}
EXPRESSION_RELATION_PREDICATES = {
    "has_part": LRMER.R23,
    "part_of": LRMER.R23i,
    "derived_from": LRMER.R24,
    "derived_into": LRMER.R24i,
    "aggregates": LRMER.R25i,
    "aggregated_by": LRMER.R25,
}
WORK_TEXTS = {
    "title": DC.title,
    "title_reading": DCNDL.transcription,
    "form": FRBRER.P3002,
    "date": FRBRER.P3003,
    "intended_audience": FRBRER.P3006,
    "note": SKOS.note,
}
EXPRESSION_TEXTS = {
    "title": FRBRER.P3008,
    "title_reading": DCNDL.transcription,
    "language": FRBRER.P3011,
    "content_type": FRBRER.P3009,
    "version": SCHEMA.version,
    "date": FRBRER.P3010,
    "note": SKOS.note,
}
AGENT_CLASSES = {Agent.PERSON: FRBRER.C1005, Agent.COLLECTIVE: FRBRER.C1006}
_CREATED_BY = {Agent.PERSON: FRBRER.P2009, Agent.COLLECTIVE: FRBRER.P2007}
_REALIZED_BY = {Agent.PERSON: FRBRER.P2013, Agent.COLLECTIVE: FRBRER.P2011}

# Checking an IRI is the dearest step of a dump, and Agents, Themata and anthologies recur.
node = lru_cache(maxsize=20_000)(NamedNode)


def work_triples(ids: Collection[int]) -> Iterator[Triple]:
    base = settings.BASE_URL
    for work in load_works(ids):
        this = NamedNode(f"{base}/works/{work.id}")
        yield Triple(this, RDF.type, FRBRER.C1001)
        for name, predicate in WORK_TEXTS.items():
            if value := getattr(work, name):
                yield Triple(this, predicate, Literal(value))
        if work.title_language:
            yield Triple(this, FRBRER.P3001, literal(work.title, language_tag(work.title_language)))
        for credit in work.credits:
            agent = node(f"{base}/agents/{credit.agent_id}")
            yield Triple(this, _CREATED_BY[credit.agent_type], agent)
            yield Triple(this, ROLE_PREDICATES[credit.role], agent)
        for subject in work.subjects:
            yield Triple(this, FRSAD.P2001, node(subject.url))
        for pk in work.expression_ids:
            yield Triple(this, FRBRER.P2001, NamedNode(f"{base}/expressions/{pk}"))
        for relation in work.relations:
            target = NamedNode(relation.target_url or f"{base}/works/{relation.target_id}")
            yield Triple(this, WORK_RELATION_PREDICATES[relation.type], target)
        if pk_or_none := work.representative_expression_id:
            yield Triple(this, SCHEMA.workExample, NamedNode(f"{base}/expressions/{pk_or_none}"))
        if work.source_url:
            yield Triple(this, PROV.wasDerivedFrom, NamedNode(work.source_url))
        for number, title in enumerate(work.variant_titles, 1):
            yield from _variant_title(this, number, title)


def _variant_title(work: NamedNode, number: int, title: dict[str, str]) -> Iterator[Triple]:
    text = literal(title["text"], language_tag(title["language"]))
    yield Triple(work, DCTERMS.alternative, text)
    if title["reading"]:
        with_reading = NamedNode(f"{work.value}#variant-title-{number}")
        yield Triple(work, DCNDL.alternative, with_reading)
        yield Triple(with_reading, RDF.value, text)
        yield Triple(with_reading, DCNDL.transcription, Literal(title["reading"]))


def expression_triples(ids: Collection[int]) -> Iterator[Triple]:
    base = settings.BASE_URL
    for expression in load_expressions(ids):
        this = NamedNode(f"{base}/expressions/{expression.id}")
        yield Triple(this, RDF.type, FRBRER.C1002)
        for name, predicate in EXPRESSION_TEXTS.items():
            if value := getattr(expression, name):
                yield Triple(this, predicate, Literal(value))
        for credit in expression.credits:
            agent = node(f"{base}/agents/{credit.agent_id}")
            yield Triple(this, _REALIZED_BY[credit.agent_type], agent)
            yield Triple(this, ROLE_PREDICATES[credit.role], agent)
        for book in expression.books:
            yield Triple(this, FRBRER.P2003, node(book.url))
        for relation in expression.relations:
            target = NamedNode(f"{base}/expressions/{relation.target_id}")
            yield Triple(this, EXPRESSION_RELATION_PREDICATES[relation.type], target)


def agent_triples(ids: Collection[int]) -> Iterator[Triple]:
    columns = "pk", "name", "reading", "type", "variant_names", "authority_uris"
    for pk, name, reading, agent_type, variants, uris in (
        Agent.objects.active().filter(pk__in=ids).values_list(*columns)
    ):
        this = NamedNode(Agent.url_of(pk))
        yield Triple(this, RDF.type, AGENT_CLASSES[agent_type])
        yield Triple(this, RDFS.label, Literal(name))
        if reading:
            yield Triple(this, DCNDL.transcription, Literal(reading))
        yield from (Triple(this, SKOS.altLabel, Literal(variant)) for variant in variants)
        yield from (Triple(this, SCHEMA.sameAs, NamedNode(uri)) for uri in uris)


def manifestation_triples(ids: Collection[int]) -> Iterator[Triple]:
    """The Manifestation itself is named by its hub URL. Our own URL names a page about it."""
    links = Manifestation.objects.active().filter(pk__in=ids)
    for pk, url, other_urls in links.values_list("pk", "remote_url", "other_urls"):
        this = NamedNode(Manifestation.url_of(pk))
        yield Triple(this, SCHEMA.mainEntity, node(url))
        yield from (Triple(this, RDFS.seeAlso, NamedNode(other)) for other in other_urls)
