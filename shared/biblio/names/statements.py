"""Divides a statement of responsibility into clauses: who, and in what role."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from shared.base import analyser
from shared.biblio.names import personal_names
from shared.biblio.names.role_endings import PAIRED, Habits, role_start
from shared.biblio.names.roles import ROLE_ENDINGS, ROLE_LETTERS, ROLE_PHRASE, ROLE_TERM, role_of
from shared.biblio.names.scripts import is_romanised

MAX_STATEMENT_LENGTH = 2000
NO_HABITS = Habits()
TRANSCRIBED = Habits(joins_roles=True)

_ROLE = rf"(?:{ROLE_PHRASE.pattern}|(?i:{ROLE_TERM.pattern}))"
_MARKS = "/／∥‖|｜:："
_BETWEEN_PARTS = re.compile(rf"[;；]|\|\|(?!\s*[\[〔]?{_ROLE}(?:$|[\W]))")
_SLASH_BEFORE_A_NAME = re.compile(
    rf"\s*[/／](?![/／]|\s*[\[〔［]?{_ROLE}(?:$|\W)|[^(（]{{0,80}}[)）])(?<![/／].)(?<!\b[A-Z].)\s*"
)
_SLASH_BEFORE_A_WORD = re.compile("[/／∥‖]")
_OF_AN_OPENING = ("author", "editor", "compiler", "supervisor")
_JAPANESE = re.compile(f"[{personal_names.KANJI}ぁ-ヶ]")
_BRACKETED_ROLE = re.compile(rf"\s*[\[〔【［(（<〈]・?({_ROLE})[\]〕】］)）>〉]")
# With whatever narrows the role that follows, such as the 章 of 章編集.
_BRACKETED_OTHERS = re.compile(
    rf"\s*[\[〔［(（](?:ほか|他|等)[\]〕］)）]\s*(?:(?!{_ROLE}$)[{personal_names.KANJI}]{{1,4}}?(?={_ROLE}$))?"
)
_SQUARE_BRACKETS = re.compile(r"[\[\]〔〕［］【】]")
_BRACKET = "\0"  # stands before a role that was in brackets
_WORD = re.compile(rf"[^\s,，、､{_MARKS}{_BRACKET}]+")
_DOT_AFTER_ROLE = re.compile(rf"(?<=[著訳譯編作文絵画修])[・･](?!{ROLE_PHRASE.pattern}(?:$|\W))")
_LEADING_ROLE = re.compile(
    rf"(?:^|(?<=[\s,，、/／]))(?:[\[〔【［(（]({_ROLE})[\]〕】］)）]\s*|({_ROLE})\s*([{_MARKS}・･…\s])\s*)(?=\S)"
)
_BY = re.compile(r"(.*?)\b(by|par|von|por|door)\b(.+)|([^:]+):(.+)", re.IGNORECASE)
_BEFORE_BY = re.compile(
    r"(?<![a-z]ed)(?<!written)(?<!retold)(?<! and)(?:,? and|,|\.| /)? "
    r"(?=(?:[Tt]ransl|[Ii]llus|[Ee]dited|[Aa]dapted|[Rr]etold|[Pp]ictures|[Ff]oreword|with an? )[\w ,.]{0,50}? by )"
)
_LETTERS = rf"[{personal_names.KANJI}ぁ-ゖァ-ヶー]"
_MAY_HOLD_A_ROLE = re.compile(rf"[{ROLE_ENDINGS}](?:$|[\W])|\s[{ROLE_LETTERS}].$")
_ENDINGS = tuple(ROLE_ENDINGS)
_PLAIN_NAME = re.compile(rf"{_LETTERS}{{1,12}}(?:[ \u3000・]{_LETTERS}{{1,12}})?")
_PLAIN_CLAUSE = re.compile(
    rf"({_LETTERS}{{2,12}}?(?:[ \u3000・]{_LETTERS}{{1,12}}?)?)"
    r"(?:[ /／∥](著|訳|編|作(?<! 作)|絵(?<! 絵)|監修|編著)|(?<![共合原他等ほか総監翻抄重再口全新改意和英対語自])"
    r"([著訳譯編]|校[訂注註]|(?<=[ァ-ヶー]{2})作))"
    r"(?:$| ; |\|\||[ \u3000](?!.?$))"
)
# A pen name in kana is often made of common words too: けんたろう, もりひさし, ザ・キャビンカンパニー.
_MAY_BE_A_ROLE = re.compile(
    rf"(?![ぁ-ゖ]).*[{personal_names.KANJI}].*|[ァ-ヶー]{{3,}}|もじ|おりがみ|りょうり"
)
_WRITTEN = re.compile("(?:written|text|story|words) and ", re.IGNORECASE)
_WESTERN_PHRASE = re.compile(r"\b(?:[Bb]y|par|von|por|door) ")


class Clause(NamedTuple):
    """The names that share one role in a statement of responsibility."""

    names: str
    role: str  # empty if none is stated
    phrase: str = ""  # the role, as it is written
    is_joined: bool = False  # the role is written onto the last name


@lru_cache(maxsize=16384)
def clauses(statement: str, habits: Habits) -> tuple[Clause, ...]:
    return _plain_clauses(statement) or _any_clauses(statement, habits)


def _plain_clauses(statement: str) -> tuple[Clause, ...]:
    """A quick way for most cells, which are a name, or names each with a role that is beyond doubt."""
    if _PLAIN_NAME.fullmatch(statement) and not _MAY_HOLD_A_ROLE.search(statement):
        return (Clause(statement, ""),)
    found = []
    position = 0
    while position < len(statement) <= MAX_STATEMENT_LENGTH:
        match = _PLAIN_CLAUSE.match(statement, position)
        if not match or _MAY_HOLD_A_ROLE.search(match[1]):
            return ()
        phrase = match[2] or match[3]
        found.append(Clause(match[1], role_of(phrase), phrase, is_joined=not match[2]))
        position = match.end()
    return tuple(found)


def _any_clauses(statement: str, habits: Habits) -> tuple[Clause, ...]:
    parts = [
        piece
        for part in _BETWEEN_PARTS.split(statement[:MAX_STATEMENT_LENGTH])
        for piece in _at_slashes(_without_parallel(part), habits)
    ]
    found = [clause for part in parts if part for clause in _clauses(part, habits, among_roles=False)]
    # A name beside others that have their roles most likely has its own: 菊池寛作 ; 林一編.
    if any(clause.is_joined for clause in found) and is_open_to_doubt(found):
        found = [clause for part in parts if part for clause in _clauses(part, habits, among_roles=True)]
    return tuple(found)


def _without_parallel(part: str) -> str:
    """Drops what is said again in another language after ` = `, until a slash leads back to the first script."""
    first, *others = part.split(" = ")
    resumed = (piece for other in others for piece in other.split("/")[1:])
    is_japanese = _JAPANESE.search(first)
    return "/".join([first, *(one for one in resumed if is_japanese and _JAPANESE.search(one))]).strip()


def _at_slashes(part: str, habits: Habits) -> list[str]:
    """Some catalogues write a slash where ISBD has a semicolon: `青木一郎著/石川花子, 上田実訳`."""
    pieces = _SLASH_BEFORE_A_NAME.split(part)
    if len(pieces) == 1:
        return pieces
    last = [[None, *_clauses(piece, habits, among_roles=False)][-1] for piece in pieces]
    if not any(
        one and one.role and not _SLASH_BEFORE_A_WORD.search(piece)
        for one, piece in zip(last, pieces, strict=True)
    ):
        return [part]
    found = pieces[:1]
    for at, piece in enumerate(pieces[1:], 1):
        before = [Clause("", ""), *_clauses(found[-1], habits, among_roles=True)][-1]
        own = last[at]
        # Names with no role share the next one's, unless they open a statement that goes on to a translator.
        is_shared = own and own.phrase and not piece.isascii() and (at > 1 or own.role in _OF_AN_OPENING)
        if not before.role and (is_shared or personal_names.is_surname(found[-1])):
            found[-1] += f"/{piece}"
        elif not (piece.isascii() and own and not own.role and is_romanised(piece, before.names)):
            found.append(piece)
    return found


def is_open_to_doubt(found: Iterable[Clause]) -> bool:
    return any(_MAY_HOLD_A_ROLE.search(clause.names) for clause in found)


def _clauses(part: str, habits: Habits, among_roles: bool) -> Iterator[Clause]:
    if _has_leading_roles(part):
        leads = list(_LEADING_ROLE.finditer(part))
        for lead, end in zip(leads, [*(one.start() for one in leads[1:]), len(part)], strict=True):
            yield Clause(part[lead.end() : end], role_of(lead[1] or lead[2]), lead[1] or lead[2])
        return
    part = _BRACKETED_ROLE.sub(rf"{_BRACKET}\1 ", _BRACKETED_OTHERS.sub(" ", part))
    for piece in _BEFORE_BY.split(part) if " by " in part else [part]:
        piece = _SQUARE_BRACKETS.sub("", piece).strip()
        if clause := _led_by_a_phrase(piece):
            yield clause
        else:
            yield from _with_trailing_roles(piece, habits, among_roles)


def _has_leading_roles(part: str) -> bool:
    """Says whether roles come first, as in `文:中川李枝子 絵:山脇百合子`. 文 and a space may only begin a Korean name."""
    lead = _LEADING_ROLE.match(part)
    if not lead or not (lead[3] or "").isspace():
        return bool(lead)
    return not lead[2].isascii() and (
        len(lead[2]) > 1 or personal_names.is_whole_name(part[lead.end() :].split()[0])
    )


def _led_by_a_phrase(piece: str) -> Clause | None:
    """Reads a clause such as `translated by Al Fox`. `Ludwig von Mises` is a name, and no clause."""
    by = _BY.fullmatch(piece.strip(" .")) if ":" in piece or _WESTERN_PHRASE.search(piece) else None
    if not by or _BRACKET in piece:
        return None
    phrase, names = (by[1], by[3]) if by[2] else (by[4], by[5])
    role = "author" if _WRITTEN.match(phrase) else role_of(phrase)
    if by[2] and (not phrase or by[2].lower() == "by" or (phrase[0].islower() and "," not in phrase) or role):
        return Clause(names, role or ("other" if phrase else "author"), phrase)
    return Clause(names, role, phrase) if role and not by[2] and phrase.isascii() else None


def _with_trailing_roles(piece: str, habits: Habits, among_roles: bool) -> Iterator[Clause]:
    start = 0
    words = list(_WORD.finditer(_DOT_AFTER_ROLE.sub("、", piece)))
    for word, following in zip(words, [*words[1:], None], strict=False):
        before = piece[start : word.start()].lstrip(f" \u3000,，、・{_MARKS}")
        names = before.rstrip(f" \u3000,，、{_MARKS}{_BRACKET}")
        gap, spelling = before[len(names) :], word[0].rstrip(".．。")
        # 文 is no role in 幸田 文 著, nor 作 in 遠藤周作／著. In 文／絵 both are.
        next_role = following[0] if following and ROLE_PHRASE.fullmatch(following[0]) else ""
        if ROLE_PHRASE.fullmatch(spelling) or ROLE_TERM.fullmatch(spelling):
            if names and _is_set_off(names, gap, spelling, bool(next_role)):
                yield Clause(names, role_of(spelling), spelling)
            elif names or not start:  # else it is a second role of the last clause
                continue
        elif names and not habits.slashes_names and _is_rare_role(names, gap, spelling):
            yield Clause(names, role_of(spelling[-1]) or "other", spelling)
        elif spelling.endswith(_ENDINGS) and (not next_role or PAIRED.match(spelling[-1] + next_role)):
            ends_clause = not following or (piece[word.end()].isspace() and not next_role)
            at = role_start(
                before,
                spelling,
                habits,
                expects_role=habits.joins_roles and ends_clause,
                among_roles=among_roles and ends_clause,
            )
            if at is None:
                continue
            yield Clause(before + spelling[:at], role_of(spelling[at:]), spelling[at:], is_joined=True)
        else:
            continue
        start = word.end()
    if rest := piece[start:].replace(_BRACKET, " ").strip(f" \u3000,，、{_MARKS}"):
        yield Clause(rest, "")


def _is_rare_role(names: str, gap: str, word: str) -> bool:
    """No list has every role. After a whole name and a slash, a common noun is one: 青木一郎／料理."""
    is_marked = any(mark in gap for mark in "/／∥‖")
    if word.isascii() or not (is_marked or (gap.isspace() and len(word) == 2 and ROLE_PHRASE.search(word))):
        return False
    if not _MAY_BE_A_ROLE.fullmatch(word) or (
        personal_names.is_katakana(word) and len(analyser.words(word)) > 1
    ):
        return False
    name = re.split("[,，、]", names)[-1].strip()
    is_whole = personal_names.is_whole_name(name) or (is_marked and "・" in name)
    return is_whole and personal_names.is_common_noun(word)


def _is_set_off(names: str, gap: str, word: str, role_follows: bool) -> bool:
    """Whether a word that can be a role is one here, and not a given name."""
    if _BRACKET in gap:
        return True
    if word.isascii():
        return bool(gap.strip()) and (word.islower() or len(word) > 4)
    surname = re.split("[,，、]", names)[-1].strip()
    if len(word) > 2 or not personal_names.is_given_name(word) or personal_names.is_katakana(surname):
        return True
    if not personal_names.is_surname(surname):
        return not role_follows or len(surname) > 2
    return not role_follows and word != "文" and any(mark in gap for mark in _MARKS)
