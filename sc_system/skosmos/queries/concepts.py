"""Themata as Skosmos's concepts. Each is called by the IRI that it has in its source, as in an export."""

from collections.abc import Sequence
from typing import Any

from sc_system.themata.models import (
    Broader,
    Nomen,
    Scheme,
    Sourced,
    Thema,
    register_names,
    thema_items,
)
from sc_system.themata.queries import addresses, hierarchy, registers, representation, sql
from shared.base.errors import NotFound

LABEL_KEYS = {
    thema_items.PREFERRED: "prefLabel",
    thema_items.ALTERNATIVE: "altLabel",
    thema_items.INDEX: "altLabel",
    thema_items.HIDDEN: "hiddenLabel",
}


def uri(entity: Sourced) -> str:
    return entity.source_iri or entity.url


def scheme_coded(code: str) -> Scheme:
    if scheme := Scheme.objects.active().filter(code=code).first():
        return scheme
    raise NotFound(f"Vocabulary id '{code}' not found.")


def at(wanted: str, code: str) -> Thema:
    """Finds a Thema by either of its names."""
    scheme = scheme_coded(code) if code else None
    for thema in hierarchy.listed(list(addresses.ids_by_url([wanted]).values())):
        if scheme is None or thema.scheme_id == scheme.pk:
            return thema
    raise NotFound(f"Could not find concept <{wanted}>")


def is_in(tag: str, language: str) -> bool:
    """A label of no stated language is in every one."""
    return not (tag and language) or tag.lower().partition("-")[0] == language.lower().partition("-")[0]


def caption(thema: Thema, language: str) -> tuple[str, str]:
    """Gives the caption's language and text: in the language wanted, or else the main one."""
    fitting = (each for each in thema.captions if is_in(each[0], language))
    tag, text, _reading = next(fitting, thema.captions[0] if thema.captions else ("", thema.notation, ""))
    return tag, text


def labels(thema: Thema, language: str) -> dict[str, Any]:
    tag, text = caption(thema, language)
    found: dict[str, Any] = {"prefLabel": text}
    for nomen in Nomen.objects.filter(thema=thema).exclude(
        type__in=(thema_items.NOTATION, thema_items.PREFERRED)
    ):
        if is_in(nomen.language, language or tag):
            found.setdefault(LABEL_KEYS[nomen.type], []).append(nomen.text)
    return found


def neighbours(pk: int, relation: str) -> hierarchy.Level:
    if relation == "narrower":
        return hierarchy.children(pk)
    if relation == "related":
        return representation.related([pk])[pk]
    return [parent for _child, parent in sql.steps_from(Broader, [pk])]


def nodes(ids: Sequence[int], language: str, label_key: str) -> list[dict[str, Any]]:
    with_children = registers.sizes(register_names.UNDER, ids)
    return [
        {"uri": uri(thema), label_key: caption(thema, language)[1], "hasChildren": thema.pk in with_children}
        | ({"notation": thema.notation} if thema.notation else {})
        for thema in hierarchy.listed(ids)
    ]
