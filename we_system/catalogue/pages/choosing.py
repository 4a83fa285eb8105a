"""A Work's books as a reader chooses among them, and the Works to go on to."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from shared.biblio.grouping.call_numbers import classes_meant
from shared.changes.version import cached_until_a_change
from shared.services.search.indexing import index_of
from shared.services.search.orders import in_order
from we_system.catalogue.models import Work, WorkCredit
from we_system.catalogue.models.relation_types import HAS_PART, PART_OF
from we_system.catalogue.pages.series import Neighbour, places_in_series
from we_system.catalogue.pages.summaries import RelatedWork, WorkSummary
from we_system.catalogue.queries import subjects, volumes
from we_system.catalogue.queries.book_details import BookDetails, shown_once
from we_system.catalogue.queries.loading import CreditView, ExpressionView, WorkView, load_works
from we_system.catalogue.queries.sets import VolumeSet, divisions, set_of_book, sets_of
from we_system.catalogue.queries.titles import DisplayTitle, display_titles

BOOKS_AT_FIRST, WORKS_SUGGESTED = 8, 6
_CANDIDATES = 150  # of an author's Works, so that the page's cost does not grow with them
_SUBJECTS_COMPARED = 6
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
_OF_OMNIBUSES = {HAS_PART: _("Volumes in this omnibus"), PART_OF: _("Also in an omnibus")}


@dataclass
class Choice:
    """One book that a reader can choose."""

    book: BookDetails
    version: str  # of its text, such as the orthography


@dataclass
class Translation:
    """The books in one language by the same translators, or with none. Each set of volumes is one of its own."""

    translators: list[CreditView]
    expressions: list[ExpressionView] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    of_volumes: VolumeSet | None = None

    @property
    def others(self) -> list[CreditView]:
        credits = (credit for each in self.expressions for credit in each.credits)
        return list(dict.fromkeys(credit for credit in credits if credit not in self.translators))


class Heading(NamedTuple):
    """The related Works that stand under one heading."""

    label: object
    works: list[RelatedWork]
    sets: Sequence[VolumeSet] = ()  # that its Works are the volumes of, if the whole has others too


class OtherVolumes(NamedTuple):
    """The set that a volume belongs to, with the volumes before and after it."""

    whole_id: int
    title: str
    works: list[WorkView]
    previous: Neighbour | None
    next: Neighbour | None


def _of_the_whole(summary: WorkSummary, details: dict[int, BookDetails]) -> list[Translation]:
    groups: dict[tuple[str, frozenset[CreditView]], Translation] = {}
    for expression in summary.expressions:
        translators = [credit for credit in expression.credits if credit.role == "translator"]
        group = groups.setdefault((expression.telling_kind, frozenset(translators)), Translation(translators))
        group.expressions.append(expression)
        new = {book.id for book in expression.books} - {each.book.id for each in group.choices}
        group.choices += [Choice(details[pk], expression.version) for pk in sorted(new & details.keys())]
        group.choices.sort(key=lambda each: -each.book.year)
    return list(groups.values())


def _of_a_set(volume_set: VolumeSet, details: dict[int, BookDetails]) -> Translation:
    expressions = {each.expression.id: each.expression for each in volume_set.volumes if each.expression}
    choices = {
        each.book.id: Choice(details[each.book.id], each.expression.version)
        for each in volume_set.volumes
        if each.book and each.expression and each.book.id in details
    }
    return Translation(volume_set.translators, list(expressions.values()), list(choices.values()), volume_set)


def _each_book_once(groups: list[Translation]) -> list[Translation]:
    """A book that several sources describe stands where its fullest record does. A group left with none goes."""
    homes: dict[int, list[Translation]] = defaultdict(list)
    for group in groups:
        own = {book.id for each in group.expressions for book in each.books}
        for pk in own.intersection(each.book.id for each in group.choices):
            homes[pk].append(group)
    kept = []
    for group in groups:
        choices = {each.book.id: each for each in group.choices}
        elsewhere = [pk for pk in choices if homes[pk] and not any(each is group for each in homes[pk])]
        group.choices = [each for pk, each in choices.items() if pk not in elsewhere]
        if group.choices or not elsewhere:
            kept.append(group)
        else:
            home = homes[elsewhere[0]][0]
            home.expressions += [each for each in group.expressions if each not in home.expressions]
    return kept


def by_language(summary: WorkSummary, own_library: str = "") -> list[tuple[str, list[Translation]]]:
    """Groups by language and content type, then by translator and set.

    What the reader's own library holds comes first, and then the representative Expression.
    """
    details = shown_once((book.id for book in summary.books), own_library)
    representative = summary.work.representative_expression_id
    groups = [*_of_the_whole(summary, details), *(_of_a_set(each, details) for each in summary.sets)]
    groups = _each_book_once([group for group in groups if group.expressions])
    groups.sort(key=lambda group: all(each.id != representative for each in group.expressions))
    languages = list(dict.fromkeys(group.expressions[0].language for group in groups))

    def place(group: Translation) -> tuple[int, bool, str]:
        first = group.expressions[0]
        return languages.index(first.language), first.content_type != "text", first.content_type

    groups.sort(key=place)
    groups.sort(key=lambda group: not any(each.book.is_held_by(own_library) for each in group.choices))
    by_kind: dict[str, list[Translation]] = {}
    for group in groups:
        if not group.of_volumes:
            group.choices.sort(key=lambda each: not each.book.is_held_by(own_library))
        by_kind.setdefault(group.expressions[0].telling_kind, []).append(group)
    return list(by_kind.items())


def credited_in_every_book(groups: list[tuple[str, list[Translation]]]) -> list[CreditView]:
    """Gives those who can be named beside the creators, as a picture book's only illustrator can."""
    books = [each.book for _kind, of_kind in groups for group in of_kind for each in group.choices]
    return [
        credit
        for book in books[:1]
        for credit in book.credits
        if all(credit in each.credits for each in books)
    ]


