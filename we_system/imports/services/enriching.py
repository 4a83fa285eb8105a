"""The Work of each record in a library's own export."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from django.utils.translation import gettext as _

from shared.base.database import batches, values_among
from shared.base.errors import InputError
from shared.biblio.files.batch import read_files
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.records.record import Record
from shared.biblio.urls.canonical import url_key
from shared.changes.undo import through_merges
from we_system.catalogue.models import ListingKey, Manifestation, Source, Work, WorkRelation
from we_system.catalogue.models.relation_types import HAS_PART
from we_system.catalogue.queries import sql
from we_system.imports.queries import history
from we_system.imports.services.reading.book_urls import BookUrls
from we_system.imports.services.reading.books import numbers_of
from we_system.imports.services.reading.likeness import description_key, is_plainly_another

OnProblem = Callable[[str], None]


def source_named(name: str | None) -> Source:
    """Finds a source. With no name, that is the source of files that were given none, or else the only one."""
    sources = {each.name: each for each in Source.objects.order_by("pk")}
    if name is None and len(sources) < 2:
        return next(iter(sources.values()), Source())
    if (name or "").strip() not in sources:
        message = _("Give --source the name that the file was imported under: %(names)s")
        raise InputError(message % {"names": ", ".join(map(repr, sources)) or "—"}, field="source")
    return sources[(name or "").strip()]


class _Books:
    """Finds records' Manifestations as an import would: by URL, by number, or by the whole description."""

    def __init__(self, source: Source) -> None:
        self._listed = ListingKey.objects.filter(listing__source_id=source.pk or 0, listing__replaced_by=None)
        self._book_urls, self._survivor = BookUrls(None, ""), through_merges()

    def _url_keys(self, record: Record) -> list[str]:
        try:
            return list(map(url_key, self._book_urls.at_hubs(record)))
        except InputError:
            return []

    def of(self, records: Sequence[Record]) -> list[int]:
        urls = list(map(self._url_keys, records))
        keys = [
            [*reversed(numbers_of(each).keys()), ListingKey.of(description_key(each))] for each in records
        ]
        at_url = {key: {pk} for key, (pk, _status) in sql.holders_of(set().union(*urls)).items()}
        listed = defaultdict(set)
        for key, pk in values_among(
            self._listed, "key", set().union(*keys), "key", "listing__manifestation_id"
        ):
            listed[key].add(self._survivor(Manifestation, pk) or pk)
        books = sql.described_books(set().union(*at_url.values(), *listed.values()))

        def fits(pk: int, record: Record) -> bool:
            """A number may since have passed to another book."""
            is_a_text = bool(record.manifestation_title or record.manifestation_id)
            return is_a_text or not is_plainly_another(Record.from_stored(books[pk].description), record)

        def book(record: Record, url_keys: list[str], own_keys: list[int]) -> int:
            stated = (pk for key in url_keys if record.url for pk in at_url.get(key, ()) if pk in books)
            groups = [*(listed[key] for key in own_keys), *(at_url.get(key, set()) for key in url_keys)]
            fitting = ([pk for pk in group if pk in books and fits(pk, record)] for group in groups)
            return next(stated, 0) or next((group[0] for group in fitting if len(group) == 1), 0)

        return list(map(book, records, urls, keys))


def _works(records: Sequence[Record], book_ids: list[int]) -> Iterator[int]:
    """That which the book as a whole carries. An import puts it first. A row for one text gets that text's."""
    contents = {
        pk: list(dict.fromkeys(work for _x, work in pairs))
        for pk, pairs in sql.contents(set(book_ids)).items()
    }
    several = [pk for pk in contents if len(contents[pk]) > 1]
    holding = WorkRelation.objects.filter(type=HAS_PART)
    parts, texts = defaultdict(set), defaultdict(list)
    for whole, part in values_among(
        holding, "work_id", {w for pk in several for w in contents[pk]}, "work_id", "target_id"
    ):
        parts[whole].add(part)
    survivor = through_merges()
    for former in history.stored_texts("manifestation_id", several):
        texts[survivor(Manifestation, former.manifestation_id), former.key].append(former)
    for record, pk in zip(records, book_ids, strict=True):
        works = contents.get(pk, [])
        whole = [work for work in works if set(works) - {work} <= parts[work]]
        # A record's own Work is written before those that it contains.
        own = [each.work_id for each in texts[pk, history.text_key(record)] if each.work_id in works]
        yield next(iter(whole + own + works), 0)


def work_urls(path: Path, source: Source, reading: ReadOptions, on_problem: OnProblem) -> dict[str, str]:
    """Gives the Work URLs by each record's place in the file."""
    books, found = _Books(source), {}
    for records in batches(read_files([path], on_problem, reading)):
        book_ids = books.of(records)
        for record, book_id, work_id in zip(records, book_ids, _works(records, book_ids), strict=True):
            if work_id:
                found[record.place] = Work.url_of(work_id)
            elif book_id:
                on_problem(_("%(place)s: no Work is recorded for its book") % {"place": record.place})
            else:
                on_problem(
                    _("%(place)s: its book is not in the catalogue. Import the file first")
                    % {"place": record.place}
                )
    return found
