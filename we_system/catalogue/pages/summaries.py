"""Works and relations as lists and graphs show them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from django.urls import reverse

from shared.services.links.models import Link
from we_system.catalogue.models import RemoteWork, Work
from we_system.catalogue.queries.loading import (
    BookView,
    ExpressionView,
    RelationView,
    WorkView,
    expressions_of,
    load_works,
)


@dataclass
class WorkSummary:
    work: WorkView
    expressions: list[ExpressionView]

    @property
    def kinds(self) -> list[str]:
        return list(dict.fromkeys(filter(None, (expression.kind for expression in self.expressions))))

    @property
    def books(self) -> list[BookView]:
        return list(dict.fromkeys(book for expression in self.expressions for book in expression.books))


def summaries(ids: Collection[int]) -> list[WorkSummary]:
    works = load_works(list(ids))
    expressions = expressions_of(works)
    return [WorkSummary(work, expressions[work.id]) for work in works]


@dataclass
class RelatedWork:
    type: str
    label: object
    url: str
    href: str
    title: str
    library: str = ""  # if it is not ours


def related_works(relations: Sequence[RelationView]) -> list[RelatedWork]:
    ours = Work.objects.only("title").in_bulk([each.target_id for each in relations if each.target_id])
    urls = [each.target_url for each in relations if each.target_url]
    theirs = {work.remote_url: str(work) for work in RemoteWork.objects.filter(remote_url__in=urls)}
    peers = list(Link.objects.filter(kind=Link.PEER)) if urls else []

    def related(relation: RelationView) -> RelatedWork:
        if relation.target_id:
            work = ours[relation.target_id]
            return RelatedWork(
                relation.type, relation.label, work.url, reverse("work", args=[work.pk]), work.title
            )
        url = relation.target_url
        library = next((str(peer) for peer in peers if peer.holds(url)), RemoteWork.host_of(url))
        return RelatedWork(relation.type, relation.label, url, url, theirs.get(url, url), library)

    return [related(relation) for relation in relations]
