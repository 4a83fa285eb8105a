"""From the records of catalogue files to one description for each book."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

from mi_hub_stub.descriptions.models import heading_lines
from mi_hub_stub.descriptions.models.identifiers import book_id, own_id
from mi_hub_stub.profiles import nodes, transcription
from mi_hub_stub.profiles.nodes import Node
from mi_hub_stub.profiles.sources.catalogues import areas_with
from shared.base.messages import phrase
from shared.base.sequences import distinct
from shared.biblio.records.record import Credit, Record
from shared.changes.types import State

# An anthology by more hands has no heading of its own. Its contents name them.
MOST_HEADINGS = 3
Row = tuple[Record, Node]  # with the details that a Record has no field for


@dataclass
class Book:
    """One book of a file, as the description that it will become."""

    ncid: str
    place: str
    state: State


def book_key(record: Record) -> str:
    return record.manifestation_id or record.url or book_id(record)


def books(rows: Iterable[Row], sizes: Counter[str], on_problem: Callable[[str], None]) -> Iterator[Book]:
    """`sizes` counts the records of each book_key, so that a book is held only until it is whole."""
    unfinished: dict[str, list[Row]] = {}
    for row in rows:
        key = book_key(row[0])
        unfinished.setdefault(key, []).append(row)
        if len(unfinished[key]) >= sizes[key]:
            yield _book(_distinct(unfinished.pop(key), on_problem))
    yield from (_book(_distinct(rest, on_problem)) for rest in unfinished.values())


def _distinct(rows: list[Row], on_problem: Callable[[str], None]) -> list[Row]:
    """Rows that share only an `id` are not one book, and the first one stands."""
    kept: dict[tuple[str, ...], Row] = {}
    for record, details in rows:
        names = (credit.name for credit in record.creators + record.contributors)
        identity = (record.id, record.full_title, record.version, *names)
        if kept and identity not in kept and not (record.manifestation_id or record.url):
            on_problem(
                phrase(
                    "%(place)s: left out, because %(other_place)s has the same id",
                    place=record.place,
                    other_place=rows[0][0].place,
                )
            )
        else:
            kept.setdefault(identity, (record, details))
    return list(kept.values())


def _book(rows: list[Row]) -> Book:
    records = [record for record, _ in rows]
    head = records[0]
    title = next((one.manifestation_title for one in records if one.manifestation_title), head.full_title)
    details = next((details for _, details in rows if details), {})
    if len(rows) == 1 and title == head.full_title:
        record, contents = head, [_text(content.title, content.creators) for content in head.contents]
    else:
        record = _collection(title, records)
        contents = [
            _text(one.full_title, one.creators, one.contributors, one.responsibility) for one in records
        ]
    state = {
        "areas": nodes.as_pairs(areas_with(record, details)),
        **{name: getattr(record, name) for name in ("title_reading", "uniform_title", "variant_titles")},
        **{name: getattr(record, name) for name in ("languages", "content_type", "version", "call_number")},
        **{
            name: list(map(heading_lines.stored, getattr(record, name)))
            for name in ("creators", "contributors", "subjects")
        },
        "contents": contents,
        "other_urls": [url for url in distinct([record.url, *record.other_urls]) if not own_id(url)],
    }
    return Book(book_id(head), head.place, state)


def _text(
    title: str, creators: Sequence[Credit], contributors: Sequence[Credit] = (), statement: str = ""
) -> dict[str, str]:
    return {
        "title": title,
        "responsibility": statement or transcription.statement_from(creators, contributors),
    }


def _collection(title: str, rows: list[Record]) -> Record:
    def all_of(name: str) -> list[Any]:
        return distinct(chain.from_iterable(getattr(row, name) for row in rows))

    def first_of(name: str) -> str:
        return next(filter(None, (getattr(row, name) for row in rows)), "")

    def agreed(name: str) -> str:
        return first_of(name) if len({getattr(row, name) for row in rows}) == 1 else ""

    creators, contributors = all_of("creators"), all_of("contributors")
    has_headings = len(creators) <= MOST_HEADINGS
    record = Record(
        title,
        creators=creators if has_headings else [],
        contributors=contributors if has_headings and len(contributors) <= MOST_HEADINGS else [],
        date=min(filter(None, (row.date for row in rows)), default=""),
    )
    fields: dict[str, Any] = {
        **{name: all_of(name) for name in ("languages", "isbns", "subjects", "series", "other_urls")},
        **{name: first_of(name) for name in ("url", "edition", "publisher", "publication_place")},
        **{name: first_of(name) for name in ("extent", "call_number")},
        **{name: agreed(name) for name in ("content_type", "version")},
    }
    return replace(record, **fields)
