"""The catalogue's Works, as the matcher sees them."""

import json
from collections.abc import Collection, Iterator
from typing import Any

from shared.base.database import select
from shared.biblio.grouping.profiles import Profile, profile_of
from shared.biblio.grouping.titles import Source, parse_title
from shared.biblio.records.record import Credit, Record
from we_system.catalogue.queries.sql import grouped

_MOST_OTHER_TITLES = 20
_WORKS = """SELECT id, id, title, title_reading, variant_titles FROM catalogue_work
    WHERE id IN ({}) AND status = 'active'"""
_MERGED = """SELECT id, merged_into_id, title, title_reading, variant_titles FROM catalogue_work
    WHERE merged_into_id IN ({})"""
_CREDITS = """SELECT c.work_id, a.name, c.role, a.reading, a.variant_names FROM catalogue_workcredit c
    JOIN catalogue_agent a ON a.id = c.agent_id WHERE c.work_id IN ({}) ORDER BY c.position"""
_EXPRESSIONS = """SELECT work_id, title, content_type FROM catalogue_expression
    WHERE work_id IN ({}) AND status = 'active' ORDER BY id"""


def work_profiles(ids: Collection[int]) -> Iterator[tuple[int, Profile]]:
    """A Work has a profile for each name of its first creator, and for each Work that was merged into it."""
    rows = select(_WORKS, ids)
    rows += select(_MERGED, [row[0] for row in rows])
    credits = grouped(_CREDITS, [row[0] for row in rows], lambda *columns: columns)
    expressions = grouped(_EXPRESSIONS, ids, lambda *columns: columns)
    for pk, survivor, title, reading, variants in rows:
        others = [variant["text"] for variant in _listed(variants)] + [each[0] for each in expressions[pk]]
        content_types = dict.fromkeys(each[1] for each in expressions[survivor]) or [""]
        profiles = [
            with_titles(
                profile_of(Record(title, title_reading=reading, creators=creators, content_type=kind)), others
            )
            for creators in _creator_lists(credits[pk])
            for kind in content_types
        ]
        yield from ((survivor, profile) for profile in dict.fromkeys(profiles))


def with_titles(profile: Profile, titles: list[str]) -> Profile:
    """A cataloguer, or an earlier match, vouches for these."""
    others = list(dict.fromkeys(filter(None, titles)))[:_MOST_OTHER_TITLES]
    return profile._replace(
        titles=(*profile.titles, *(parse_title(title, Source.PARALLEL) for title in others))
    )


def _creator_lists(rows: list[tuple[Any, ...]]) -> list[list[Credit]]:
    creators = [Credit(*row[:3]) for row in rows]
    variants = _listed(rows[0][3]) if rows else []
    return [creators, *([Credit(name, creators[0].role), *creators[1:]] for name in variants[:5])]


def _listed(column: str) -> list[Any]:
    return json.loads(column) if column != "[]" else []
