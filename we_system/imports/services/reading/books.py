"""A book as a file gives it: the rows of its copies and of its texts, taken together."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

from shared.base.sequences import distinct
from shared.biblio.grouping.aggregates import in_each_language, texts_of
from shared.biblio.grouping.profiles import expression_key
from shared.biblio.records.record import Content, Copy, Record
from we_system.catalogue.models import ListingKey
from we_system.imports.queries import history
from we_system.imports.services.reading.likeness import description_key
from we_system.imports.services.reading.spool import Spool

_MOST_HEADINGS = 3  # an anthology by more hands has no creator of its own


@dataclass(slots=True)
class Rows:
    """The places of a book's rows in the spool, which is all that memory holds of it while the files are read."""

    offsets: tuple[int, ...] | list[int]  # in the spool
    digest: int  # of those rows, in whatever order


class Entry(NamedTuple):
    """One Expression in one book."""

    record: Record  # in the Expression's one language
    text: Record  # what a parallel text's entries share
    key: int


class Numbers(NamedTuple):
    """A book's numbers in its source: those of its record, and those of its copies."""

    bib_ids: list[str]
    copy_ids: list[str]  # with any number of no stated kind

    @classmethod
    def sorted(cls, bib_ids: Iterable[str], copy_ids: Iterable[str]) -> "Numbers":
        return cls(sorted(set(bib_ids), key=_in_order), sorted(set(copy_ids), key=_in_order))

    @property
    def all(self) -> list[str]:
        return self.bib_ids + self.copy_ids

    def without(self, lost: Collection[str]) -> "Numbers":
        return Numbers(*([number for number in kind if number not in lost] for kind in self))

    def keys(self) -> list[int]:
        return [*map(ListingKey.of_bib, self.bib_ids), *map(ListingKey.of_copy, self.copy_ids)]

    def for_the_opac(self) -> list[str]:
        return self.bib_ids[:1] or self.copy_ids


def numbers_of(record: Record) -> Numbers:
    bib_ids = [number for number in (record.manifestation_id, record.bib_id) if number]
    is_another = record.id and record.id not in bib_ids and record.id not in record.copy_ids
    return Numbers(bib_ids, [record.id, *record.copy_ids] if is_another else record.copy_ids)


@dataclass(slots=True)
class Book:
    """One book of a file, made from all of its rows."""

    records: list[Record]  # one for each of its texts, without its copies
    description: Record
    urls: list[str]  # at hubs; the first is the one to link to
    stub_urls: list[str]  # those that were made from its numbers, where the file states none
    numbers: Numbers
    copies: list[Copy]
    place: str
    row_count: int

    @property
    def is_one_text(self) -> bool:
        """Says whether its one record stands for all of it, so that nothing of it can have come in another file."""
        (head, *others) = self.records
        return not others and not head.manifestation_title and head.manifestation_id in ("", head.id)

    @property
    def number(self) -> str:
        return next(iter(self.numbers.all), "")

    @property
    def title(self) -> str:
        return self.description.manifestation_title or self.description.full_title

    @property
    def identity(self) -> str:
        return f"{self.number}\n{description_key(self.description)}"

    def keep_call_number(self, call_number: str) -> None:
        """Has the book described by the call number of a copy that the file does not name."""
        for record in (self.description, *self.records) if call_number else ():
            record.call_number = call_number

    def entries(self) -> Iterator[Entry]:
        for record in self.records:
            key = history.text_key(record)
            for text in texts_of(record):
                yield from (Entry(expressed, text, key) for expressed in in_each_language(text))

    def description_key(self, *, with_isbns: bool = True) -> int:
        return ListingKey.of(description_key(self.description, with_isbns=with_isbns))


