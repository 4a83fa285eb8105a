"""What each entity is found by."""

from collections.abc import Collection, Iterator
from typing import Any

from django.db.models import Exists, OuterRef

from shared.base import text
from shared.base.database import values_among
from shared.biblio.records.dates import year_of
from shared.biblio.records.series import bare_name, place_of
from shared.changes.attributes.declared import Described
from shared.changes.models import Revision
from shared.services.search.documents import Document
from shared.services.search.sounds import reading_of
from we_system.catalogue.models import Agent, Expression, Manifestation, ThemaLink, Work
from we_system.catalogue.models.relation_types import CONTAINED_IN, CONTAINS, HAS_PART, PART_OF
from we_system.catalogue.queries import facets, record_details, series, sql, subjects, volumes
from we_system.catalogue.queries.copies import holder_names
from we_system.catalogue.queries.listings_sql import held_listings
from we_system.catalogue.queries.loading import View, WorkView, book_credits, expressions_of, load, load_works

VOLUME = "is:volume"  # the keyword of a Work that a reader finds through its whole
IN_NO_BOOK = "is:in-no-book"  # of a Work that had books, and has none left
_PARTS_AND_WHOLES = (HAS_PART, PART_OF, CONTAINS, CONTAINED_IN)
_SEARCHED = {model: model.declared.having("searched") for model in (Work, Expression)}


def _names(view: View) -> list[str]:
    return [each for name in view.names() for each in (name["text"], name["reading"]) if each]


def _texts(view: View, attributes: list[Any]) -> list[str]:
    return [each.shown(item).text for each in attributes for item in each.items(getattr(view, each.name))]


def of_named(model: type[Described], ids: Collection[int]) -> Iterator[Document]:
    searched = model.declared.having("searched")
    for view in load(model, ids):
        name = view.names()[0]
        filed_as = name["reading"] or reading_of(name["text"])
        yield Document(view.id, _names(view), _texts(view, searched), sort_title=filed_as)


def of_manifestations(ids: Collection[int]) -> Iterator[Document]:
    links = values_among(Manifestation.objects.active(), "pk", ids, "pk", "title", "remote_url")
    return (Document(pk, [title], [url.rpartition("/")[2]]) for pk, title, url in links)


class _Parts:
    """The lists of one Work's document, as they are gathered."""

    def __init__(self) -> None:
        self.headings: list[str] = []
        self.details: list[str] = []
        self.numbers: list[str] = []
        self.series: list[str] = []
        self.keywords: list[str] = []
        self.agents: dict[int, None] = {}
        self.books: dict[int, None] = {}

    def add(self, view: Any) -> None:
        self.headings += _names(view)
        self.details += _texts(view, _SEARCHED[view.model])
        self.keywords += facets.keywords_of(view.model, view)
        self.agents |= dict.fromkeys(credit.agent_id for credit in view.credits)

    def add_series(self, membership: series.Membership) -> None:
        self.keywords.append(series.FACET.keyword(membership.key))
        self.series.append(membership.title)
        if membership.number:
            number = place_of(membership.number) or membership.number
            self.numbers += (f"{name} {number}" for name in (membership.title, bare_name(membership.title)))
            self.details.append(str(number))


def of_works(ids: Collection[int]) -> Iterator[Document]:
    """A whole is found by all that its volumes are."""
    works = load_works(ids)
    volume_ids, wholes = volumes.volumes_of(works), volumes.wholes_of(works)
    loaded = {work.id: work for work in works}
    loaded |= {
        work.id: work
        for work in load_works({pk for each in volume_ids.values() for pk in each} - loaded.keys())
    }
    expressions = expressions_of(loaded.values())
    thema_ids = {subject.thema_id for work in loaded.values() for subject in work.subjects}
    nomens = dict(values_among(ThemaLink.objects.all(), "pk", thema_ids, "pk", "nomens"))
    ancestors, memberships = subjects.ancestors_of(thema_ids), series.memberships(loaded)
    gathered = {work.id: _Parts() for work in works}
    for pk, parts in gathered.items():
        for work in (loaded[each] for each in (pk, *volume_ids.get(pk, ())) if each in loaded):
            parts.add(work)
            for expression in expressions[work.id]:
                parts.add(expression)
                parts.books |= dict.fromkeys(book.id for book in expression.books)
            for membership in memberships[work.id]:
                parts.add_series(membership)
            for subject in work.subjects:
                parts.keywords += map(subjects.keyword_under, [subject.url, *ancestors[subject.thema_id]])
                parts.details += [subject.term, subject.label, *nomens[subject.thema_id]]
                parts.keywords.append(f"subject:{subject.thema_id}")
        parts.keywords += [VOLUME] if pk in wholes else []
    books = sql.described_books({pk for each in gathered.values() for pk in each.books})
    credits, listings = book_credits(books), held_listings(books)
    for parts in gathered.values():
        for pk in parts.books.keys() & books.keys():
            parts.details += (each.text for each in record_details.texts_of(books[pk], listings[pk]))
            parts.keywords += map(facets.HELD_BY.keyword, sorted(holder_names(listings[pk])))
            parts.numbers += (each.text for each in record_details.numbers_in(books[pk], listings[pk]))
        parts.agents |= dict.fromkeys(credit.agent_id for pk in parts.books for credit in credits[pk])
    names = {
        view.id: _names(view)
        for view in load(Agent, {pk for each in gathered.values() for pk in each.agents})
    }
    for work in works:
        parts = gathered[work.id]
        parts.keywords += [IN_NO_BOOK] if not parts.books and _has_lost_its_books(work) else []
        credited = [name for pk in parts.agents for name in names.get(pk, [])]
        yield _document(work, parts, credited, [books[pk] for pk in parts.books if pk in books])


def _has_lost_its_books(work: WorkView) -> bool:
    """A change that gives a Work a book, or takes one away, logs both. A part may be had in its whole's books."""
    if any(each.type in _PARTS_AND_WHOLES for each in work.relations):
        return False
    of_a_book = Revision.objects.filter(change=OuterRef("change"), kind="manifestation")
    return Revision.objects.filter(Exists(of_a_book), kind="work", entity_id=work.id).exists()


def _is_all_of(book: sql.DescribedBook, work: WorkView) -> bool:
    """A book of which only one story is recorded still names that story among its contents."""
    contents = book.description.get("contents", ())
    return book.expression_count == 1 and all(
        text.key(each["title"]) != text.key(work.title) for each in contents
    )


def _document(work: WorkView, parts: _Parts, names: list[str], books: list[sql.DescribedBook]) -> Document:
    holders = list(parts.series)
    isbns: list[str] = []
    years = []
    for book in books:
        said = book.description
        titles = [
            book.title,
            said.get("title_reading", ""),
            said.get("uniform_title", ""),
            *said.get("variant_titles", ()),
        ]
        (parts.headings if _is_all_of(book, work) else holders).extend(titles)
        isbns += said.get("isbns", ())
        years.append(year_of(said.get("date", "")))
    return Document(
        work.id,
        parts.headings,
        keywords=parts.keywords + [f"agent:{pk}" for pk in parts.agents],
        details=parts.details,
        numbers=parts.numbers,
        names=names,
        holders=holders,
        codes=isbns,
        weight=len(books),
        sort_title=work.names()[0]["reading"] or reading_of(work.title),
        year=year_of(work.date) or min(filter(None, years), default=None),
    )
