"""The catalogue in the thesis's vocabulary: FRBRer and FRSAD, with other terms where those have none."""

from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache

from django.conf import settings
from pyoxigraph import NamedNode, Triple

from shared.base.rdf_terms import (
    FRBRER,
    FRSAD,
    LRMER,
    PROV,
    RDF,
    RDFS,
    RELATORS,
    SCHEMA,
    SKOS,
)
from shared.changes.attributes.declared import Described
from we_system.catalogue.models import Agent, Expression, Manifestation, Work
from we_system.catalogue.queries.loading import CreditView, book_credits, load, load_expressions, load_works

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
    "supervisor": RELATORS.csl,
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
_CREATED_BY = {Agent.PERSON: FRBRER.P2009, Agent.COLLECTIVE: FRBRER.P2007}
_REALIZED_BY = {Agent.PERSON: FRBRER.P2013, Agent.COLLECTIVE: FRBRER.P2011}

# Checking an IRI is the dearest step of a dump, and Agents, Themata and anthologies recur.
node = lru_cache(maxsize=20_000)(NamedNode)


def work_triples(ids: Collection[int]) -> Iterator[Triple]:
    base = settings.BASE_URL
    for work in load_works(ids):
        this = NamedNode(f"{base}/works/{work.id}")
        yield Triple(this, RDF.type, FRBRER.C1001)
        yield from Work.declared.triples(this, work)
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


def expression_triples(ids: Collection[int]) -> Iterator[Triple]:
    base = settings.BASE_URL
    for expression in load_expressions(ids):
        this = NamedNode(f"{base}/expressions/{expression.id}")
        yield Triple(this, RDF.type, FRBRER.C1002)
        yield from Expression.declared.triples(this, expression)
        for credit in expression.credits:
            agent = node(f"{base}/agents/{credit.agent_id}")
            yield Triple(this, _REALIZED_BY[credit.agent_type], agent)
            yield Triple(this, ROLE_PREDICATES[credit.role], agent)
        for book in expression.books:
            yield Triple(this, FRBRER.P2003, node(book.url))
        for relation in expression.relations:
            target = NamedNode(f"{base}/expressions/{relation.target_id}")
            yield Triple(this, EXPRESSION_RELATION_PREDICATES[relation.type], target)


def declared_triples(
    model: type[Described], rdf_class: str, ids: Collection[int], vocabulary: str = "rdf"
) -> Iterator[Triple]:
    """Gives the triples for an entity that has nothing but its attributes."""
    for view in load(model, ids):
        this = NamedNode(model.url_of(view.id))
        if rdf_class:
            yield Triple(this, RDF.type, node(rdf_class))
        yield from model.declared.triples(this, view, vocabulary)


def manifestation_triples(ids: Collection[int]) -> Iterator[Triple]:
    """The Manifestation itself is named by its hub URL. Our own URL names a page about it."""
    links = Manifestation.objects.active().filter(pk__in=ids)
    credits = book_credits(ids)
    for pk, url, other_urls in links.values_list("pk", "remote_url", "other_urls"):
        this = NamedNode(Manifestation.url_of(pk))
        yield Triple(this, SCHEMA.mainEntity, node(url))
        yield from (Triple(this, RDFS.seeAlso, NamedNode(other)) for other in other_urls)
        yield from credit_triples(this, credits[pk])


def credit_triples(book: NamedNode, credits: Iterable[CreditView]) -> Iterator[Triple]:
    return (Triple(book, ROLE_PREDICATES[each.role], node(Agent.url_of(each.agent_id))) for each in credits)
