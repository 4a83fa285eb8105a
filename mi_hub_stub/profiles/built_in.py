"""Profiles made from a chapter of the rules and a level."""

from collections.abc import Callable
from functools import cache

from mi_hub_stub.profiles.bilingual import Words, translated
from mi_hub_stub.profiles.chapters import Chapter, Term, chapters
from mi_hub_stub.profiles.constraints import NO_TAG, Constraint
from mi_hub_stub.profiles.model import LITERAL, RESOURCE, Profile, Shape, Statement

LEVELS = (1, 2, 3)
OPTIONAL_RULE = translated("Under an optional rule")
_LABEL = translated("NCR chapter {number}, {chapter}, level {level}")
Adjust = Callable[[Term, Statement], Statement]


def names() -> dict[str, tuple[Chapter, int]]:
    return {
        f"ncr-{chapter.name}-{level}": (chapter, level) for chapter in chapters().values() for level in LEVELS
    }


@cache
def built_in(name: str) -> Profile:
    """It leaves every optional rule and alternative open."""
    return profile_of(*names()[name])


def profile_of(chapter: Chapter, level: int, adjust: Adjust = lambda term, statement: statement) -> Profile:
    def statement(term: Term, shape: Shape | None = None) -> Statement:
        constraints = [Constraint("syntax", term.syntax)] if term.syntax else []
        constraints += [Constraint("languageTag", (NO_TAG,))] if term.untagged else []
        made = Statement(
            term.name,
            term.label,
            rule=f"{chapter.number}.{term.rule}",
            least=int(term.used and 0 < term.required <= level),
            most=None if term.used and 0 < term.repeatable <= level else int(term.used),
            kind=RESOURCE if term.is_area else LITERAL,
            shape=shape,
            constraints=tuple(constraints),
            recorded=term.used and term.level <= level and not term.optional,
            own_reading=not term.cited,
            note=OPTIONAL_RULE if term.optional and term.used else Words(),
        )
        return adjust(term, made)

    def shape(area: Term, elements: list[Term]) -> Shape | None:
        statements = tuple(map(statement, elements))
        return Shape(area.class_name, area.label, area.class_name, statements) if area.used else None

    areas = tuple(statement(area, shape(area, elements)) for area, elements in chapter.areas.items())
    label = _LABEL.fill(number=chapter.number, chapter=chapter.label, level=level)
    root = Shape(chapter.class_name, chapter.label, chapter.class_name, areas)
    return Profile(f"ncr-{chapter.name}-{level}", label, root, chapter.notes)
