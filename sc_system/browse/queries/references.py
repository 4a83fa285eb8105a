"""The Thema that a cataloguer means by what they typed into a box."""

import re

from django.utils.translation import gettext as _

from sc_system.themata.models import Scheme, Thema
from sc_system.themata.queries import addresses
from shared.base import text
from shared.base.errors import InputError
from shared.services.search.hits import search

_PICKED = re.compile(r"(?:.*<)?([a-z]+://[^\s<>]+)>?")


def url_in(typed: str) -> str:
    """A bare URL, or the one in `label <URL>` as the type-ahead writes it."""
    found = _PICKED.fullmatch(typed.strip())
    return found[1] if found else ""


def typed_thema(typed: str, scheme: Scheme | None, field: str) -> Thema:
    """Finds a Thema by URL, by notation with or without its caption, or by a caption that only one Thema has."""
    if url := url_in(typed):
        return addresses.thema_at(url, field)
    notation, _space, caption = " ".join(typed.split()).partition(" ")
    found = [thema for thema in addresses.with_notation(typed, scheme) if not thema.withdrawn] or [
        thema for thema in addresses.with_notation(notation, scheme) if _is_called(thema, caption)
    ]
    if not found:
        hits = search(Thema, typed, [[f"scheme:{scheme.pk}"]] if scheme else [])[:200]
        found = [thema for thema in Thema.objects.filter(pk__in=hits) if _is_called(thema, typed)]
    if len(found) != 1:
        message = _("“%(text)s” does not name exactly one Thema. Give its notation or its URL.")
        raise InputError(message % {"text": typed}, field=field)
    return found[0]


def _is_called(thema: Thema, name: str) -> bool:
    return any(text.key(caption) == text.key(name) for _language, caption, _reading in thema.captions)
