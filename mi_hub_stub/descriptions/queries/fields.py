"""A description under the field names of a catalogue CSV, as the API and the form have it."""

from collections.abc import Mapping
from typing import Any

from mi_hub_stub.descriptions.models import Description, heading_lines
from mi_hub_stub.profiles import nodes, transcription
from mi_hub_stub.profiles.nodes import Node
from shared.biblio.records import dates, values
from shared.changes.types import State

_AS_WRITTEN = ("title_reading", "uniform_title", "variant_titles", "version", "call_number")


def shown(description: Description) -> dict[str, Any]:
    return {
        "id": description.ncid,
        "url": description.url,
        **_from_areas(description),
        **{name: getattr(description, name) for name in _AS_WRITTEN},
        "creator": list(map(heading_lines.credit_line, description.creators)),
        "contributor": list(map(heading_lines.credit_line, description.contributors)),
        "language": description.languages,
        "content_type": description.content_type,
        "subject": list(map(heading_lines.subject_line, description.subjects)),
        "contents": list(map(heading_lines.text_line, description.contents)),
        "areas": description.transcribed,
        "isbd": "\n".join(description.isbd),
    }


def _from_areas(description: Description) -> dict[str, Any]:
    return {
        "title": description.title,
        "responsibility": description.responsibility,
        "publisher": "".join(description.publishers[:1]),
        "date": dates.iso_date(description.date_statement),
        "isbn": description.isbns,
    }


def state_from(given: Mapping[str, Any], before: Description) -> State:
    """The fields to write, so that `before` says what is `given`."""
    readers = {
        "creator": ("creators", lambda lines: heading_lines.credits_from(lines, before.creators)),
        "contributor": ("contributors", lambda lines: heading_lines.credits_from(lines, before.contributors)),
        "language": ("languages", heading_lines.languages_from),
        "content_type": ("content_type", heading_lines.content_type_from),
        "subject": ("subjects", lambda lines: heading_lines.subjects_from(lines, before.subjects)),
        "contents": ("contents", lambda lines: heading_lines.texts_from(lines, before.contents)),
    }
    state = {name: given[name] for name in _AS_WRITTEN if name in given}
    state |= {column: read(given[name]) for name, (column, read) in readers.items() if name in given}
    # What was fetched can be sent back: a short field counts only where it says something new.
    news = {name: given[name] for name, old in _from_areas(before).items() if given.get(name, old) != old}
    areas = _with_short_fields(given.get("areas", before.transcribed), news)
    return state | {"areas": nodes.as_pairs(areas)}


def _with_short_fields(areas: Node, given: Mapping[str, Any]) -> Node:
    if "title" in given:
        areas = nodes.with_elements(areas, nodes.TITLE_AREA, transcription.title_elements(given["title"]))
    if "responsibility" in given:
        statement = transcription.responsibility(given["responsibility"])
        areas = nodes.with_elements(areas, nodes.TITLE_AREA, statement)
    if "publisher" in given:
        areas = nodes.with_elements(areas, nodes.PUBLICATION_AREA, {nodes.PUBLISHER: [given["publisher"]]})
    if "date" in given:
        date = transcription.date_statement(dates.iso_date(given["date"]))
        areas = nodes.with_elements(areas, nodes.PUBLICATION_AREA, {nodes.DATE: [date]})
    if "isbn" in given:
        areas = with_isbns(areas, heading_lines.isbns_from(given["isbn"]))
    return nodes.pruned(areas)


def with_isbns(areas: Node, isbns: list[str]) -> Node:
    """An ISBN that stays keeps its price, and other standard numbers stay too."""
    kept, missing = [], list(isbns)
    for part in nodes.parts(areas, nodes.NUMBER_AREA):
        held = values.isbns(*map(str, part.get(nodes.NUMBER, ())))
        if not held or held[0] in isbns:
            kept.append(part)
            missing = [isbn for isbn in missing if isbn not in held]
    added = [{nodes.NUMBER: [transcription.hyphenated(isbn)]} for isbn in missing]
    return areas | {nodes.NUMBER_AREA: kept + added}