def under_headings(related: Sequence[RelatedWork], summary: WorkSummary) -> list[Heading]:
    """Gives the volumes first, set by set, and then the other related Works."""
    pk, ways = summary.work.id, divisions(summary.sets)
    parts = [
        *volumes.related([summary.work], HAS_PART),
        *(each[::-1] for each in volumes.related([summary.work], PART_OF)),
    ]
    in_omnibuses = {
        Work.url_of(part if holder == pk else holder) for holder, part in volumes.in_omnibuses(parts)
    }
    headings, shown = [], set()
    for sets in ways:
        urls = {Work.url_of(work.id) for each in sets for work in each.works}
        works = [each for each in related if each.type == HAS_PART and each.url in urls]
        headings.append(Heading(_("Volumes"), works, sets if len(ways) > 1 else ()))
        shown |= urls
    groups: dict[object, list[RelatedWork]] = {
        heading: [] for heading in (*_HEADINGS.values(), *_OF_OMNIBUSES.values())
    }
    for each in related:
        if each.type != HAS_PART or each.url not in shown:
            is_of_omnibus = each.url in in_omnibuses and each.type in _OF_OMNIBUSES
            groups[(_OF_OMNIBUSES if is_of_omnibus else _HEADINGS)[each.type]].append(each)
    return headings + [Heading(label, works) for label, works in groups.items() if works]


def other_volumes(work: WorkView, book_id: int = 0) -> OtherVolumes | None:
    """Gives the set that a volume is in: that of the book, or else the first one that has the volume."""
    for whole in load_works(list(volumes.wholes_of([work]).values())):
        sets = sets_of([whole]).get(whole.id, [])
        own = [each for one in sets for each in one.volumes if each.work.id == work.id]
        book_id = book_id or next((each.book.id for each in own if each.book), 0)
        works = list({each.work.id: each.work for each in set_of_book(sets, book_id)}.values())
        if work.id in (ids := [each.id for each in works]) and len(works) > 1:
            steps = [None, *(Neighbour(each.id, "", each.title) for each in works), None]
            return OtherVolumes(
                whole.id, whole.title, works, steps[ids.index(work.id)], steps[ids.index(work.id) + 2]
            )
    return None


def what_to_choose_from(summary: WorkSummary, book_id: int = 0, own_library: str = "") -> dict[str, Any]:
    """Gives what the page of a Work, and that of one of its books, both show."""
    groups = by_language(summary, own_library)
    books = (each.book for _kind, of_kind in groups for group in of_kind for each in group.choices)
    classes = {subject.term for subject in summary.work.subjects}
    numbers = dict.fromkeys(
        number for book in books for number in book.class_numbers if number not in classes
    )
    return {
        "work": summary.work,
        "title": summary.title,
        "groups": groups,
        "own_library": own_library,
        "at_first": f":{BOOKS_AT_FIRST}",
        "the_rest": f"{BOOKS_AT_FIRST}:",
        "in_series": places_in_series(summary),
        "other_volumes": other_volumes(summary.work, book_id),
        "built_numbers": [number for number in numbers if not classes.isdisjoint(classes_meant(number))],
    }


@cached_until_a_change
def _most_held_first(agent_id: int) -> list[int]:
    credits = WorkCredit.objects.filter(work__status=Work.ACTIVE, agent=agent_id).order_by()
    return in_order(index_of(Work), set(credits.values_list("work_id", flat=True)[:_CANDIDATES]))


@cached_until_a_change
def _most_alike_first(*thema_ids: int) -> list[int]:
    scores = subjects.most_alike(thema_ids)
    return sorted(in_order(index_of(Work), scores), key=lambda pk: -scores[pk])


@cached_until_a_change
def _first_that_are_no_volumes(*ids: int) -> tuple[WorkView, ...]:
    works = load_works(ids)
    of_a_whole = volumes.wholes_of(works)
    return tuple(work for work in works if work.id not in of_a_whole)[:WORKS_SUGGESTED]


def _first(ids: list[int], unwanted: set[int]) -> list[tuple[WorkView, DisplayTitle]]:
    candidates = [pk for pk in ids if pk not in unwanted]
    works = _first_that_are_no_volumes(*candidates[: 2 * WORKS_SUGGESTED]) if candidates else ()
    titles = display_titles(works)
    return [(work, titles[work.id]) for work in works]


def to_go_on_to(work: WorkView) -> dict[str, list[tuple[WorkView, DisplayTitle]]]:
    """More by its first creator, and on its subjects. They come from the database, so Solr may be down."""
    shown = {work.id, *(each.target_id for each in work.relations if each.target_id)}
    by_author = _first(_most_held_first(work.credits[0].agent_id) if work.credits else [], shown)
    shown |= {each.id for each, _title in by_author}
    themata = [each.thema_id for each in work.subjects[:_SUBJECTS_COMPARED]]
    return {
        "by_author": by_author,
        "on_subject": _first(_most_alike_first(*themata) if themata else [], shown),
    }
