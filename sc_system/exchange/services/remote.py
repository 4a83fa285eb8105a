"""Reads Themata from a linked SC system. Nothing here uses the database."""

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
from shared.services.links.models import Link

MAX_BRANCH = 20_000
BRANCH_DEADLINE = 60.0
_PAGE = 500


@dataclass
class RemoteThema:
    url: str
    scheme: str
    state: State  # referring to others by URL


def _json(link: Link, url: str, deadline: float, **params: str | int) -> dict[str, Any]:
    data = outbound.get(
        url, linked=[link.url], accept="application/json", params=params, deadline=deadline
    ).json()
    if not isinstance(data, dict):
        raise RemoteUnavailable(f"{url} did not answer as an SC system")
    return data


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


def _thema(data: Any, asked: str) -> RemoteThema:
    """Takes our own JSON, or just the thesis's `nomen`."""
    if not isinstance(data, dict) or not isinstance(short := data.get("nomen"), dict):
        raise RemoteUnavailable(f"{asked} did not answer with a Thema")
    scheme = _text(short.get("scheme"))
    given = [
        {"type": thema_items.NOTATION, "text": short.get("term")},
        {"type": thema_items.PREFERRED, "text": short.get("label")},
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
        return RemoteThema(checks.iri(_text(data.get("url")) or asked, ""), scheme, state)
    except InputError as error:
        raise RemoteUnavailable(f"{asked} gave a faulty Thema: {error}") from error


def fetch(link: Link, url: str, deadline: float = outbound.PAGE_DEADLINE) -> RemoteThema:
    return _thema(_json(link, url, deadline).get("thema"), url)


def search(link: Link, query: str, limit: int, deadline: float = outbound.PAGE_DEADLINE) -> list[RemoteThema]:
    url = f"{link.url}/themata.json"
    return [
        _thema(each, url)
        for each in _listed(_json(link, url, deadline, query=query, per_page=limit).get("results"))[:limit]
    ]


def descendants(link: Link, root: str) -> Iterator[RemoteThema]:
    url, ends_at = f"{link.url}/themata.json", time.monotonic() + BRANCH_DEADLINE
    for page in range(1, MAX_BRANCH // _PAGE + 1):
        data = _json(link, url, ends_at - time.monotonic(), under=root, per_page=_PAGE, page=page)
        for each in _listed(data.get("results")):
            # A system that does not know `under` would send everything that it has.
            if isinstance(each, dict) and root in _listed(each.get("ancestors")):
                yield _thema(each, url)
        if not data.get("next"):
            return
    raise TooLarge(f"A branch can have at most {MAX_BRANCH} Themata. Import the scheme's SKOS file instead.")
