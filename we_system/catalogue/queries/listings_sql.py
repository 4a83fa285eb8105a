"""The listings of books, which every page that shows a book and every search document reads."""

from collections.abc import Iterable
from typing import NamedTuple

from msgspec import json

from shared.base.database import select
from shared.biblio.records.record import Copy

_decode_copies = json.Decoder(list[Copy]).decode


class Listed(NamedTuple):
    """What one source says that it has of a book."""

    source: str
    opac_template: str
    bib_ids: list[str]
    copy_ids: list[str]
    copies: list[Copy]


def held_listings(manifestation_ids: Iterable[int]) -> dict[int, list[Listed]]:
    """A listing keeps the Manifestation that it came with, so those that were merged into these are read too."""
    sql = """WITH RECURSIVE members (book, id) AS (
            SELECT id, id FROM catalogue_manifestation WHERE id IN ({})
            UNION SELECT members.book, m.id FROM members
            JOIN catalogue_manifestation m ON m.merged_into_id = members.id
        )
        SELECT members.book, s.name, s.opac_url, l.bib_ids, l.copy_ids, l.copies FROM members
        JOIN catalogue_listing l ON l.manifestation_id = members.id JOIN catalogue_source s ON s.id = l.source_id
        WHERE l.replaced_by_id IS NULL AND l.withdrawn_by_id IS NULL ORDER BY s.id, l.id"""
    found: dict[int, list[Listed]] = {pk: [] for pk in manifestation_ids}
    for pk, source, template, bib_ids, copy_ids, copies in select(sql, found):
        found[pk].append(
            Listed(source, template, json.decode(bib_ids), json.decode(copy_ids), _decode_copies(copies))
        )
    return found
