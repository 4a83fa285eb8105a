"""The catalogue in IFLA LRM."""

from collections.abc import Iterator

from pyoxigraph import Literal, NamedNode, Triple

from shared.base.rdf_terms import LRMER, RDF, SCHEMA, literal
from shared.base.vocabulary import language_tag
from shared.changes.attributes.terms import part
from we_system.catalogue.models import Agent, Expression, Manifestation, Place, TimeSpan, Work
from we_system.catalogue.queries.loading import CreditView, ExpressionView, View, WorkView
from we_system.catalogue.queries.triples import (
    EXPRESSION_RELATION_PREDICATES,
    ROLE_PREDICATES,
    WORK_RELATION_PREDICATES,
    credit_triples,
)
from we_system.exports.batches import turtle

_CLASSES = {Place: LRMER.E10, TimeSpan: LRMER.E11}
_WORK_RELATIONS = WORK_RELATION_PREDICATES | {
    "has_part": LRMER.R18,
    "part_of": LRMER.R18i,
    "precedes": LRMER.R19,
    "follows": LRMER.R19i,
    "accompanies": LRMER.R20,
    "accompanied_by": LRMER.R20i,
    "transformation_of": LRMER.R22,
    "transformed_into": LRMER.R22i,
}


def _nomen(
    owner: NamedNode, name: str, category: str, text: str, language: str = "", reading: str = ""
) -> Iterator[Triple]:
    nomen = part(owner, name)
    yield Triple(owner, LRMER.R13, nomen)
    yield Triple(nomen, RDF.type, LRMER.E9)
    yield Triple(nomen, LRMER.E9A1, Literal(category))
    yield Triple(nomen, LRMER.E9A2, literal(text, language_tag(language)))
    if language:
        yield Triple(nomen, LRMER.E9A7, Literal(language))
    if reading:
        yield from _nomen(owner, f"{name}-reading", "reading", reading)
        yield Triple(part(owner, f"{name}-reading"), LRMER.R17, nomen)


def _nomens(this: NamedNode, view: View, called: str) -> Iterator[Triple]:
    preferred, *variants = view.names()
    if preferred["text"]:
        yield from _nomen(this, called, f"preferred {called}", **preferred)
    for number, variant in enumerate(variants, 1):
        yield from _nomen(this, f"variant-{called}-{number}", f"variant {called}", **variant)


def _named(this: NamedNode, view: View) -> Iterator[Triple]:
    if view.model in _CLASSES:
        yield Triple(this, RDF.type, _CLASSES[view.model])
    yield from _nomens(this, view, "name")


def _work(this: NamedNode, work: WorkView) -> Iterator[Triple]:
    yield Triple(this, RDF.type, LRMER.E2)
    yield from _nomens(this, work, "title")
    for credit in work.credits:
        agent = NamedNode(Agent.url_of(credit.agent_id))
        yield from (Triple(this, predicate, agent) for predicate in (LRMER.R5, ROLE_PREDICATES[credit.role]))
    yield from (Triple(this, LRMER.R12, NamedNode(subject.url)) for subject in work.subjects)
    yield from (Triple(this, LRMER.R2, NamedNode(Expression.url_of(pk))) for pk in work.expression_ids)
    if work.representative_expression_id:
        yield Triple(
            this, SCHEMA.workExample, NamedNode(Expression.url_of(work.representative_expression_id))
        )
    for each in work.relations:
        yield Triple(
            this, _WORK_RELATIONS[each.type], NamedNode(each.target_url or Work.url_of(each.target_id or 0))
        )


def _expression(this: NamedNode, expression: ExpressionView, work: WorkView) -> Iterator[Triple]:
    yield Triple(this, RDF.type, LRMER.E3)
    yield from _nomens(this, expression, "title")
    for credit in expression.credits:
        agent = NamedNode(Agent.url_of(credit.agent_id))
        yield from (Triple(this, predicate, agent) for predicate in (LRMER.R6, ROLE_PREDICATES[credit.role]))
    yield from (Triple(this, LRMER.R3, NamedNode(book.url)) for book in expression.books)
    for each in expression.relations:
        yield Triple(
            this, EXPRESSION_RELATION_PREDICATES[each.type], NamedNode(Expression.url_of(each.target_id or 0))
        )


def _manifestation(link: Manifestation, credits: list[CreditView]) -> Iterator[Triple]:
    yield Triple(NamedNode(link.remote_url), RDF.type, LRMER.E4)
    yield from credit_triples(NamedNode(link.remote_url), credits)


def export() -> Iterator[bytes]:
    return turtle("lrm", _named, _work, _expression, _manifestation)
