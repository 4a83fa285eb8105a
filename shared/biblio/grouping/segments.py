"""Divides a title into segments and says what each one is, so that no word of it is passed over."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from shared.base import text
from shared.biblio.grouping import notes, numbering
from shared.biblio.grouping.rules.active import cached_for_the_words, pattern
from shared.biblio.records.limits import MAX_TITLE_LENGTH

_JAPANESE = re.compile("[\u3040-\u9fff]")
_BRACKETS = r"[(\[【〔〈<《](?P<inside>(?:[^()\[\]【】〔〕〈〉<>《》]|\([^()]*\)){1,200})[)\]】〕〉>》]"
# A stop after an initial or an abbreviation ends nothing.
_LATIN_MARKS = pattern(
    rf"{_BRACKETS}|(?P<slash> / |, (?=by ))|(?P<equals> = )|[:;=(]|[?!]+ |--|[―─—]| - "
    r"|(?<=\w\w\w)(?<!\bmrs)(?<!\bvol)(?<!\bvols)(?<!\brev)(?<!\benl)(?<!\bprof)(?<!\bcapt)\.+ "
    r"|, (?=<descriptions>|an? |<edition_kinds>\.? [\w. ]{0,20}<edition_nouns>\W*(?:$|[,:(]))| ou (?=l[ea']|les )"
)
_JAPANESE_MARKS = re.compile(
    rf"{_BRACKETS}|(?P<comma>, )|(?P<slash> / )|(?P<equals> ?= ?(?=[a-z][^\u3040-\u9fff]*(?:$|[:,]))| = "
    r"|(?:(?<![a-z\d])/|/(?=\w+ \w))(?=[a-z\d\"'][^\u3040-\u9fff:,]{2,}(?:$|[:,])))"
    r"|(?P<stop>(?<!\bvol)(?<!\bno)(?<!\bv)(?<!\b[a-z])(?<!\bdr)(?<!\bmr)\. )"
    r"| ?(?:[:;]|--|[―─—]+|(?<=[\u4e00-\u9fff])ー(?=\w{4})|(?<= )[-~〜]|[~〜-](?=\D.*[~〜-]$)|[~〜-]$) ?"
    r"|(?P<space>(?<=[^ -~]|[!?])[ /]+(?![\u3099 :;=/,(\[~-])|[ /]+(?=[^ -~\u3099〜―─—【〔〈《]))"
)
_PART = pattern(r"<parts>\W*\d*$")
_NO_PART = pattern(r"<not_parts>\W*$")
_BY_SOMEONE = pattern(r"^(?:\w+ ){0,3}<before_a_creator> |(?<=..)<roles>$")
_NEXT_WORD = re.compile(r"[\w/・〜~][^ (]*")
_ONLY_WORDS = re.compile(r"[^\d ]+( [^\d ]+){2,}")
_A_LATIN_WORD = re.compile("(?![ivx]+$)[a-z]+")
_GIFT = pattern("<gifts>")
_MOST_PIECES = 40


class Kind(Enum):
    """What a segment of a title is."""

    TITLE = auto()
    SUBTITLE = auto()
    PART = auto()  # the name of a part or a companion, which cannot be left off as a subtitle can
    NUMBER = auto()
    UNSURE_NUMBER = auto()  # it may be a volume's, and may belong to the title
    OMNIBUS = auto()
    PARALLEL = auto()
    EDITION = auto()  # or a format, or a seller's offer
    SERIES = auto()
    STATEMENT = auto()  # of responsibility


class Segment(NamedTuple):
    """A stretch of the plain title. Its span takes in the mark that sets it off."""

    kind: Kind
    words: str  # or the value of a number
    start: int
    end: int


class _Piece(NamedTuple):
    mark: str  # the name of the group that matched before it, or "start", "within" or "other"
    words: str
    start: int
    end: int


@cached_for_the_words(256)
def segments_of(title: str) -> tuple[Segment, ...]:
    plain = _plain(title)
    is_japanese = not plain.isascii() and _JAPANESE.search(plain) is not None
    pieces = _pieces(plain, _JAPANESE_MARKS if is_japanese else _LATIN_MARKS())
    found: list[Segment] = []
    has_title = False
    for at, piece in enumerate(pieces):
        if has_title or (at + 1 < len(pieces) and _is_leading_note(piece)):
            found += _classified(piece, found, pieces[at + 1 : at + 2], is_japanese)
        else:
            found += _with_numbers(Segment(Kind.TITLE, *piece[1:]), is_japanese, is_first=True)
            has_title = True
    # A seller who announces a gift before the title names it in brackets after it.
    has_a_gift = len(found) > 2 and found[0].kind is Kind.EDITION and _GIFT().search(found[0].words)
    if has_a_gift and (found[-1].kind, pieces[-1].mark) == (Kind.SUBTITLE, "inside"):
        found[-1] = found[-1]._replace(kind=Kind.EDITION)
    return _with_a_last_number(found) or (Segment(Kind.TITLE, plain, 0, len(plain)),)


def as_written(title: str, start: int, end: int) -> str:
    """Gives the stretch of the title that a span of its plain form came from."""
    title = title[:MAX_TITLE_LENGTH]
    offsets = range(len(title) + 2)
    first, last = (
        bisect_left(offsets, at + 1, key=lambda n: len(_plain(title[:n]))) - 1 for at in (start, end)
    )
    return title[first:last]


def _plain(title: str) -> str:
    return text.plain(title[:MAX_TITLE_LENGTH]).replace("’", "'")


def _pieces(plain: str, marks: re.Pattern[str]) -> list[_Piece]:
    pieces, mark, start, at = list[_Piece](), "start", 0, 0
    for found in marks.finditer(plain):
        if len(pieces) >= _MOST_PIECES:
            break
        if words := plain[at : found.start()].strip():
            pieces.append(_Piece(mark, words, start, found.start()))
            start, mark = found.start(), "other"
        at = found.end()
        if found["inside"]:
            inside, after = found["inside"].strip(), _NEXT_WORD.match(plain, at)
            goes_on = after and not notes.is_edition(after[0]) and (inside.isdecimal() or after[0][0] == "/")
            ends_a_run = [each.mark for each in pieces[-2:-1]] == ["within"] and pieces[-1].words in "~〜・"
            is_in_a_word = (goes_on or ends_a_run) and numbering.numbers_in(inside)
            pieces.append(_Piece("within" if is_in_a_word else "inside", inside, start, at))
            start, mark = at, "space"
        elif mark != "comma" or found.lastgroup:
            mark = found.lastgroup or "other"
    if words := plain[at:].strip():
        pieces.append(_Piece(mark, words, start, len(plain)))
    # Mere punctuation, as between two brackets, goes with the piece after it.
    pieces = [each for each in pieces if any(map(str.isalnum, each.words))]
    starts = [0, *(each.end for each in pieces)]
    return [each._replace(start=start) for each, start in zip(pieces, starts, strict=False)]


def _is_leading_note(piece: _Piece) -> bool:
    """A format is left in a title that begins with it, since `電子書籍 入門` is about that format."""
    if piece.mark == "inside":
        return notes.is_edition(piece.words, is_set_apart=True) or notes.is_offer(piece.words)
    return not piece.words.isascii() and notes.is_edition(piece.words) and not notes.is_format(piece.words)


def _classified(
    piece: _Piece, before: list[Segment], after: list[_Piece], is_japanese: bool
) -> Iterator[Segment]:
    mark, words, start, end = piece
    previous = before[-1].kind if before else None
    is_parallel = words.isascii() and (mark == "equals" or (previous is Kind.PARALLEL and is_japanese))
    if mark == "within" and previous:
        yield Segment(previous if previous in (Kind.TITLE, Kind.PART) else Kind.SUBTITLE, words, start, end)
    elif _may_be_a_number(piece, is_japanese, is_parallel) and (numbers := numbering.numbers_in(words)):
        if cut := numbering.end_of_the_year(words):
            yield Segment(Kind.NUMBER, numbers.pop(0), start, start := end - len(words) + cut)
        yield Segment(Kind.NUMBER, " ".join(numbers), start, end)
    elif kind := _kind_of_note(piece, previous, is_last=not after or after[0].mark != "space"):
        yield Segment(kind, words, start, end)
    elif is_parallel and (mark not in ("comma", "stop") or _ONLY_WORDS.fullmatch(words)):
        yield Segment(Kind.PARALLEL, words, start, end)
    else:
        kind = _kind_of_text(piece, previous, after, is_japanese)
        yield from _with_numbers(Segment(kind, words, start, end), is_japanese, is_first=kind is Kind.TITLE)


def _may_be_a_number(piece: _Piece, is_japanese: bool, is_parallel: bool) -> bool:
    """A year after a Western title is as often that of its printing, and `one` after a space is a word."""
    if not is_japanese:
        return not (len(piece.words) == 4 and piece.words.isdecimal())
    if is_parallel:
        return piece.mark in ("comma", "stop", "inside")
    return piece.mark != "space" or not _A_LATIN_WORD.fullmatch(piece.words)


def _kind_of_note(piece: _Piece, previous: Kind | None, *, is_last: bool) -> Kind | None:
    mark, words, *_span = piece
    in_brackets = mark == "inside"
    if notes.is_omnibus(words):
        return Kind.OMNIBUS
    if notes.is_edition(words, is_set_apart=mark in ("inside", "comma")):
        return Kind.EDITION
    if in_brackets or is_last:
        may_be_an_offer = in_brackets or (mark == "space" and not words.isascii())
        if notes.is_format(words) or (may_be_an_offer and notes.is_offer(words)):
            return Kind.EDITION
        if notes.is_series(words, in_brackets=in_brackets):
            return Kind.SERIES
    return Kind.STATEMENT if _is_a_statement(piece, previous) else None


def _is_a_statement(piece: _Piece, previous: Kind | None) -> bool:
    """A slash also joins two titles, so what follows one must say who did what."""
    mark, words, *_span = piece
    if previous is Kind.STATEMENT and mark in ("comma", "other"):
        return not numbering.number_inside(words, is_first=False) and not numbering.numbers_in(words)
    if mark == "slash":
        return previous is Kind.EDITION or _BY_SOMEONE().search(words) is not None
    return mark == "inside" and words.startswith("by ")


def _kind_of_text(piece: _Piece, previous: Kind | None, after: list[_Piece], is_japanese: bool) -> Kind:
    mark, words, *_span = piece
    if mark == "equals" or (previous is Kind.PARALLEL and not is_japanese):
        return Kind.PARALLEL
    if is_japanese and (
        mark in ("comma", "stop") or (_PART().search(words) and not _NO_PART().search(words))
    ):
        return Kind.SUBTITLE if previous is Kind.NUMBER and not _PART().search(words) else Kind.PART
    # Japanese has spaces inside a title too, and brackets in the middle of one hold a gloss.
    goes_on = mark == "space" or (mark == "inside" and bool(after) and after[0].mark == "space")
    if goes_on and previous in (Kind.TITLE, Kind.PART):
        return previous
    return Kind.SUBTITLE


def _with_numbers(segment: Segment, is_japanese: bool, *, is_first: bool) -> Iterator[Segment]:
    """Words in Latin letters may have a designation anywhere among them."""
    kind, words, start, end = segment
    found = None if is_japanese and not words.isascii() else numbering.number_inside(words, is_first=is_first)
    if not found:
        yield segment
        return
    first, last = end - len(words) + found[0], end - len(words) + found[1]
    if before := words[: found[0]].strip(" ,."):
        yield Segment(kind, before, start, first)
    yield Segment(Kind.NUMBER, found[2], first if before else start, last)
    if rest := words[found[1] :].lstrip(" ,."):
        kind = Kind.EDITION if notes.is_edition(rest) else Kind.SUBTITLE
        yield from _with_numbers(Segment(kind, rest, last, end), is_japanese, is_first=False)


def _with_a_last_number(found: list[Segment]) -> tuple[Segment, ...]:
    """The title proper or the name of a part may end in its number with nothing between, as `帳簿3` does."""
    for kind in (Kind.PART, Kind.TITLE):
        at = max((index for index, each in enumerate(found) if each.kind is kind), default=None)
        if at is None or not (number := numbering.number_at_the_end(found[at].words)):
            continue
        (_kind, words, start, end), (cut, is_sure) = found[at], number
        if is_sure or (kind is Kind.TITLE and all(each.kind is not Kind.NUMBER for each in found)):
            value, middle = " ".join(numbering.numbers_in(words[cut:])), end - len(words) + cut
            found[at : at + 1] = [
                Segment(kind, words[:cut].strip(), start, middle),
                Segment(Kind.NUMBER if is_sure else Kind.UNSURE_NUMBER, value, middle, end),
            ]
    return tuple(found)
