"""What a profile can ask of a single value. The kinds have DCTAP's names where it has one."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

from pyoxigraph import BlankNode, Literal, NamedNode

from mi_hub_stub.profiles import iris
from mi_hub_stub.profiles.bilingual import Words, translated
from mi_hub_stub.profiles.standard_numbers import STANDARD_NUMBERS
from shared.base.errors import InputError
from shared.base.rdf_terms import XSD

Value = Literal | NamedNode | BlankNode
NUMERIC = {XSD.integer, XSD.decimal, XSD.double, XSD.float}
NO_TAG, ANY_TAG = "none", "*"
_ZONE = r"(Z|[+-]\d\d:\d\d)?"
_DATE = r"-?\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])"
_LEXICAL_FORMS = {
    XSD.integer: r"[+-]?\d+",
    XSD.decimal: r"[+-]?(\d+(\.\d*)?|\.\d+)",
    XSD.boolean: "true|false|1|0",
    XSD.gYear: rf"-?\d{{4}}{_ZONE}",
    XSD.date: _DATE + _ZONE,
    XSD.dateTime: rf"{_DATE}T\d\d:\d\d:\d\d(\.\d+)?{_ZONE}",
}


@dataclass(frozen=True)
class Constraint:
    """One demand that a profile makes of a value."""

    kind: str
    argument: Any
    reason: Words = Words()  # noqa: RUF009 (it is immutable)

    def accepts(self, value: Value) -> bool:
        return not isinstance(value, BlankNode) and KINDS[self.kind].accepts(value, self.argument)

    @property
    def written(self) -> str:
        if not isinstance(self.argument, tuple):
            return str(self.argument)
        return "|".join(self.argument) + "|" * (len(self.argument) == 1 and self.kind == "picklist")

    @property
    def demand(self) -> Words:
        if self.kind == "languageTag" and self.argument in _TAG_DEMANDS:
            return _TAG_DEMANDS[self.argument]
        shown = ", ".join(self.argument) if isinstance(self.argument, tuple) else self.written
        return self.reason or KINDS[self.kind].demand.fill(x=shown, X=shown.upper())


@dataclass(frozen=True)
class Kind:
    """One kind of constraint: how it is read, checked and put into words."""

    read: Callable[[str], Any]
    accepts: Callable[[Any, Any], bool]
    demand: Words


def constraint(kind: str, written: str) -> Constraint:
    name = next((name for name in KINDS if name.lower() == kind.lower()), None)
    if name is None:
        raise InputError(f"{kind!r} is not a kind of constraint. The kinds are: {', '.join(KINDS)}")
    try:
        return Constraint(name, KINDS[name].read(written))
    except (ValueError, KeyError, InvalidOperation, re.error, OverflowError, RecursionError) as error:
        raise InputError(f"{written!r} does not suit the constraint {name}") from error


def _items(written: str) -> tuple[str, ...]:
    """DCTAP leaves the separator open, so the strongest that is there counts."""
    separator = next((mark for mark in "|,、;" if mark in written), None)
    if items := tuple(filter(None, (item.strip() for item in written.split(separator)))):
        return items
    raise ValueError(written)


def _pattern(written: str) -> str:
    between_slashes = len(written) > 2 and written[0] == written[-1] == "/"
    return re.compile(written[1:-1] if between_slashes else written).pattern


def _syntax(written: str) -> str:
    return {name: name for name in STANDARD_NUMBERS}[written.lower()]


def _finite(written: str) -> Decimal:
    if not Decimal(written).is_finite():
        raise ValueError(written)
    return Decimal(written)


def _in_order(value: Value, test: Callable[[Decimal], bool]) -> bool:
    try:
        return isinstance(value, Literal) and value.datatype in NUMERIC and test(Decimal(value.value))
    except InvalidOperation:
        return False


def _is_tagged(value: Value, tags: tuple[str, ...]) -> bool:
    tag = value.language if isinstance(value, Literal) else None
    if not tag or tags in _TAG_DEMANDS:
        return tags == ((ANY_TAG,) if tag else (NO_TAG,))
    return any(f"{tag}-".startswith(f"{wanted}-") for wanted in tags)


def _is_of_type(value: Value, datatype: str) -> bool:
    if not isinstance(value, Literal) or value.datatype.value != datatype:
        return False
    form = _LEXICAL_FORMS.get(value.datatype)
    return form is None or re.fullmatch(form, value.value, re.ASCII) is not None


_TAG_DEMANDS: dict[tuple[str, ...], Words] = {
    (NO_TAG,): translated("no language tag"),
    (ANY_TAG,): translated("a language tag"),
}
KINDS = {
    "picklist": Kind(_items, lambda v, items: v.value in items, translated("one of {x}")),
    "IRIstem": Kind(
        lambda written: tuple(map(iris.written_key, _items(written))),
        lambda v, stems: v.value.startswith(stems),
        translated("an IRI that begins with {x}"),
    ),
    "pattern": Kind(
        _pattern,
        lambda v, pattern: re.search(pattern, v.value) is not None,
        translated("a match for the pattern {x}"),
    ),
    "languageTag": Kind(
        lambda written: _items(written.replace("@", "").lower()),
        _is_tagged,
        translated("the language tag {x}"),
    ),
    "minLength": Kind(int, lambda v, n: len(v.value) >= n, translated("at least {x} characters")),
    "maxLength": Kind(int, lambda v, n: len(v.value) <= n, translated("at most {x} characters")),
    "minInclusive": Kind(_finite, lambda v, n: _in_order(v, n.__le__), translated("a number from {x} up")),
    "maxInclusive": Kind(_finite, lambda v, n: _in_order(v, n.__ge__), translated("a number up to {x}")),
    "datatype": Kind(iris.written_key, _is_of_type, translated("a value of the type {x}")),
    "syntax": Kind(
        _syntax,
        lambda v, name: STANDARD_NUMBERS[name].accepts(v.value),
        translated("a valid {X}"),
    ),
}
