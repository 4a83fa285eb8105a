"""A Work's books as a reader chooses among them, and the Works to go on to."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext_lazy as _

from shared.base.prepared_sql import Prepared
from shared.changes.version import kept_until_a_change
from shared.services.search.indexing import index_of
from shared.services.search.orders import in_order
from we_system.catalogue.models import Subject, Work, WorkCredit
from we_system.catalogue.pages.summaries import RelatedWork, WorkSummary
from we_system.catalogue.queries import volumes
from we_system.catalogue.queries.book_details import BookDetails, details_of
from we_system.catalogue.queries.loading import CreditView, ExpressionView, WorkView, load_works

BOOKS_AT_FIRST, WORKS_SUGGESTED = 8, 6
_CANDIDATES = 150  # of an author's or a subject's Works, so that the page's cost does not grow with them
_HEADINGS = {
    "part_of": _("Part of"),
    "contained_in": _("Part of"),
    "has_part": _("Parts"),
    "contains": _("Parts"),
    "follows": _("Comes after"),
    "precedes": _("Sequels"),
    "transformation_of": _("Based on"),
    "transformed_into": _("Adaptations"),
    "inspired_by": _("Inspired by"),
    "inspiration_for": _("Works that it inspired"),
    "accompanies": _("Goes with"),
    "accompanied_by": _("Goes with"),
    "same_as": _("In other libraries"),
}


@dataclass
class Choice:
    book: BookDetails
    version: str  # of its text, such as the orthography
    volume: int  # its place among the volumes, or 0 if it has the whole


@dataclass
class Translation:
    """The books in one language by the same translators, or with none."""

    translators: list[CreditView]
    expressions: list[ExpressionView] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)

    @property
    def others(self) -> list[CreditView]:
        credits = (credit for each in self.expressions for credit in each.credits)
        return list(dict.fromkeys(credit for credit in credits if credit not in self.translators))


def _in_order(choices: list[Choice]) -> list[Choice]:
    """The newest first, with each publisher's set of volumes together and in order."""
    newest: dict[str, int] = {}
    for each in choices:
        if each.volume:
            newest[each.book.publisher] = max(each.book.year, newest.get(each.book.publisher, 0))

    def place(each: Choice) -> tuple[Any, ...]:
        if each.volume:
            return -newest[each.book.publisher], each.book.publisher, each.volume, -each.book.year
        return -each.book.year, "", 0, 0

    return sorted(choices, key=place)


def by_language(summary: WorkSummary) -> list[tuple[str, list[Translation]]]:
    """By language and content type, the representative Expression's first, and then by translator."""
    numbered = [(n, each) for n, part in enumerate([summary, *summary.volumes]) for each in part.expressions]
    numbered.sort(key=lambda pair: pair[1].id != summary.work.representative_expression_id)
    languages = list(dict.fromkeys(each.language for _n, each in numbered))
    numbered.sort(
        key=lambda pair: (
            languages.index(pair[1].language),
            pair[1].content_type != "text",
            pair[1].content_type,
        )
    )
    details = details_of(book.id for book in summary.books)
    groups: dict[str, dict[tuple[int, ...], Translation]] = {}
    for volume, expression in numbered:
        translators = [credit for credit in expression.credits if credit.role == "translator"]
        key = tuple(sorted(credit.agent_id for credit in translators))
        group = groups.setdefault(expression.telling_kind, {}).setdefault(key, Translation(translators))
        group.expressions.append(expression)
        new = {book.id for book in expression.books} - {each.book.id for each in group.choices}
        group.choices += [
            Choice(details[pk], expression.version, volume) for pk in sorted(new & details.keys())
        ]
    for group in (each for of_kind in groups.values() for each in of_kind.values()):
        group.choices = _in_order(group.choices)
    return [(kind, list(of_kind.values())) for kind, of_kind in groups.items()]


def under_headings(
    related: Sequence[RelatedWork], volume_ids: Iterable[int]
) -> list[tuple[object, list[RelatedWork]]]:
    if not related:
        return []
    volume_urls = set(map(Work.url_of, volume_ids))
    groups: dict[object, list[RelatedWork]] = {_("Volumes"): []} | {
        heading: [] for heading in _HEADINGS.values()
    }
    for each in related:
        groups[_("Volumes") if each.url in volume_urls else _HEADINGS[each.type]].append(each)
    return [(heading, works) for heading, works in groups.items() if works]


def _active_works(rows: Any) -> Any:
    return rows.filter(work__status=Work.ACTIVE).order_by().values_list("work_id")[:_CANDIDATES]


_by_agents = Prepared(lambda ids: _active_works(WorkCredit.objects.filter(agent__in=ids)))
_on_themata = Prepared(lambda ids: _active_works(Subject.objects.filter(thema__in=ids)))


@kept_until_a_change
def _most_held_first(works_of: Prepared, *ids: int) -> list[int]:
    return in_order(index_of(Work), {pk for (pk,) in works_of(ids)})


@kept_until_a_change
def _first_that_are_no_volumes(*ids: int) -> tuple[WorkView, ...]:
    works = load_works(ids)
    of_a_whole = volumes.wholes_of(works)
    return tuple(work for work in works if work.id not in of_a_whole)[:WORKS_SUGGESTED]


def _most_held(works_of: Prepared, ids: list[int], unwanted: set[int]) -> tuple[WorkView, ...]:
    candidates = [pk for pk in _most_held_first(works_of, *ids) if pk not in unwanted] if ids else []
    return _first_that_are_no_volumes(*candidates[: 2 * WORKS_SUGGESTED]) if candidates else ()


def to_go_on_to(work: WorkView) -> dict[str, tuple[WorkView, ...]]:
    """More by its first creator, and on its first subject. They come from the database, so Solr may be down."""
    shown = {work.id, *(each.target_id for each in work.relations if each.target_id)}
    by_author = _most_held(_by_agents, [each.agent_id for each in work.credits[:1]], shown)
    shown |= {each.id for each in by_author}
    themata = [each.thema_id for each in work.subjects[:3]]
    return {"by_author": by_author, "on_subject": _most_held(_on_themata, themata, shown)}
