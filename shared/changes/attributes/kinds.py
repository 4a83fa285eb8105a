"""The kinds of attribute that hold texts, codes and numbers."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import models
from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _
from pyoxigraph import Literal, NamedNode

from shared.base import vocabulary
from shared.base.labels import Label
from shared.base.limits import MAX_NOTE
from shared.base.rdf_terms import XSD
from shared.changes.attributes import checks
from shared.changes.attributes.attribute import Attribute, Shown

_NOT_A_CHOICE = gettext_lazy("“%(value)s” is not a value of “%(label)s”. Choose from: %(choices)s")
_NUMBER = re.compile(r"[-+]?[0-9]{1,12}(\.[0-9]{1,3})?")  # no more digits than JSON keeps exactly
_DATE = re.compile(r"([0-9]{4})(?:[-/.年]([0-9]{1,2})(?:[-/.月]([0-9]{1,2}))?)?[年月日]?")


class Text(Attribute[str]):
    """One line."""


@dataclass(eq=False, kw_only=True)
class Note(Attribute[str]):
    """An attribute that holds a longer text."""

    limit: int = MAX_NOTE


class Texts(Attribute[list[str]]):
    """An attribute that holds a list of short texts."""

    several = True


class _Address(Attribute[Any]):
    def checked_item(self, item: str) -> str:
        return checks.web_url(item, self.name)

    def shown(self, item: str) -> Shown:
        return Shown(item, href=item)

    def node(self, item: str) -> NamedNode:
        return NamedNode(item)


class Url(_Address):
    """An attribute that holds one URL."""


class Urls(_Address):
    """An attribute that holds a list of URLs."""

    several = True


class Language(Attribute[str]):
    """Given as a code or a name, and stored as the three-letter code that MARC uses."""

    def column(self) -> "models.Field[Any, Any]":
        return models.CharField(max_length=3, blank=True)

    def checked_item(self, item: str) -> str:
        return checks.language(item, self.name)

    def shown(self, item: str) -> Shown:
        return Shown(vocabulary.language_name(item, get_language() or "en"))


@dataclass(eq=False, kw_only=True)
class Choice(Attribute[str]):
    """An attribute that holds one of a fixed set of codes."""

    choices: Mapping[str, Label]
    limit: int = 30
    default: str = ""
    parse: Callable[[str], str | None] | None = None  # for other spellings of a choice
    complaint: Label = _NOT_A_CHOICE

    def column(self) -> "models.Field[Any, Any]":
        if self.default:
            return models.CharField(max_length=self.limit, default=self.default)
        return models.CharField(max_length=self.limit, blank=True)

    def of_items(self, items: Iterable[Any]) -> Any:
        return super().of_items(items) or self.default

    def checked_item(self, item: str) -> str:
        item = item.strip()
        found = item if not item or item in self.choices else self.parse and self.parse(item)
        if found is None:
            raise self.refusal(
                str(self.complaint), value=item[:100], label=self.label, choices=", ".join(self.choices)
            )
        return found

    def shown(self, item: str) -> Shown:
        return Shown(str(self.choices.get(item, item)))


class Number(Attribute[str]):
    """Stored in one spelling, so that equal numbers are equal texts."""

    def checked_item(self, item: str) -> str:
        plain = unicodedata.normalize("NFKC", item).strip()
        if plain and not _NUMBER.fullmatch(plain):
            raise self.refusal(_("“%(value)s” is not a number."), value=item[:100])
        return plain and f"{Decimal(plain).normalize() + 0:f}"

    def node(self, item: str) -> Literal:
        return Literal(item, datatype=XSD.decimal if "." in item else XSD.integer)


class Date(Attribute[str]):
    """A year, a month or a day, stored as ISO 8601 writes it."""

    def checked_item(self, item: str) -> str:
        plain = unicodedata.normalize("NFKC", item).strip()
        if found := _DATE.fullmatch(plain):
            with suppress(ValueError):
                day = date(*(int(each or 1) for each in found.groups()))
                return "-".join(day.isoformat().split("-")[: found.lastindex])
        if plain:
            raise self.refusal(_("“%(value)s” is not a date such as 1934 or 1934-10-01."), value=item[:100])
        return ""

    def node(self, item: str) -> Literal:
        return Literal(item, datatype=(XSD.gYear, XSD.gYearMonth, XSD.date)[item.count("-")])


class Flag(Attribute[bool]):
    """An attribute that holds yes or no."""

    def column(self) -> "models.Field[Any, Any]":
        return models.BooleanField(default=False)

    def of_items(self, items: Iterable[Any]) -> bool:
        return any(items)

    def checked_item(self, item: Any) -> bool:
        return item in (True, "true")

    def shown(self, item: Any) -> Shown:
        return Shown(_("Yes") if item else _("No"))

    def node(self, item: Any) -> Literal:
        return Literal(bool(item))
