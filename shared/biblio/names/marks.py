"""What tells two people or bodies of one name apart: dates, numbers, qualifiers and authority records."""

import re
from collections.abc import Iterable
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from shared.base import text
from shared.biblio.names.authorities import addresses_of
from shared.biblio.records.numerals import KANJI_NUMBER, value_of

HONORIFICS = frozenset(
    ["sir", "mrs", "mr", "miss", "dr", "lady", "lord", "rev", "jr", "sr", "baron", "pseud"]
)
_YEARS = re.compile(r"(?:\b(b|d|fl|ca)\. ?)?(\d{3,4})?\??(?:-(\d{3,4})?)?")
_LIFE_SPAN = re.compile(r"(?:\b(?:b|d|fl|ca)\. ?\d{3,4}|\d{3,4}\??-[\d.?]*)")
_NUMBER = re.compile(
    rf"(\d+)|第({KANJI_NUMBER})|({KANJI_NUMBER}|初)(?:世|代目?)(?!\w)"
    r"|(?<=\w)[ ,(]+(jr|sr|junior|senior|pere|fils|the elder|the younger|x?i{2,3}|x?iv|x?vi{1,3}|x?ix|x[iv])\b"
)
_GENERATIONS = {
    **dict.fromkeys(("junior", "fils", "the younger"), "jr"),
    **dict.fromkeys(("senior", "pere", "the elder"), "sr"),
    "初": "1",
}
_REMARK = re.compile(r"\((.*?)\)")
_WORD = re.compile(r"[^\W\d_]{2,}")
_INITIAL = re.compile(r"(?<![a-z])[a-z](?![a-z])")
_KANA = re.compile("[ぁ-ゖ]")
_YEARS_OF_DOUBT = 1  # sources differ by a year over one person's birth


class Marks(NamedTuple):
    """The facts beside a name that can tell its bearers apart."""

    born: int = 0
    died: int = 0
    numbers: frozenset[str] = frozenset()  # of a ruler, a school or a meeting; or jr or sr
    words: frozenset[str] = frozenset()  # of the qualifier
    initials: frozenset[str] = frozenset()  # the Latin letters beside a name in kana
    uris: frozenset[str] = frozenset()  # without their scheme


NO_MARKS = Marks()


class Verdict(Enum):
    """How likely it is that two sets of marks belong to one person or body."""

    SAME = auto()  # by an authority record
    POSSIBLE = auto()
    UNLIKELY = auto()
    DIFFERENT = auto()


def uri_key(uri: str) -> str:
    return addresses_of(uri)[0]


@lru_cache(maxsize=1 << 14)
def marks_of(name: str, dates: str = "", qualifier: str = "", uris: tuple[str, ...] = ()) -> Marks:
    folded = text.fold(name[:200])
    if span := _LIFE_SPAN.search(folded):
        folded, dates = folded.replace(span[0], ""), dates or span[0]
    qualifier = text.fold(qualifier[:200])
    numbers = {found[found.lastindex or 0] for found in _NUMBER.finditer(f"{folded}, {qualifier}")}
    words = _WORD.findall(" ".join([qualifier, *_REMARK.findall(folded)]))
    marks = Marks(
        *_years(text.fold(dates)),
        frozenset(_GENERATIONS.get(number) or value_of(number) for number in numbers),
        frozenset(words) - HONORIFICS - {"of", "the", "de"},
        frozenset(_INITIAL.findall(folded) if _KANA.search(folded) else ()),
        frozenset(uri_key(uri) for uri in uris if uri.startswith(("http://", "https://"))),
    )
    return marks if any(marks) else NO_MARKS


def verdict(one: Marks, other: Marks) -> Verdict:
    """Whether two who bear one name are the same."""
    if not one.uris.isdisjoint(other.uris):
        return Verdict.SAME
    if (
        not _authorities(one.uris).isdisjoint(_authorities(other.uris))
        or _lived_apart(one, other)
        or not (one.numbers <= other.numbers or other.numbers <= one.numbers)
    ):
        return Verdict.DIFFERENT
    if one.born and one.born == other.born:
        return Verdict.POSSIBLE
    differ = (
        not (ours <= theirs or theirs <= ours)
        for ours, theirs in ((one.words, other.words), (one.initials, other.initials))
    )
    return Verdict.UNLIKELY if any(differ) else Verdict.POSSIBLE


def _years(dates: str) -> tuple[int, int]:
    found = _YEARS.match(dates.strip("( "))
    if not found or found[1] in ("fl", "ca"):
        return 0, 0
    first, second = int(found[2] or 0), int(found[3] or 0)
    return (0, first) if found[1] == "d" else (first, second)


def _lived_apart(one: Marks, other: Marks) -> bool:
    pairs = ((one.born, other.born), (one.died, other.died))
    return any(all(years) and abs(years[0] - years[1]) > _YEARS_OF_DOUBT for years in pairs) or any(
        0 < earlier.died < later.born for earlier, later in ((one, other), (other, one))
    )


def _authorities(uris: Iterable[str]) -> set[str]:
    """One authority file has one record for one person."""
    return {uri.rpartition("/")[0] for uri in uris}
