"""The first pass of an import: every record is read, and sorted under its book. Nothing is written."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.biblio.files.batch import read_files
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.records.record import WEEDED, Record
from shared.changes.jobs import Progress
from we_system.imports.services.own_columns import OwnColumns
from we_system.imports.services.reading.book_urls import BookUrls
from we_system.imports.services.reading.books import Rows, numbers_of
from we_system.imports.services.reading.likeness import description_key, is_plainly_another
from we_system.imports.services.reading.spool import Spool

_DIGESTS = 2**62
_FEW_ROWS = 8


class FileContents:
    """The books of some files, in the order in which they first appear."""

    def __init__(self, book_urls: BookUrls, spool: Spool) -> None:
        self.books: list[Rows] = []
        self.deleted: list[Record] = []
        self.unread_keys: set[int] = set()  # of records that are in the file, but too bad to import
        self.branches: set[str] = set()
        self.record_count = 0
        self._book_urls, self._spool = book_urls, spool
        # With another OPAC address, every book has changed.
        self._first_digest = int.from_bytes(book_urls.opac_template.encode()) % (_DIGESTS - 1) + 1
        self._by_key: dict[int, Rows] = {}

    def read(self, paths: Sequence[Path], reading: ReadOptions, progress: Progress) -> None:
        progress.step("reading")
        own = OwnColumns()
        reading = replace(own.offered(reading), with_deleted=True, on_refused=self._note_unread)
        for record in read_files(paths, progress.problem, reading):
            progress.advance(1)
            if record.attributes:
                own.check(record, progress.problem)
            try:
                (self._remove if record.is_deleted else self._add)(record)
                self.record_count += 1
            except InputError as error:
                progress.problem(f"{record.place}: {error}")
                self._note_unread(record)
        self.books = [rows for rows in self.books if rows.offsets]
        self._by_key = {}

    def _note_unread(self, record: Record) -> None:
        self.unread_keys.update(numbers_of(record).keys())

    def _add(self, record: Record) -> None:
        if gone := record.gone_copy_ids:
            record.gone_copy_ids = []
            self.deleted.append(replace(record, id="", copy_ids=gone, is_deleted=True, absence=WEEDED))
        if unnumbered := record.gone_copies:
            record.gone_copies = []
            weeded = replace(record, id="", copy_ids=[], copies=unnumbered, is_deleted=True, absence=WEEDED)
            self.deleted.append(weeded)
        for copy in record.copies:
            self.branches.add(copy.branch)
        urls = self._book_urls.at_hubs(record)
        keys = [hash(url.partition("://")[2]) for url in urls]
        if record.manifestation_id and not urls:
            keys.append(hash(("bib", record.manifestation_id)))
        rows = self._found(keys)
        if rows and not (record.url or record.manifestation_id):
            self._require_same_book(record, rows)
        if record.bib_id and not record.manifestation_id:
            keys.append(hash(("bib", record.bib_id)))
            rows = rows or self._with_its_bib_id(record, keys[-1])
        elif not keys:
            keys = [hash(description_key(record))]
            rows = self._found(keys)
            keys += [hash(("copy", number)) for number in numbers_of(record).copy_ids]
            if (holder := self._found(keys[1:])) and holder is not rows:
                raise self._same_id(holder)
        offset, digest = self._spool.put(record, urls)
        if rows is None:
            self.books.append(rows := Rows((), self._first_digest))
        if isinstance(rows.offsets, list):
            rows.offsets.append(offset)
        else:  # a tuple is half the size of a list, and most books have one row
            rows.offsets = (tuple if len(rows.offsets) < _FEW_ROWS else list)((*rows.offsets, offset))
        rows.digest = (rows.digest + digest) % _DIGESTS
        for key in keys:
            self._by_key.setdefault(key, rows)

    def _found(self, keys: list[int]) -> Rows | None:
        for key in keys:
            if rows := self._by_key.get(key):
                return rows
        return None

    def _with_its_bib_id(self, record: Record, key: int) -> Rows | None:
        rows = self._by_key.get(key)
        if rows and rows.offsets and is_plainly_another(self._first_of(rows), record):
            if record.url:
                return None
            raise self._same_id(rows)
        return rows

    def _require_same_book(self, record: Record, rows: Rows) -> None:
        """Refuses a different book among rows that met only because a stub's URL is made from their id."""
        if rows.offsets:
            first = self._first_of(rows)
            is_a_copy = record.bib_id and not is_plainly_another(first, record)
            if not is_a_copy and description_key(first) != description_key(record):
                raise self._same_id(rows)

    def _remove(self, record: Record) -> None:
        """A file of updates may delete a record that it gave earlier."""
        rows = self._by_key.get(hash(("bib", record.bib_id)))
        if rows and record.absence != WEEDED:  # a weeded copy takes no other row with it
            rows.offsets, rows.digest = (), self._first_digest
        self.deleted.append(record)

    def _first_of(self, rows: Rows) -> Record:
        return self._spool.get(rows.offsets[0]).record

    def _same_id(self, rows: Rows) -> InputError:
        message = _(
            "left out, because %(other)s has the same id. "
            "If they come from different systems, import each as a source of its own"
        )
        return InputError(message % {"other": self._first_of(rows).place})
