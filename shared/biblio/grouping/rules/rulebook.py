"""Reads the built-in rules, adds a library's own to them, and refuses a file that it does not understand."""

import difflib
import re
import tomllib
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from shared.base import text
from shared.base.errors import InputError
from shared.biblio.grouping.rules.reasons import Reason
from shared.biblio.records.decoding import open_text

IGNORED_IDENTIFIERS = "identifiers_to_ignore"
_FOLDER = Path(__file__).parent
_QUOTES = str.maketrans("“”", '""')
_MOST_BYTES = 200_000
_LONGEST_WORD = 100


class Weight(NamedTuple):
    """What one reason weighs, by itself and beside others."""

    plain: float
    when: tuple[tuple[frozenset[Reason], float], ...] = ()
    is_veto: bool = False


@dataclass(frozen=True)
class Rules:
    """The weights and thresholds, and each list of words by its name and its language."""

    weights: Mapping[Reason, Weight] = field(default_factory=dict)
    thresholds: Mapping[str, float] = field(default_factory=dict)
    words: Mapping[str, Mapping[str, tuple[str, ...]]] = field(default_factory=dict)


@cache
def built_in_rules() -> Rules:
    table = tomllib.loads((_FOLDER / "weights.toml").read_text(encoding="utf-8"))
    words: dict[str, dict[str, tuple[str, ...]]] = {IGNORED_IDENTIFIERS: {}}
    for path in sorted((_FOLDER / "words").glob("*.toml")):
        for name, listed in tomllib.loads(path.read_text(encoding="utf-8")).items():
            words.setdefault(name, {})[path.stem] = _word_list(name, listed)
    return Rules(_weights(table["weights"], {}), table["thresholds"], words)


def rules_from(path: Path) -> Rules:
    """The built-in rules with the words that this file adds and the weights that it overrides."""
    try:
        if path.stat().st_size > _MOST_BYTES:
            raise InputError(f"it is larger than {_MOST_BYTES:,} bytes")
        with open_text(path, "") as file:
            # A Japanese keyboard gives full-width spaces and marks, and curly quotes.
            typed = unicodedata.normalize("NFKC", file.read()).translate(_QUOTES)
        return _extended(built_in_rules(), tomllib.loads(re.sub("\r\n?", "\n", typed)))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    except (tomllib.TOMLDecodeError, InputError) as error:
        raise InputError(f"{path}: {error}") from error


def _extended(rules: Rules, own: dict[str, Any]) -> Rules:
    for name in own:
        _known(name, ("weights", "thresholds", "words"), "section")
    words = dict(rules.words)
    for name, listed in _table("words", own.get("words", {})).items():
        # As in the built-in files, they may be sorted by language: [words.ja].
        for each, items in listed.items() if isinstance(listed, dict) else [(name, listed)]:
            present = words[_known(each, words, "list of words")]
            words[each] = {**present, "": present.get("", ()) + _word_list(each, items)}
    thresholds = {
        _known(name, rules.thresholds, "threshold"): _number(name, value, 1000)
        for name, value in _table("thresholds", own.get("thresholds", {})).items()
    }
    weights = _weights(_table("weights", own.get("weights", {})), rules.weights)
    return Rules({**rules.weights, **weights}, {**rules.thresholds, **thresholds}, words)


def _weights(table: dict[str, Any], earlier: Mapping[Reason, Weight]) -> dict[Reason, Weight]:
    """A bare number holds in all circumstances. A table changes only the keys that it has."""
    weights = {}
    for name, given in table.items():
        before = earlier.get(reason := _reason(name), Weight(1.0))
        row = given if isinstance(given, dict) else {"weight": given, "when": {}}
        for key in row:
            _known(key, ("weight", "when", "veto"), f"key of {name}")
        if not isinstance(is_veto := row.get("veto", before.is_veto), bool):
            raise InputError(f"the veto of {name} must be true or false")
        when = tuple(
            (frozenset(map(_reason, others.split("+"))), _number(name, value, 1))
            for others, value in _table(f"{name}.when", row.get("when", {})).items()
        )
        plain = _number(name, row.get("weight", before.plain), 1)
        weights[reason] = Weight(plain, when if "when" in row else before.when, is_veto)
    return weights


def _reason(name: str) -> Reason:
    return Reason[_known(name.strip(), (each.name.lower() for each in Reason), "reason").upper()]


def _known(name: str, names: Iterable[str], kind: str) -> str:
    if name not in (known := list(names)):
        hint = "".join(f"; did you mean {each!r}?" for each in difflib.get_close_matches(name, known, 1))
        raise InputError(f"{name!r} is not a {kind}{hint}")
    return name


def _table(name: str, value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{name} must be a table, as under [{name}]")
    return value


def _number(name: str, value: Any, most: float) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= most:
        raise InputError(f"{name} must be a number from 0 to {most}, not {value!r}")
    return value


def _word_list(name: str, listed: Any) -> tuple[str, ...]:
    if not isinstance(listed, list) or not all(isinstance(word, str) for word in listed):
        raise InputError(f'{name} must be a list of words in quotes, such as ["one", "another"]')
    words = tuple(text.plain(word).strip() for word in listed)
    if not all(0 < len(word) <= _LONGEST_WORD for word in words):
        raise InputError(f"each word of {name} must have from 1 to {_LONGEST_WORD} characters")
    return words
