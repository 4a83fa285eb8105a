"""A library's own profile: its level, optional rules and alternatives, as a few lines of TOML.

A built-in profile allows whatever any library may choose. This file makes the choices, so an optional rule
that it does not adopt is not used, and where it picks no alternative the main rule holds.
"""

import re
import tomllib
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from mi_hub_stub.profiles import built_in
from mi_hub_stub.profiles.bilingual import Words, translated
from mi_hub_stub.profiles.chapters import Chapter, Term, chapters
from mi_hub_stub.profiles.constraints import Constraint, constraint
from mi_hub_stub.profiles.model import Profile, Statement
from mi_hub_stub.profiles.nodes import TITLE_AREA, TITLE_PROPER
from shared.base import text
from shared.base.errors import InputError
from shared.biblio.records.decoding import has_undecoded_bytes, open_text
from shared.biblio.records.values import cleaned, narrow

_LISTS = ("adopt", "alternatives", "add", "require", "omit")
_KEYS = {
    "name": str,
    "base": str,
    "level": int,
    **dict.fromkeys(_LISTS, list),
    "values": dict,
    "patterns": dict,
}
_TYPE_NAMES = {str: "a text in quotes", int: "a number", list: "a list of texts in quotes", dict: "a table"}
_SPACE_OUTSIDE_QUOTES = re.compile(r"""("(?:[^"\\\n]|\\.)*"|'[^'\n]*')|[\xa0\u3000]""")
_BASED_ON = translated("Based on {base}.")
_ADOPTED = translated("Optional rule adopted")
_NOT_ADOPTED = translated("Optional rule not adopted")
_OWN_RULE = translated("This library's policy")
_PICKED = translated("Alternative: {what}")
_MAIN_RULE = translated("the main rule, as {name} is not picked: {what}")


def read(path: Path) -> Profile:
    with open_text(path) as file:
        source = file.read()
    try:
        if has_undecoded_bytes(source):
            raise InputError("the text is not all in one encoding. Save it as UTF-8")
        # TOML knows only ASCII spaces, and a Japanese keyboard readily types another.
        data = tomllib.loads(re.sub("\r\n?", "\n", _SPACE_OUTSIDE_QUOTES.sub(lambda m: m[1] or " ", source)))
        _check_types(data)
        chapter, level = _base(data)
        profile = built_in.profile_of(chapter, level, _Choices.of(data, chapter).adjust)
    except (tomllib.TOMLDecodeError, RecursionError, InputError) as error:
        raise InputError(f"{path.name}: {error}") from error
    label = Words.either(cleaned(data.get("name", "")) or path.stem)
    return Profile(path.stem, label, profile.root, (_BASED_ON.fill(base=profile.label), *profile.notes))


def _check_types(data: dict[str, Any]) -> None:
    for key, value in data.items():
        if key not in _KEYS:
            raise InputError(f"{key!r} is not a key. The keys are: {', '.join(_KEYS)}")
        if type(value) is not _KEYS[key] or (
            key in _LISTS and not all(isinstance(one, str) for one in data[key])
        ):
            raise InputError(f"{key} must be {_TYPE_NAMES[_KEYS[key]]}")


def _base(data: dict[str, Any]) -> tuple[Chapter, int]:
    base = narrow(data.get("base", "")).strip().lower()
    name = f"{base}-{data['level']}" if "level" in data else base
    if name not in built_in.names():
        bases = ", ".join(f"ncr-{chapter}" for chapter in chapters())
        raise InputError(f"base must be one of {bases}, and level must be 1, 2 or 3")
    return built_in.names()[name]


def _terms(chapter: Chapter, written: str) -> list[Term]:
    """Finds terms by name, by label or by rule number. One rule can have several elements."""
    used = [term for term in chapter.terms.values() if term.used]
    found = [term for term in used if narrow(written).strip() == f"{chapter.number}.{term.rule}"] or [
        term for term in used if text.key(written) in map(text.key, (term.name, term.slot, *term.label))
    ]
    if not found:
        raise InputError(f"{written!r} is not an area or element that chapter {chapter.number} uses")
    return found


