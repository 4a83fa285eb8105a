"""The catalogue's Works, as the matcher sees them."""

import json
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple, TypeVar

from shared.base.database import select
from shared.biblio.grouping.aggregates import texts_of
from shared.biblio.grouping.numbering import place_in_whole
from shared.biblio.grouping.profiles import Profile, profile_of
from shared.biblio.grouping.record_titles import full_title, of_the_volume
from shared.biblio.grouping.titles import TitleOrigin, parse_title, title_of_work
from shared.biblio.names.marks import uri_key
from shared.biblio.records.record import Credit, Record
from we_system.catalogue.queries.sql import grouped
from we_system.matching.queries import sql

_MOST_OTHER_TITLES = 20
_MOST_BOOKS = 12
_MOST_NAMES = 5
_NOT_OF_THE_WORK = {"uniform_title": "", "variant_titles": [], "volume": "", "nonfiling": 0}
T = TypeVar("T")


class Creators(NamedTuple):
    """A Work's creators, with what else is known of the first."""

    credits: list[Credit]
    variant_names: Sequence[str] = ()
    authority_uris: Sequence[str] = ()


class WorkFacts(NamedTuple):
    """What the matcher is told of a Work, whether it is ours or a peer's."""

    title: str
    reading: str
    other_titles: list[str]  # with those of its Expressions
    form: str
    creators: Creators
    content_types: list[str]
    books: list[Record]  # that hold no other Work, the oldest first
    part_titles: list[str]


def work_profiles(ids: Collection[int]) -> Iterator[tuple[int, Profile]]:
    """A Work has the profiles of its books, and its own for each name and title that it has been given since."""
    rows = select(sql.WORKS, ids)
    rows += select(sql.MERGED, [row[0] for row in rows])
    credits = grouped(sql.CREDITS, [row[0] for row in rows], lambda *columns: columns)
    expressions = grouped(sql.EXPRESSIONS, ids, lambda *columns: columns)
    descriptions, parts = grouped(sql.BOOKS, ids, str), grouped(sql.PARTS, ids, str)
    for pk, survivor, title, reading, variants, form in rows:
        work = WorkFacts(
            title,
            reading,
            [variant["text"] for variant in _listed(variants)] + [each[0] for each in expressions[pk]],
            form,
            _creators(credits[pk]),
            [each[1] for each in expressions[survivor]],
            [Record.from_stored(json.loads(each)) for each in _first_and_latest(descriptions[survivor])],
            parts[pk],
        )
        yield from ((survivor, profile) for profile in profiles_of(work, with_books=pk == survivor))


def profiles_of(work: WorkFacts, *, with_books: bool = True) -> list[Profile]:
    # An anthology's record does not describe any one of its Works.
    books = [each for each in _first_and_latest(work.books) if each.title and len(texts_of(each)) == 1]
    of_books = list(map(profile_of, books))
    known = {work.title, "", *(title_of_work(full_title(each)) for each in books)}
    others = [each for each in work.other_titles if each not in known]
    # The Work's own title and creators stand in the record of its first book, which tells who published it.
    book = replace(books[0], **_NOT_OF_THE_WORK) if books else Record("")  # type: ignore[arg-type]
    has_only_its_books_title = books and len(known) == 2 and not (others or work.form)
    profiles = []
    content_types = dict.fromkeys(work.content_types) or [""]
    for creators, content_type in product(_creator_lists(work.creators), content_types):
        record = replace(book, title=work.title, title_reading=work.reading, creators=creators)
        record.content_type, record.genres = content_type, [work.form] if work.form else book.genres
        if has_only_its_books_title and _says_the_same(record, book):
            profile = of_books[0]
        elif books:
            profile = with_titles(profile_of(record), others)._replace(publication=of_books[0].publication)
        else:
            first_volume = _first_volume(work.part_titles)
            profile = with_titles(profile_of(record), others)._replace(first_volume=first_volume)
        profiles.append(_with_uris(profile, work.creators.authority_uris))
    return list(dict.fromkeys(profiles + of_books * with_books))


def with_titles(profile: Profile, titles: list[str]) -> Profile:
    """A cataloguer, or an earlier match, vouches for these."""
    others = list(dict.fromkeys(filter(None, titles)))[:_MOST_OTHER_TITLES]
    return profile._replace(
        titles=(
            *profile.titles,
            *(of_the_volume(parse_title(title, TitleOrigin.PARALLEL), profile.titles[0]) for title in others),
        )
    )


def _first_and_latest(books: list[T]) -> list[T]:
    return books[:1] + books[1:][1 - _MOST_BOOKS :]


def _says_the_same(one: Record, other: Record) -> bool:
    """Most Works are as their book describes them, and need no second profile."""
    ours, theirs = (
        (
            each.content_type or "text",
            each.title_reading,
            [(c.name, c.dates, c.qualifier, c.reading) for c in each.creators],
        )
        for each in (one, other)
    )
    return ours == theirs


def _first_volume(titles: list[str]) -> int:
    """A set of 上 and 下 counts from 1, since its first volume is never left without a number."""
    numberings = [parse_title(title).numbering for title in titles]
    places = (place_in_whole(each)[:1] if each[:1].isdecimal() else (1,) for each in numberings if each)
    return max(1, min((place[0] for place in places if place), default=1)) if titles else 0


def _with_uris(profile: Profile, uris: Sequence[str]) -> Profile:
    if not uris:
        return profile
    marks = profile.credits.marks._replace(uris=frozenset(map(uri_key, uris)))
    return profile._replace(credits=profile.credits._replace(marks=marks))


def _creators(rows: list[tuple[Any, ...]]) -> Creators:
    credits = [Credit(row[0], row[1], row[2], dates=row[3], qualifier=row[4]) for row in rows]
    return Creators(credits, *map(_listed, rows[0][5:] if rows else ()))


def _creator_lists(creators: Creators) -> list[list[Credit]]:
    credits, names = creators.credits, creators.variant_names[:_MOST_NAMES]
    return [credits, *([replace(credits[0], name=name, reading=""), *credits[1:]] for name in names)]


def _listed(column: str) -> list[Any]:
    return json.loads(column) if column != "[]" else []
