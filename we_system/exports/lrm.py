"""The catalogue in IFLA LRM."""

from collections.abc import Iterator

from pyoxigraph import Literal, NamedNode, Triple

from shared.base.rdf_terms import DCTERMS, LRMER, RDF, SCHEMA, literal
from shared.base.vocabulary import language_tag
from we_system.catalogue.models import Agent, Expression, Manifestation, Work
from we_system.catalogue.queries.loading import ExpressionView, WorkView
from we_system.catalogue.queries.triples import (
    EXPRESSION_RELATION_PREDICATES,
    ROLE_PREDICATES,
    WORK_RELATION_PREDICATES,
)
from we_system.exports.batches import part, turtle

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


def _texts(owner: NamedNode, *pairs: tuple[NamedNode, str]) -> Iterator[Triple]:
    return (Triple(owner, predicate, Literal(value)) for predicate, value in pairs if value)


def _agent(agent: Agent) -> Iterator[Triple]:
    this = NamedNode(agent.url)
    yield Triple(this, RDF.type, LRMER.E7 if agent.type == Agent.PERSON else LRMER.E8)
    yield from _nomen(this, "name", "preferred name", agent.name, reading=agent.reading)
    for number, name in enumerate(agent.variant_names, 1):
        yield from _nomen(this, f"variant-name-{number}", "variant name", name)
    yield from (Triple(this, SCHEMA.sameAs, NamedNode(uri)) for uri in agent.authority_uris)


def _work(work: WorkView) -> Iterator[Triple]:
    this = NamedNode(Work.url_of(work.id))
    yield Triple(this, RDF.type, LRMER.E2)
    yield from _nomen(this, "title", "preferred title", work.title, work.title_language, work.title_reading)
    for number, title in enumerate(work.variant_titles, 1):
        yield from _nomen(
            this,
            f"variant-title-{number}",
            "variant title",
            title["text"],
            title["language"],
            title["reading"],
        )
    # In LRM the audience belongs to an Expression, and a Work has that of its representative one.
    attributes = (LRMER.E2A1, work.form), (LRMER.E2A2, work.intended_audience), (LRMER.E1A2, work.note)
    yield from _texts(this, *attributes, (DCTERMS.created, work.date))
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


def _expression(expression: ExpressionView, work: WorkView) -> Iterator[Triple]:
    this = NamedNode(Expression.url_of(expression.id))
    yield Triple(this, RDF.type, LRMER.E3)
    if expression.title:
        yield from _nomen(
            this, "title", "preferred title", expression.title, reading=expression.title_reading
        )
    attributes = (
        (LRMER.E3A1, expression.content_type),
        (LRMER.E3A6, expression.language),
        (LRMER.E1A2, expression.note),
    )
    yield from _texts(
        this, *attributes, (SCHEMA.version, expression.version), (DCTERMS.created, expression.date)
    )
    for credit in expression.credits:
        agent = NamedNode(Agent.url_of(credit.agent_id))
        yield from (Triple(this, predicate, agent) for predicate in (LRMER.R6, ROLE_PREDICATES[credit.role]))
    yield from (Triple(this, LRMER.R3, NamedNode(book.url)) for book in expression.books)
    for each in expression.relations:
        yield Triple(
            this, EXPRESSION_RELATION_PREDICATES[each.type], NamedNode(Expression.url_of(each.target_id or 0))
        )


def _manifestation(link: Manifestation) -> Iterator[Triple]:
    yield Triple(NamedNode(link.remote_url), RDF.type, LRMER.E4)


def export() -> Iterator[bytes]:
    return turtle(_agent, _work, _expression, _manifestation)