def book_of(rows: Rows, spool: Spool) -> Book:
    loaded = [spool.get(offset) for offset in rows.offsets]
    numbers = [numbers_of(row.record) for row in loaded]
    copies = _copies([row.record for row in loaded])
    texts: dict[object, Record] = {}
    # Whatever their order in the file, the same copy speaks for the others.
    is_copies = not any(row.record.manifestation_id or row.record.url for row in loaded)
    for record, _urls in sorted(loaded, key=lambda row: _in_order(row.record.id)) if is_copies else loaded:
        if record.id in record.copy_ids or not (record.url or record.manifestation_id or record.bib_id):
            record.id = ""
        record.copy_ids, record.copies = [], []
        if (first := texts.setdefault(_text_in_book(record) if len(loaded) > 1 else 0, record)) is not record:
            first.isbns = distinct(first.isbns + record.isbns)
            first.attributes = record.attributes | {
                name: cell for name, cell in first.attributes.items() if cell
            }
            first.subjects += [subject for subject in record.subjects if subject not in first.subjects]
    records = list(texts.values())
    stated = [url for record, urls in loaded for url in urls if record.url in urls]
    return Book(
        records,
        _description(records),
        list(dict.fromkeys(stated)),
        list(dict.fromkeys(url for _record, urls in loaded for url in urls if url not in stated)),
        Numbers.sorted(*(chain(*kind) for kind in zip(*numbers, strict=True))),
        copies,
        loaded[0].record.place,
        len(loaded),
    )


def _copies(rows: list[Record]) -> list[Copy]:
    """Each row is a copy, unless the rows are the texts of one book, whose numbers are not those of copies."""
    are_texts = any(row.manifestation_id for row in rows) or (
        len(rows) > 1
        and all(row.url and not row.bib_id for row in rows)
        and len({row.title for row in rows}) > 1
    )
    found: list[Copy] = []
    for row in rows:
        of_row = row.copies or [Copy(number, "", "", row.call_number) for number in row.copy_ids or [""]]
        if not (row.copy_ids or are_texts or row.id == row.bib_id or is_hub_record(row)):
            of_row = [of_row[0]._replace(number=row.id), *of_row[1:]]
        found += filter(any, of_row)
    return copies_in_order(dict.fromkeys(found) if are_texts else found)


def copies_in_order(copies: Iterable[Copy]) -> list[Copy]:
    """Sorts them, since the order of a file's rows means nothing, and keeps one copy of each number."""
    ordered = sorted(copies, key=lambda copy: (not copy.number, len(copy.number), copy))
    return list({copy.number or at: copy for at, copy in enumerate(ordered)}.values())


def _in_order(number: str) -> tuple[int, str]:
    return len(number), number


def _text_in_book(record: Record) -> object:
    """Gives a key that is equal for rows that are copies, or that describe the same text again."""
    if is_hub_record(record):
        return ""
    if record.manifestation_id or (record.url and not record.bib_id):
        return history.text_key(record), record.title, expression_key(record)
    return record.volume


def is_hub_record(record: Record) -> bool:
    """A hub describes a whole book, so a second such record of it is not a second text in it."""
    return (
        bool(record.identifiers) and record.url.endswith(f"/{record.id}") and not record.manifestation_title
    )


def _description(records: Sequence[Record]) -> Record:
    head = records[0]
    title = next((record.manifestation_title for record in records if record.manifestation_title), head.title)
    if title == head.title and (is_hub_record(head) or all(each.title == title for each in records)):
        is_a_set = len({record.volume for record in records}) > 1
        return replace(head, volume="") if is_a_set else head
    creators = distinct(credit for record in records for credit in record.creators)
    return Record(
        title,
        id=head.manifestation_id,
        url=head.url,
        other_urls=head.other_urls,
        creators=creators if len(creators) <= _MOST_HEADINGS else [],
        publisher=next(filter(None, (record.publisher for record in records)), ""),
        date=min(filter(None, (record.date for record in records)), default=""),
        isbns=distinct(isbn for record in records for isbn in record.isbns),
        languages=distinct(language for record in records for language in record.languages),
        contents=[Content(record.full_title, record.creators) for record in records],
    )
