"""Why a Work is among the results, where its title and its creators do not show that."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from shared.base import text
from shared.base.labels import Label
from shared.biblio.records.series import bare_name
from shared.services.search.numerals import respelt
from we_system.catalogue.models import ThemaLink
from we_system.catalogue.pages.summaries import WorkSummary
from we_system.catalogue.queries import record_details, sql
from we_system.catalogue.queries.listings_sql import held_listings
from we_system.catalogue.queries.loading import book_credits
from we_system.catalogue.queries.record_details import Detail

_MOST_SHOWN, _MOST_BOOKS, _AROUND = 2, 30, 24


class Match(NamedTuple):
    """The part of a record that a query matched, with the words around it."""

    label: Label
    text: str
    before: str = ""
    after: str = ""
    work_id: int = 0  # of a volume, to go straight to


def _plain(value: str) -> str:
    return text.key(respelt(value) or value)


def _holds(value: str, term: str) -> bool:
    return text.key(term) in text.key(value) or _plain(term) in _plain(value)


def _excerpt(detail: Detail, term: str) -> Match:
    """Folding drops punctuation and may change a text's length, so each letter's place is noted."""
    label, value = detail
    places = [at for at, character in enumerate(value) for _letter in text.key(character)]
    start = "".join(map(text.key, value)).find(wanted := text.key(term))
    if start < 0 or start + len(wanted) > len(places):
        return Match(label, value[: 2 * _AROUND])
    first, end = places[start], places[start + len(wanted) - 1] + 1
    before = "…" * (first > _AROUND) + value[max(first - _AROUND, 0) : first]
    return Match(
        label, value[first:end], before, value[end : end + _AROUND] + "…" * (len(value) > end + _AROUND)
    )


class _Records:
    """Holds what the books and the subjects of one page of results say."""

    def __init__(self, listed: Sequence[WorkSummary]) -> None:
        self.books = sql.described_books({book.id for each in listed for book in each.books[:_MOST_BOOKS]})
        self.listings, self.credits = held_listings(self.books), book_credits(self.books)
        thema_ids = [subject.thema_id for each in listed for subject in each.work.subjects]
        self.themata = ThemaLink.objects.only("nomens").in_bulk(thema_ids)

    def details(self, summary: WorkSummary) -> Iterator[Detail]:
        work, books = summary.work, [each.id for each in summary.books if each.id in self.books]
        for view in (work, *summary.expressions):
            yield from (Detail(_("Title"), name["text"]) for name in view.names())
            yield from (Detail(_(credit.role), credit.name) for credit in view.credits)
        for pk in books:
            yield Detail(_("Book"), self.books[pk].title)
            yield from (Detail(_(credit.role), credit.name) for credit in self.credits[pk])
            yield from record_details.texts_of(self.books[pk], self.listings[pk])
        for subject in work.subjects:
            names = (subject.label, *self.themata[subject.thema_id].nomens)
            yield from (Detail(record_details.SUBJECT, text.as_caption(name)) for name in names)
        yield Detail(record_details.NOTE, work.note)

    def numbers(self, summary: WorkSummary) -> Iterator[Detail]:
        for pk in (each.id for each in summary.books if each.id in self.books):
            yield from record_details.numbers_in(self.books[pk], self.listings[pk])


def _matches(summary: WorkSummary, terms: list[str], query: str, records: _Records) -> Iterator[Match]:
    for volume in (each.work for each in summary.volumes):
        if all(_holds(volume.title, term) for term in terms) and _plain(volume.title).endswith(
            _plain(terms[-1])
        ):
            yield Match(_("Volume"), volume.title, work_id=volume.id)
            return
    for label, number in records.numbers(summary):
        if text.key(number) == text.key(query):
            yield Match(label, number)
            return
    details = list(records.details(summary))
    while terms:
        term = terms.pop(0)
        if found := next((each for each in details if _holds(each.text, bare_name(term))), None):
            terms = [each for each in terms if not _holds(found.text, each)]
            yield _excerpt(found, term)


def matches_of(listed: Sequence[WorkSummary], query: str) -> dict[int, list[Match]]:
    """Gives, by Work, where the words matched that its line in the list does not show."""
    unexplained = {}
    for each in listed:
        shown = " ".join([*each.title[:2], *(credit.name for credit in each.work.credits)])
        unexplained[each.work.id] = [term for term in query.split() if not _holds(shown, term)]
    wanted = [each for each in listed if unexplained[each.work.id]]
    records = _Records(wanted)
    return {
        each.work.id: list(_matches(each, unexplained[each.work.id], query, records))[:_MOST_SHOWN]
        for each in wanted
    }
