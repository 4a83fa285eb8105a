"""Follows a linked system that says, at its old address and at its new one, that it has moved."""

import ipaddress
import socket
from contextlib import suppress
from functools import partial
from typing import Any
from urllib.parse import urlsplit

from shared.base import outbound
from shared.base.errors import InputError, RemoteError
from shared.base.instance import checked_base_url
from shared.changes.editing import refreshing
from shared.services.links.hubs import linked_hubs
from shared.services.links.models import Link
from shared.services.links.relocating import relocate

EVERY_SECONDS = 10


def follow_moves() -> None:
    stubs = [link for link, hub in linked_hubs().items() if hub.is_stub]
    links = [*Link.objects.filter(kind__in=(Link.PEER, Link.SC)), *stubs]
    for link, new in outbound.in_parallel({link: partial(_new_url, link.url) for link in links}, 5).items():
        if isinstance(new, str) and new:
            follow(link.url, new)


def follow(old: str, new: str) -> None:
    relocate(old, new)
    with refreshing():
        Link.objects.filter(url=old).delete()  # it is left only if the new URL was linked already


def _new_url(url: str) -> str:
    said = _health(url)
    with suppress(InputError):
        if url in said.get("former_urls", ()):
            new = checked_base_url(str(said.get("url")))
            # No outsider may send us into our own network.
            if new != url and (_is_public(new) or not _is_public(url)):
                there = _health(new)
                return new if there.get("url") == new and url in there.get("former_urls", ()) else ""
    return ""


def _health(url: str) -> dict[str, Any]:
    said = outbound.get(f"{url}/health", linked=[url], accept="application/json").json()
    return said if isinstance(said, dict) and isinstance(said.get("former_urls"), list) else {}


def _is_public(url: str) -> bool:
    try:
        found = socket.getaddrinfo(urlsplit(url).hostname, None)
    except (OSError, UnicodeError) as error:
        raise RemoteError(f"{url} could not be looked up") from error
    return all(ipaddress.ip_address(each[4][0]).is_global for each in found)
