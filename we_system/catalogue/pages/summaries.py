"""Works and relations as lists and graphs show them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from shared.services.links.models import Link
from shared.services.search import orders
from shared.services.search.indexing import index_of
from we_system.catalogue.models import RemoteWork, Work
from we_system.catalogue.queries.book_details import details_of
from we_system.catalogue.queries.loading import (
    BookView,
    ExpressionView,
    RelationView,
    WorkView,
    expressions_of,
    load_works,
)
from we_system.catalogue.queries.same_books import book_counts
from we_system.catalogue.queries.sets import VolumeSet, divided, divisions
from we_system.catalogue.queries.titles import DisplayTitle, display_title, titles_by_id
from we_system.catalogue.queries.volumes import volumes_of

_BOOKS_TRIED_FOR_A_COVER = 3
SORT_LABELS: dict[str, object] = {
    orders.RANK: _("Best match first"),
    orders.TITLE: _("By title"),
    orders.OLDEST: _("Oldest first"),
    orders.NEWEST: _("Newest first"),
}


@dataclass
class WorkSummary:
    """A Work with its Expressions and volumes, as a list shows it."""

    work: WorkView
    expressions: list[ExpressionView]
    volumes: list["WorkSummary"] = field(default_factory=list)  # of all its sets
    sets: list[VolumeSet] = field(default_factory=list)
    year: int | None = None  # in a list that is sorted by it
    cover_url: str = ""
    book_count: int = 0  # in which a book that several sources hold counts once

    @property
    def title(self) -> DisplayTitle:
        return display_title(self.work, ((each.title, each.language) for each in self.expressions))

    @property
    def _with_its_volumes(self) -> list[ExpressionView]:
        return [*self.expressions, *(each for volume in self.volumes for each in volume.expressions)]

    @property
    def is_divided_in_one_way(self) -> bool:
        """Says whether the Work has one division only. Only then does the number of its volumes mean anything."""
        return len(divisions(self.sets)) == 1

    @property
    def kinds(self) -> list[str]:
        return list(dict.fromkeys(filter(None, (each.telling_kind for each in self._with_its_volumes))))

    @property
    def books(self) -> list[BookView]:
        return list(dict.fromkeys(book for expression in self._with_its_volumes for book in expression.books))


def summaries(ids: Collection[int], with_years: str = "") -> list[WorkSummary]:
    """`with_years` is the order of the list."""
    works = load_works(list(ids))
    volume_ids = volumes_of(works)
    loaded = [*works, *load_works({pk for each in volume_ids.values() for pk in each} - set(ids))]
    expressions = expressions_of(loaded)
    found = {work.id: WorkSummary(work, expressions[work.id]) for work in loaded}
    for pk, of_whole in volume_ids.items():
        found[pk].volumes = [found[each] for each in of_whole if each in found]
    of_wholes = {pk: [each.work for each in found[pk].volumes] for pk in volume_ids}
    for pk, sets in divided(of_wholes, expressions).items():
        found[pk].sets = sets
    for pk, year in (
        orders.values(index_of(Work), found, "year") if with_years in (orders.OLDEST, orders.NEWEST) else ()
    ):
        found[pk].year = year
    listed = [found[work.id] for work in works]
    for pk, count in book_counts({each.work.id: [book.id for book in each.books] for each in listed}).items():
        found[pk].book_count = count
    if settings.COVER_URL:
        _add_covers(listed)
    return listed


def _add_covers(listed: list[WorkSummary]) -> None:
    candidates = {
        each.work.id: [book.id for book in each.books[:_BOOKS_TRIED_FOR_A_COVER]] for each in listed
    }
    details = details_of({pk for ids in candidates.values() for pk in ids})
    for each in listed:
        each.cover_url = next(
            filter(None, (details[pk].cover_url for pk in candidates[each.work.id] if pk in details)), ""
        )


@dataclass
class RelatedWork:
    """A Work that another is related to, here or in another library."""

    type: str
    label: object
    url: str
    href: str
    title: str
    library: str = ""  # if it is not ours


def related_works(relations: Sequence[RelationView]) -> list[RelatedWork]:
    ours = titles_by_id(each.target_id for each in relations if each.target_id)
    urls = [each.target_url for each in relations if each.target_url]
    remote = RemoteWork.objects.filter(remote_url__in=urls) if urls else ()
    theirs = {work.remote_url: work.state.get("title") for work in remote}
    peers = Link.of_kind(Link.PEER) if urls else []

    def related(relation: RelationView) -> RelatedWork:
        if pk := relation.target_id:
            return RelatedWork(
                relation.type, relation.label, Work.url_of(pk), reverse("work", args=[pk]), ours[pk]
            )
        url = relation.target_url
        library = next((str(peer) for peer in peers if peer.holds(url)), RemoteWork.host_of(url))
        return RelatedWork(
            relation.type, relation.label, url, url, theirs.get(url) or str(_("Their Work")), library
        )

    return [related(relation) for relation in relations]
