"""The items of a Thema's lists, as they stand in its state: Nomens, notes and mappings."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

Item = dict[str, Any]

NOTATION, PREFERRED, ALTERNATIVE, INDEX, HIDDEN = "notation", "preferred", "alternative", "index", "hidden"
NOMEN_TYPES = {
    NOTATION: _("Notation"),
    PREFERRED: _("Preferred label"),
    ALTERNATIVE: _("Alternative label"),
    INDEX: _("Index term"),
    HIDDEN: _("Hidden label"),
}
ACCEPTED, OBSOLETE = "accepted", "obsolete"
NOMEN_STATUSES = {
    ACCEPTED: pgettext_lazy("status of a Nomen", "Accepted"),
    "proposed": pgettext_lazy("status of a Nomen", "Proposed"),
    OBSOLETE: pgettext_lazy("status of a Nomen", "Obsolete"),
}
# Notes and mappings are named as in SKOS.
NOTE_TYPES = {
    "scopeNote": _("Scope note"),
    "definition": _("Definition"),
    "note": _("General note"),
    "example": _("Example"),
    "historyNote": _("History note"),
    "editorialNote": _("Editorial note"),
    "changeNote": _("Change note"),
}
MAPPING_TYPES = {
    "exactMatch": _("Exact match"),
    "closeMatch": _("Close match"),
    "broadMatch": _("Broader match"),
    "narrowMatch": _("Narrower match"),
    "relatedMatch": _("Related match"),
}
_INVERSES = {"broadMatch": "narrowMatch", "narrowMatch": "broadMatch"}

BLANK_NOMEN: Item = {
    "type": ALTERNATIVE,
    "text": "",
    "reading": "",
    "language": "",
    "script": "",
    "scheme": "",
    "status": ACCEPTED,
    "valid_from": "",
    "valid_until": "",
}
BLANK_NOTE: Item = {"type": "scopeNote", "text": "", "language": ""}
BLANK_MAPPING: Item = {
    "type": "closeMatch",
    "url": "",
    "label": "",
    "justification": "",
    "confidence": None,
    "comment": "",
}


def inverse(mapping_type: str) -> str:
    return _INVERSES.get(mapping_type, mapping_type)


def mapping_key(mapping: Item) -> tuple[str, str]:
    return mapping["type"], mapping["url"]


@lru_cache(maxsize=1024)
def split_tag(tag: str) -> tuple[str, str]:
    """The language and the script in a tag such as `ja-Kana`."""
    language, *rest = tag.lower().split("-")
    script = rest.pop(0).title() if rest and len(rest[0]) == 4 and rest[0].isalpha() else ""
    if rest and len(rest[0]) == 2:
        rest[0] = rest[0].upper()
    return "-".join([language, *rest]), script


def language_tag(nomen: Item) -> str:
    if not (nomen["language"] and nomen["script"]):
        return nomen["language"]
    language, *rest = nomen["language"].split("-")
    return "-".join([language, nomen["script"], *rest])


def in_force(nomens: Iterable[Item], nomen_type: str) -> list[Item]:
    """The Nomens of a type, accepted ones first. Obsolete ones count only if there are no others."""
    of_type = [nomen for nomen in nomens if nomen["type"] == nomen_type]
    current = [nomen for nomen in of_type if nomen["status"] != OBSOLETE]
    return sorted(current, key=lambda nomen: nomen["status"] != ACCEPTED) or of_type


def notation_of(nomens: Iterable[Item]) -> str:
    return next((nomen["text"] for nomen in in_force(nomens, NOTATION)), "")
