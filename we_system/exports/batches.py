from collections.abc import Callable, Iterable, Iterator

from pyoxigraph import NamedNode, RdfFormat, Triple

from shared.base.database import id_batches
from shared.base.rdf_terms import PREFIXES
from shared.services.rdf import dump
from we_system.catalogue.models import Agent, Manifestation, OwnAttribute, Place, TimeSpan, Work
from we_system.catalogue.queries.loading import (
    CreditView,
    ExpressionView,
    View,
    WorkView,
    book_credits,
    expressions_of,
    load,
    load_works,
)
from we_system.catalogue.services.entity_types import ATTRIBUTE


def works_with_expressions() -> Iterator[list[tuple[WorkView, list[ExpressionView]]]]:
    for ids in id_batches(Work.objects.active()):
        works = load_works(ids)
        expressions = expressions_of(works)
        yield [(work, expressions[work.id]) for work in works]


def turtle(
    vocabulary: str,
    of_named: Callable[[NamedNode, View], Iterable[Triple]],
    of_work: Callable[[NamedNode, WorkView], Iterable[Triple]],
    of_expression: Callable[[NamedNode, ExpressionView, WorkView], Iterable[Triple]],
    of_manifestation: Callable[[Manifestation, list[CreditView]], Iterable[Triple]],
    **prefixes: str,
) -> Iterator[bytes]:
    """The functions give an entity's class, names and relationships. Its other attributes declare their terms."""

    def described(view: View, structure: Callable[..., Iterable[Triple]], *context: View) -> list[Triple]:
        this = NamedNode(view.model.url_of(view.id))
        return [*structure(this, view, *context), *view.model.declared.triples(this, view, vocabulary)]

    def batches() -> Iterator[Iterable[Triple]]:
        yield from map(ATTRIBUTE.triples, id_batches(OwnAttribute.objects.active()))
        for model in (Agent, Place, TimeSpan):
            for ids in id_batches(model.objects.active()):
                yield [triple for view in load(model, ids) for triple in described(view, of_named)]
        for batch in works_with_expressions():
            yield [triple for work, _expressions in batch for triple in described(work, of_work)]
            yield [
                triple
                for work, expressions in batch
                for each in expressions
                for triple in described(each, of_expression, work)
            ]
        for ids in id_batches(Manifestation.objects.active()):
            credits = book_credits(ids)
            yield [
                triple
                for link in Manifestation.objects.filter(pk__in=ids)
                for triple in of_manifestation(link, credits[link.pk])
            ]

    return dump.stream(batches(), RdfFormat.TURTLE, PREFIXES | prefixes)
