"""The catalogue's Works, as the matcher sees them."""

import json
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import product
from typing import Any

from shared.base.database import select
from shared.biblio.grouping.profiles import Profile, profile_of
from shared.biblio.grouping.titles import Source, parse_title
from shared.biblio.names.marks import uri_key
from shared.biblio.records.record import Credit, Record
from we_system.catalogue.queries.sql import grouped
from we_system.matching.queries import sql

_MOST_OTHER_TITLES = 20
_CLUES_IN_A_BOOK = ("responsibility", "publisher", "date", "series", "genres")


def work_profiles(ids: Collection[int]) -> Iterator[tuple[int, Profile]]:
    """A Work has a profile for each name of its first creator, and for each Work that was merged into it."""
    rows = select(sql.WORKS, ids)
    rows += select(sql.MERGED, [row[0] for row in rows])
    credits = grouped(sql.CREDITS, [row[0] for row in rows], lambda *columns: columns)
    expressions = grouped(sql.EXPRESSIONS, ids, lambda *columns: columns)
    books = dict(select(sql.FIRST_BOOK, ids))
    for pk, survivor, title, reading, variants, form in rows:
        others = [variant["text"] for variant in _listed(variants)] + [each[0] for each in expressions[pk]]
        record = _with_clues(
            Record(title, title_reading=reading, genres=[form] if form else []), books.get(pk)
        )
        content_types = dict.fromkeys(each[1] for each in expressions[survivor]) or [""]
        profiles = []
        for creators, content_type in product(_creator_lists(credits[pk]), content_types):
            record.creators, record.content_type = creators, content_type
            profiles.append(_with_uris(with_titles(profile_of(record), others), credits[pk]))
        yield from ((survivor, profile) for profile in dict.fromkeys(profiles))


def with_titles(profile: Profile, titles: list[str]) -> Profile:
    """A cataloguer, or an earlier match, vouches for these."""
    others = list(dict.fromkeys(filter(None, titles)))[:_MOST_OTHER_TITLES]
    return profile._replace(
        titles=(*profile.titles, *(parse_title(title, Source.PARALLEL) for title in others))
    )


def _with_clues(record: Record, description: str | None) -> Record:
    """What a Work does not keep is read from its first book, unless that is an anthology."""
    book = json.loads(description) if description else {}
    if "contents" not in book:
        for name in book.keys() & _CLUES_IN_A_BOOK:
            setattr(record, name, getattr(record, name) or book[name])
        record.contributors = [Credit(**credit) for credit in book.get("contributors", ())]
        record.identifiers = {"issn": book.get("identifiers", {}).get("issn", "")}
    return record


def _with_uris(profile: Profile, credits: list[tuple[Any, ...]]) -> Profile:
    if not credits or not (uris := _listed(credits[0][-1])):
        return profile
    marks = profile.clues.marks._replace(uris=frozenset(map(uri_key, uris)))
    return profile._replace(clues=profile.clues._replace(marks=marks))


def _creator_lists(rows: list[tuple[Any, ...]]) -> list[list[Credit]]:
    creators = [Credit(row[0], row[1], row[2], dates=row[3], qualifier=row[4]) for row in rows]
    variants = _listed(rows[0][5]) if rows else []
    return [
        creators,
        *([replace(creators[0], name=name, reading=""), *creators[1:]] for name in variants[:5]),
    ]


def _listed(column: str) -> list[Any]:
    return json.loads(column) if column != "[]" else []
