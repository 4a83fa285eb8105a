"""The chapters of the rules, read from the TOML files in rules/."""

import tomllib
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from mi_hub_stub.profiles.bilingual import Words

RULES = Path(__file__).parent / "rules"
GENERAL = "general"


@dataclass(frozen=True)
class Term:
    """An area or an element, as one chapter has it."""

    name: str
    chapter: int  # whose vocabulary defines it
    rule: str  # its number within a chapter
    ja: str
    en: str
    narrows: str = ""  # the general term that it is a kind of
    level: int = 3  # the first level that records it
    required: int = 0  # the first level that cannot do without it
    repeatable: int = 0  # the first level that may repeat it
    optional: bool = False  # recorded under an optional rule only
    used: bool = True
    cited: bool = False  # whether its place in the levels is from a source
    syntax: str = ""
    untagged: bool = False  # takes no language tag
    mark: str = ""  # the punctuation before an element, or between repeats of an area
    later_mark: str = ""  # before its repeats, where that differs
    brackets: str = ""
    own_line: bool = False

    @property
    def slot(self) -> str:
        """Gives its key in a description, whatever the type of material."""
        return self.narrows or self.name

    @property
    def label(self) -> Words:
        return Words(self.ja, self.en)

    @property
    def is_area(self) -> bool:
        return "." not in self.rule

    @property
    def class_name(self) -> str:
        return self.name[0].upper() + self.name[1:]


@dataclass(frozen=True)
class Alternative:
    """One of the alternative forms that a term of the rules allows."""

    term: str
    ja: str
    en: str
    main: dict[str, Any] = field(default_factory=dict)  # what holds for a library that does not pick it
    picked: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Chapter:
    """One chapter of the cataloguing rules, with its terms."""

    name: str
    number: int
    class_name: str
    label: Words
    notes: tuple[Words, ...]
    terms: dict[str, Term]  # by slot
    alternatives: dict[str, Alternative]

    @property
    def areas(self) -> dict[Term, list[Term]]:
        return _by_area(list(self.terms.values()))


def _by_area(terms: list[Term]) -> dict[Term, list[Term]]:
    ordered = sorted(terms, key=lambda term: term.rule)
    return {
        area: [term for term in ordered if term.rule.startswith(f"{area.rule}.")]
        for area in ordered
        if area.is_area
    }


def _read(path: Path, general: Chapter | None) -> Chapter:
    data = tomllib.loads(path.read_text(encoding="utf-8"))
    number, is_ours = data["chapter"], data.get("own_reading", False)
    terms = dict(general.terms) if general else {}
    for name, values in data["terms"].items():
        if name in terms:
            terms[name] = replace(terms[name], **values)
        elif slot := values.get("narrows"):
            terms[slot] = replace(terms[slot], name=name, chapter=number, **values)
        else:
            terms[name] = Term(name, number, **values)
    terms |= {name: replace(terms[name], used=False, cited=True) for name in data.get("not_used", ())}
    alternatives = {name: Alternative(**values) for name, values in data.get("alternatives", {}).items()}
    return Chapter(
        name=path.stem,
        number=number,
        class_name=data["class"],
        label=Words(data["ja"], data["en"]),
        notes=(*(general.notes if general else ()), *(Words(**note) for note in data.get("notes", ()))),
        terms={slot: replace(term, cited=term.cited and not is_ours) for slot, term in terms.items()},
        alternatives=(general.alternatives if general else {}) | alternatives,
    )


@cache
def chapters() -> dict[str, Chapter]:
    general = _read(RULES / f"{GENERAL}.toml", None)
    others = [_read(path, general) for path in RULES.glob("*.toml") if path.stem != GENERAL]
    return {chapter.name: chapter for chapter in sorted([general, *others], key=lambda one: one.number)}


@cache
def all_terms() -> dict[str, Term]:
    """Gives every term by its name, as the chapter that defines it has it."""
    return {
        term.name: term
        for chapter in chapters().values()
        for term in chapter.terms.values()
        if term.chapter == chapter.number
    }


@cache
def all_areas() -> dict[Term, list[Term]]:
    """Every slot that a description can have, whatever the type of material."""
    return _by_area([term for term in all_terms().values() if not term.narrows])


def slot_of(key: str) -> str:
    return all_terms()[key].slot if key in all_terms() else key
