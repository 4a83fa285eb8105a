"""The rules for what a cataloguer enters. What a source brought is not held to them until it is edited."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from datetime import date

import langcodes
from django.utils.translation import gettext as _

from sc_system.themata.models import notations, thema_items
from sc_system.themata.models.thema_items import Item
from shared.base import vocabulary
from shared.base.errors import InputError
from shared.base.rdf_terms import is_iri
from shared.base.sequences import distinct
from shared.base.text import without_controls

CODE = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,39}")
MAX_IRI_BYTES = 2000  # more does not fit in a PostgreSQL index
_DATE = re.compile(r"([0-9]{4})(?:-([0-9]{2})(?:-([0-9]{2}))?)?")
_TAG = re.compile(r"[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8})*")
_NOT_FOR_LINKS = ("javascript:", "data:", "vbscript:", "file:", "row:")


def text(value: str) -> str:
    return without_controls(value).replace("\r\n", "\n").strip()


def code(value: str, field: str) -> str:
    if not CODE.fullmatch(value):
        raise InputError(
            _("A scheme's code is up to 40 letters, digits, hyphens and underscores."), field=field
        )
    return value


def iri(value: str, field: str) -> str:
    if not is_iri(value) or len(value.encode()) > MAX_IRI_BYTES or value.lower().startswith(_NOT_FOR_LINKS):
        raise InputError(_("“%(value)s” is not a URL.") % {"value": value[:200]}, field=field)
    return value


def language(value: str, field: str) -> tuple[str, str]:
    """The language and script of a tag, a three-letter code or a language's name."""
    if not value:
        return "", ""
    if _TAG.fullmatch(value) and langcodes.tag_is_valid(value):
        return thema_items.split_tag(value if "-" in value else langcodes.standardize_tag(value))
    if named := vocabulary.language_code(value):
        return thema_items.split_tag(vocabulary.language_tag(named))
    raise InputError(
        _("“%(value)s” is not a language. Use a tag such as ja or en.") % {"value": value}, field=field
    )


def _date(value: str) -> str:
    found = _DATE.fullmatch(value)
    try:
        if not value or (found and date(*(int(part or 1) for part in found.groups()))):
            return value
    except ValueError:
        pass
    raise InputError(
        _("“%(value)s” is not a date. Write 1995, 1995-08 or 1995-08-25.") % {"value": value}, field="nomens"
    )


def nomen(given: Item) -> Item:
    item = {name: text(value) for name, value in given.items()}
    item["language"], script = language(item["language"], "nomens")
    item["script"] = item["script"].title() or script
    if not item["text"]:
        raise InputError(_("A Nomen needs a text."), field="nomens")
    if item["type"] == thema_items.NOTATION and len(item["text"]) > notations.MAX_LENGTH:
        raise InputError(
            _("A notation has at most %(limit)d characters.") % {"limit": notations.MAX_LENGTH},
            field="nomens",
        )
    if item["script"] and not (
        re.fullmatch("[A-Z][a-z]{3}", item["script"]) and langcodes.tag_is_valid(f"und-{item['script']}")
    ):
        message = _("“%(value)s” is not a script. Use a code such as Jpan, Kana or Latn.")
        raise InputError(message % {"value": item["script"]}, field="nomens")
    start, end = _date(item["valid_from"]), _date(item["valid_until"])
    if end and start[: len(end)] > end:
        raise InputError(_("The validity of “%(text)s” ends before it begins.") % item, field="nomens")
    return item


def note(given: Item) -> Item:
    if not text(given["text"]):
        raise InputError(_("A note needs a text."), field="notes")
    return given | {"text": text(given["text"]), "language": language(given["language"], "notes")[0]}


def mapping(given: Item) -> Item:
    texts = {name: text(given[name]) for name in ("label", "justification", "comment")}
    return given | texts | {"url": iri(given["url"], "mappings")}


def each(given: Iterable[Item], blank: Item, check: Callable[[Item], Item], stored: list[Item]) -> list[Item]:
    filled = (blank | item for item in given)
    return distinct(item if item in stored else check(item) for item in filled)


def nomens_together(nomens: list[Item], stored: list[Item]) -> None:
    def preferred(items: list[Item]) -> Counter[str]:
        accepted = (
            each
            for each in items
            if (each["type"], each["status"]) == (thema_items.PREFERRED, thema_items.ACCEPTED)
        )
        return Counter(map(thema_items.language_tag, accepted))

    if not any(each["type"] in (thema_items.NOTATION, thema_items.PREFERRED) for each in nomens):
        raise InputError(_("A Thema needs a notation or a preferred label."), field="nomens")
    if any(count > max(1, preferred(stored)[tag]) for tag, count in preferred(nomens).items()):
        raise InputError(
            _("A Thema can have only one accepted preferred label in a language."), field="nomens"
        )
