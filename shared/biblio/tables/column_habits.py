"""How a column of names is written, which decides what one cell leaves in doubt."""

import re
from collections.abc import Iterable

from shared.base import text
from shared.biblio.names.name_lists import split_names
from shared.biblio.names.personal_names import is_katakana, is_whole_name
from shared.biblio.names.role_endings import Habits
from shared.biblio.names.roles import ROLE_PHRASE
from shared.biblio.names.statements import (
    MAX_STATEMENT_LENGTH,
    NO_HABITS,
    TRANSCRIBED,
    clauses,
    is_open_to_doubt,
)

_AFTER_A_SLASH = re.compile(r"[/／]\s*([^/／,，、;；\s][^/／,，、;；]*)")


def habits_of(cells: Iterable[str], usually: Habits) -> Habits:
    """Learns a column's habits from a sample of a column. What is in doubt in it counts for neither side."""
    joined = bare = inverted = western = 0
    names: set[str] = set()
    cells = set(cells)
    for cell in cells:
        found = clauses(cell, NO_HABITS)
        if not found or (is_open_to_doubt(found) and found != clauses(cell, TRANSCRIBED)):
            continue
        if cell.isascii():
            western += 1
            inverted += "," in cell and " " not in cell.partition(",")[0]
        elif any(clause.role for clause in found) or not ROLE_PHRASE.fullmatch(cell[-1]):
            joined += any(clause.is_joined for clause in found)
            bare += not any(clause.is_joined for clause in found)
        for clause in found:
            if not cell.isascii() and (clause.role or not ROLE_PHRASE.fullmatch(clause.names[-1:])):
                names.update(map(text.key, split_names(clause.names, is_transcribed=bool(clause.role))))
    joins_roles = joined > 3 * bare if joined or bare else usually.joins_roles
    return Habits(joins_roles, 2 * inverted > western, _slashes_names(cells), frozenset(names))


def _slashes_names(cells: Iterable[str]) -> bool:
    """Whether far more of its slashes stand before a whole name than before a role or a given name."""
    following = [word for cell in cells for word in _AFTER_A_SLASH.findall(cell[:MAX_STATEMENT_LENGTH])]
    roles = sum(bool(ROLE_PHRASE.fullmatch(word.split()[0].strip("[]"))) for word in following)
    whole = sum(is_whole_name(word) or (is_katakana(word) and "・" in word) for word in following)
    return whole > max(2, 4 * roles, len(following) / 2)