@dataclass
class _Choices:
    chapter: Chapter
    picked: list[str]
    listed: dict[str, set[Term]]
    constraints: list[tuple[Term, Constraint]]

    @classmethod
    def of(cls, data: dict[str, Any], chapter: Chapter) -> "_Choices":
        picked = [narrow(name).strip() for name in data.get("alternatives", [])]
        for name in set(picked) - chapter.alternatives.keys():
            raise InputError(f"{name!r} is not an alternative. They are: {', '.join(chapter.alternatives)}")
        listed = {
            key: {term for written in data.get(key, []) for term in _terms(chapter, written)}
            for key in ("adopt", "add", "require", "omit")
        }
        wanted = listed["adopt"] | listed["add"] | listed["require"]
        for term in listed["adopt"] - {term for term in wanted if term.optional}:
            raise InputError(f"{term.name} is under no optional rule. List it in `add`")
        for term in {term for term in wanted if term.optional} - listed["adopt"]:
            raise InputError(f"{term.name} is under an optional rule. List it in `adopt`")
        for term in listed["omit"]:
            inside = chapter.areas.get(term, [])
            if wanted & {term, *inside} or term.slot in (TITLE_AREA, TITLE_PROPER):
                raise InputError(f"{term.name} is needed, and so cannot be omitted")
        return cls(chapter, picked, listed, _constraints(data, chapter))

    def adjust(self, term: Term, statement: Statement) -> Statement:
        if not term.used:
            return statement
        within = {term, *self.chapter.areas.get(term, ())}
        changes: dict[str, Any] = {}
        if term.optional:
            adopted = term in self.listed["adopt"]
            changes = {"note": _ADOPTED} if adopted else {"most": 0, "note": _NOT_ADOPTED}
        if within & (self.listed["adopt"] | self.listed["add"] | self.listed["require"]):
            changes["recorded"] = True
        if within & self.listed["require"]:
            changes |= {"least": 1, "note": _OWN_RULE, "own_reading": False}
        if term in self.listed["omit"]:
            changes |= {"least": 0, "most": 0, "note": _OWN_RULE, "own_reading": False}
        own = tuple(one for constrained, one in self.constraints if constrained == term)
        statement = replace(statement, constraints=statement.constraints + own, **changes)
        return self._under_alternatives(term, statement)

    def _under_alternatives(self, term: Term, statement: Statement) -> Statement:
        for name, alternative in self.chapter.alternatives.items():
            if alternative.term != term.slot:
                continue
            what = Words(alternative.ja, alternative.en)
            effect = alternative.picked if name in self.picked else alternative.main
            reason = _PICKED.fill(what=what) if name in self.picked else _MAIN_RULE.fill(name=name, what=what)
            if name in self.picked:
                statement = replace(statement, note=reason, own_reading=True)
            if "pattern" in effect:
                added = Constraint("pattern", effect["pattern"], reason)
                statement = replace(statement, constraints=(*statement.constraints, added))
            if effect.get("most", statement.least) < statement.least:
                raise InputError(f"{term.name} cannot be required under the alternative {name}")
            if "most" in effect and statement.most != 0:
                statement = replace(statement, most=effect["most"])
        return statement


def _constraints(data: dict[str, Any], chapter: Chapter) -> list[tuple[Term, Constraint]]:
    found = []
    for written, pattern in data.get("patterns", {}).items():
        if not isinstance(pattern, str):
            raise InputError(f"patterns.{written} must be a text. A rule number as a key needs quotes")
        found.append((written, constraint("pattern", pattern)))
    for written, items in data.get("values", {}).items():
        if not (isinstance(items, list) and items and all(isinstance(item, str) for item in items)):
            raise InputError(f"values.{written} must be a list of texts. A rule number as a key needs quotes")
        found.append((written, Constraint("picklist", tuple(map(cleaned, items)))))
    constrained = [(term, one) for written, one in found for term in _terms(chapter, written)]
    for area in (term for term, _ in constrained if term.is_area):
        raise InputError(f"{area.name} is an area. Values and patterns are for its elements")
    return constrained
