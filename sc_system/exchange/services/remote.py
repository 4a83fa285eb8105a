"""Themata of a linked SC system, as states that can be stored here. Nothing here uses the database."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from sc_system.skos.claims import REFERENCES, state_of
from sc_system.themata.models import Thema, thema_items
from sc_system.themata.services import checks
from shared.base import outbound
from shared.base.errors import InputError, RemoteUnavailable, TooLarge
from shared.base.limits import MAX_ITEMS, MAX_NOTE
from shared.changes.types import State
from shared.services.links import sc_client
from shared.services.links.models import Link

MAX_BRANCH = 20_000
BRANCH_DEADLINE = 60.0
_PAGE = 500


@dataclass
class RemoteThema:
    """A Thema of another SC system, as a state that can be stored here."""

    url: str
    scheme: str
    state: State  # referring to others by URL


def _listed(value: object) -> list[Any]:
    return value[:MAX_ITEMS] if isinstance(value, list) else []


def _text(value: object) -> str:
    return checks.text(value)[:MAX_NOTE] if isinstance(value, str) else ""


def _items(
    value: object,
    blank: thema_items.Item,
    types: dict[str, Any],
    check: Callable[[thema_items.Item], thema_items.Item],
) -> Iterator[thema_items.Item]:
    for given in _listed(value):
        if isinstance(given, dict) and not given.get("derived"):
            item = blank | {name: text for name in blank if (text := _text(given.get(name)))}
            item["type"] = item["type"] if item["type"] in types else blank["type"]
            yield check(item)


def _thema(heard: sc_client.Thema) -> RemoteThema:
    data, scheme = heard.data, heard.scheme
    given = [
        {"type": thema_items.NOTATION, "text": heard.term},
        {"type": thema_items.PREFERRED, "text": heard.label},
    ]
    nomens = data.get("nomens") or [each for each in given if each["text"]]
    try:
        state = state_of([]) | {
            "kind": Thema.COLLECTION if data.get("kind") == Thema.COLLECTION else Thema.CONCEPT,
            "type": _text(data.get("type")),
            "withdrawn": data.get("withdrawn") is True,
            "nomens": [
                each | ({"scheme": ""} if each["scheme"] == scheme else {})
                for each in _items(nomens, thema_items.BLANK_NOMEN, thema_items.NOMEN_TYPES, dict)
                if each["text"]
            ],
            "notes": list(_items(data.get("notes"), thema_items.BLANK_NOTE, thema_items.NOTE_TYPES, dict)),
            "mappings": list(
                _items(
                    data.get("mappings"), thema_items.BLANK_MAPPING, thema_items.MAPPING_TYPES, checks.mapping
                )
            ),
            **{name: [checks.iri(_text(url), "") for url in _listed(data.get(name))] for name in REFERENCES},
        }
        return RemoteThema(heard.url, scheme, state)
    except InputError as error:
        raise RemoteUnavailable(f"{heard.url} gave a faulty Thema: {error}") from error


def fetch(link: Link, url: str, deadline: float = outbound.PAGE_DEADLINE) -> RemoteThema:
    return _thema(sc_client.fetch(link, url, deadline))


def descendants(link: Link, root: str) -> Iterator[RemoteThema]:
    ends_at = time.monotonic() + BRANCH_DEADLINE
    for page in range(1, MAX_BRANCH // _PAGE + 1):
        wanted: sc_client.Parameters = {"under": root, "per_page": _PAGE, "page": page}
        found, has_more = sc_client.page(link, wanted, ends_at - time.monotonic())
        # A system that does not know `under` would send everything that it has.
        yield from (_thema(each) for each in found if root in each.ancestors)
        if not has_more:
            return
    raise TooLarge(f"A branch can have at most {MAX_BRANCH} Themata. Import the scheme's SKOS file instead.")
