from collections.abc import Callable, Iterable, Iterator

from pyoxigraph import NamedNode, RdfFormat, Triple

from shared.base.database import id_batches
from shared.base.rdf_terms import PREFIXES
from shared.services.rdf import dump
from we_system.catalogue.models import Agent, Manifestation, Work
from we_system.catalogue.queries.loading import ExpressionView, WorkView, expressions_of, load_works


def works_with_expressions() -> Iterator[list[tuple[WorkView, list[ExpressionView]]]]:
    for ids in id_batches(Work.objects.active()):
        works = load_works(ids)
        expressions = expressions_of(works)
        yield [(work, expressions[work.id]) for work in works]


def turtle(
    of_agent: Callable[[Agent], Iterable[Triple]],
    of_work: Callable[[WorkView], Iterable[Triple]],
    of_expression: Callable[[ExpressionView, WorkView], Iterable[Triple]],
    of_manifestation: Callable[[Manifestation], Iterable[Triple]],
    **prefixes: str,
) -> Iterator[bytes]:
    def batches() -> Iterator[Iterable[Triple]]:
        for ids in id_batches(Agent.objects.active()):
            yield [triple for agent in Agent.objects.filter(pk__in=ids) for triple in of_agent(agent)]
        for batch in works_with_expressions():
            yield [triple for work, _expressions in batch for triple in of_work(work)]
            yield [
                triple
                for work, expressions in batch
                for each in expressions
                for triple in of_expression(each, work)
            ]
        for ids in id_batches(Manifestation.objects.active()):
            yield [
                triple
                for link in Manifestation.objects.filter(pk__in=ids)
                for triple in of_manifestation(link)
            ]

    return dump.stream(batches(), RdfFormat.TURTLE, PREFIXES | prefixes)


def part(owner: NamedNode, name: str) -> NamedNode:
    """A name for what would be a blank node, which could not be streamed in batches."""
    return NamedNode(f"{owner.value}#{name}")
