"""The catalogue in BIBFRAME 2, where our Work is a Hub, our Expression a Work and a Manifestation an Instance."""

from collections.abc import Iterator, Sequence

from pyoxigraph import Literal, NamedNode, Triple

from shared.base.rdf_terms import BF, RDF, literal
from shared.base.vocabulary import language_tag
from shared.changes.attributes.terms import part
from we_system.catalogue.models import Agent, Expression, Manifestation, Place, TimeSpan, Work
from we_system.catalogue.queries.loading import CreditView, ExpressionView, View, WorkView
from we_system.catalogue.queries.triples import ROLE_PREDICATES
from we_system.exports.batches import turtle

_CLASSES = {Place: BF.Place, TimeSpan: BF.Temporal}
# The rest are only bf:relatedTo.
_RELATIONS = {
    "has_part": BF.hasPart,
    "part_of": BF.partOf,
    "aggregates": BF.hasPart,
    "aggregated_by": BF.partOf,
    "precedes": BF.succeededBy,
    "follows": BF.precededBy,
    "accompanies": BF.accompanies,
    "accompanied_by": BF.accompaniedBy,
    "transformation_of": BF.derivativeOf,
    "transformed_into": BF.hasDerivative,
    "derived_from": BF.derivativeOf,
    "derived_into": BF.hasDerivative,
}


def _node(
    owner: NamedNode,
    predicate: NamedNode,
    name: str,
    node_class: NamedNode,
    text: Literal,
    by: NamedNode,
) -> list[Triple]:
    node = part(owner, name)
    return (
        [Triple(owner, predicate, node), Triple(node, RDF.type, node_class), Triple(node, by, text)]
        if text.value
        else []
    )


def _title(owner: NamedNode, text: str, language: str = "") -> list[Triple]:
    return _node(owner, BF.title, "title", BF.Title, literal(text, language_tag(language)), BF.mainTitle)


def _contributions(
    owner: NamedNode, credits: Sequence[CreditView], work: WorkView | None = None
) -> Iterator[Triple]:
    """A Work's first creator is the primary one."""
    for number, credit in enumerate(credits, 1):
        node = part(owner, f"contribution-{number}")
        yield Triple(owner, BF.contribution, node)
        yield Triple(node, RDF.type, BF.Contribution)
        if number == 1 and work and work.credits:
            yield Triple(node, RDF.type, BF.PrimaryContribution)
        yield Triple(node, BF.agent, NamedNode(Agent.url_of(credit.agent_id)))
        yield Triple(node, BF.role, ROLE_PREDICATES[credit.role])


def _named(this: NamedNode, view: View) -> Iterator[Triple]:
    if view.model in _CLASSES:
        yield Triple(this, RDF.type, _CLASSES[view.model])


def _hub(this: NamedNode, work: WorkView) -> Iterator[Triple]:
    yield Triple(this, RDF.type, BF.Hub)
    preferred, *variants = work.names()
    yield from _title(this, preferred["text"], preferred["language"])
    for number, title in enumerate(variants, 1):
        text = literal(title["text"], language_tag(title["language"]))
        yield from _node(this, BF.title, f"variant-title-{number}", BF.VariantTitle, text, BF.mainTitle)
    yield from _contributions(this, work.credits, work)
    yield from (Triple(this, BF.subject, NamedNode(subject.url)) for subject in work.subjects)
    yield from (
        Triple(this, BF.hasExpression, NamedNode(Expression.url_of(pk))) for pk in work.expression_ids
    )
    for each in work.relations:
        target = NamedNode(each.target_url or Work.url_of(each.target_id or 0))
        yield Triple(this, _RELATIONS.get(each.type, BF.relatedTo), target)


def _work(this: NamedNode, expression: ExpressionView, work: WorkView) -> Iterator[Triple]:
    yield Triple(this, RDF.type, BF.Work)
    yield Triple(this, BF.expressionOf, NamedNode(Work.url_of(work.id)))
    yield from _title(this, expression.title or work.title)
    yield from _contributions(this, [*work.credits, *expression.credits], work)
    yield from (Triple(this, BF.subject, NamedNode(subject.url)) for subject in work.subjects)
    for book in expression.books:
        yield Triple(this, BF.hasInstance, NamedNode(book.url))
        yield Triple(NamedNode(book.url), BF.instanceOf, this)
    for each in expression.relations:
        yield Triple(this, _RELATIONS[each.type], NamedNode(Expression.url_of(each.target_id or 0)))


def _instance(link: Manifestation, credits: list[CreditView]) -> Iterator[Triple]:
    this, ours = NamedNode(link.remote_url), NamedNode(link.url)
    yield Triple(this, RDF.type, BF.Instance)
    triples = [*_title(ours, link.title), *_contributions(ours, credits)]
    for isbn in link.description.get("isbns", []):
        triples += _node(ours, BF.identifiedBy, f"isbn-{isbn}", BF.Isbn, Literal(isbn), RDF.value)
    # The parts are named under our URL, since the hub's is not ours to add fragments to.
    yield from (
        Triple(this, each.predicate, each.object) if each.subject == ours else each for each in triples
    )


def export() -> Iterator[bytes]:
    return turtle("bibframe", _named, _hub, _work, _instance, bf=BF.iri)
