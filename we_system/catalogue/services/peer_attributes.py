"""Peers' own attributes, and which of ours each stands for."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from django.utils.translation import gettext as _

from shared.base import outbound
from shared.base.errors import InputError, RemoteMissing
from shared.base.text import without_controls
from shared.services.links.asking import ask_all
from shared.services.links.models import Link
from shared.services.links.peers import Said
from we_system.catalogue.models import OwnAttribute
from we_system.catalogue.models.own_attributes import FIELD


def _definitions(peer: Link) -> list[dict[str, Any]]:
    with suppress(RemoteMissing):  # another vendor's system, or an earlier release
        data = outbound.get(f"{peer.url}/attributes.json", linked=[peer.url]).json()
        return Said.of(data).objects("results")
    return []


def offered_by_peers() -> tuple[dict[str, str], list[str]]:
    """A label for the URL of each attribute, and a sentence for each peer that did not answer."""
    offered, problems = {}, []
    for answer in ask_all(Link.objects.filter(kind=Link.PEER), _definitions):
        peer = answer.link
        problems += [_("%(name)s did not answer.") % {"name": peer}] if answer.error else []
        for each in map(Said.of, answer.value or []):
            if peer.holds(each.first("url")):
                offered[each.first("url")] = f"{peer}: {each.first('label')} ({each.first('name')})"
    return offered, problems


def _their_values(ours: OwnAttribute, said: Said) -> Iterator[Any]:
    """The same name proves nothing. It takes the same RDF property, a match that we chose, or a link's option."""
    yield from said.values(ours.field)
    for each in said.objects("attribute_details"):
        if each.get("url") in ours.matches or (ours.property and each.get("property") == ours.property):
            yield each.get("value")


def taken_from(said: Said, own: list[OwnAttribute]) -> tuple[dict[str, list[str]], list[str]]:
    """A peer's values by the names of our attributes, and a sentence for each that ours does not allow."""
    taken: dict[str, list[str]] = {}
    refused = []
    for ours in own:
        values = taken[ours.name] = []
        for value in dict.fromkeys(
            str(each) for each in _their_values(ours, said) if isinstance(each, str | int | float)
        ):
            try:
                checked = ours.declaration.checked(value[: ours.declaration.limit])
                if values and not ours.repeatable:
                    raise InputError(_("“%(label)s” takes only one value.") % {"label": ours}, field=FIELD)
                values += [checked] if checked else []
            except InputError as error:
                names = {"value": without_controls(value[:100]), "reason": without_controls(str(error))}
                refused.append(_("“%(value)s” was not copied. %(reason)s") % names)
    return taken, refused
