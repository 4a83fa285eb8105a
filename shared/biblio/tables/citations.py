"""Takes apart a cell that holds a whole citation, as lists that are made for readers have.

海の色　（青葉文庫 12）　山川 花子／作　青葉社　1994.11　22cm　84p
海の色 / 山川花子著. -- 改訂版. -- 東京 : 青葉社, 1994.11. -- 84p ; 22cm. -- (青葉文庫 ; 12)
海の色 / 山川花子著. 青葉社, 1994
山川花子著『海の色』青葉社, 1994
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from shared.biblio.names.personal_names import is_whole_name
from shared.biblio.names.statements import NO_HABITS, clauses
from shared.biblio.records import dates, series
from shared.biblio.records.record import Record
from shared.biblio.records.values import without_punctuation

_LONGEST = 1000
_DATE = r"[\[c]?(?:1[5-9]|20)\d\d(?:[./年]\d\d?月?|年)?\]?"
_EDITION = re.compile(r".{0,10}版|.{1,30} (?:ed\.?|edition)")
_EXTENT = re.compile(r"\[?\d[\d, ]*\]? ?(?:p\b|pages|ページ|頁|冊|枚)[^;\u3000]*")
_ONLY_A_DATE = re.compile(_DATE)
_BETWEEN_AREAS = re.compile(r"\.? (?:--|[-–—―]) ")
_IMPRINT = re.compile(rf"(?:([^:]+?) : )?(.+?)[,，、] ?({_DATE})\.?")
_WITH_ITS_YEAR = re.compile(rf"()(.+?) \(({_DATE})\)(?:,|$)")  # as LibraryThing has it
_BY = re.compile(
    r"\[?(?:(?:written|edited|compiled|translated|illustrated|retold|selected|adapted|and) )*by\b"
)
_SURE_ROLE = re.compile(r"(?<=\w\w)(?<![名新近旧])[ \[]*(?:著|監修|編著)\]?$")
_BRIEF = re.compile(rf"(.+?) ?[/／] (.+)(?:(?<![A-Z])\. |[。．] ?)([^.。．]+[,，、] ?{_DATE})\.?")
_QUOTED = re.compile(
    rf"([^『]*)『(.+)』[ \u3000,，、]*(.*?)[ \u3000,，、(（]*([^\s,，、(（]+)[ \u3000,，、]+({_DATE})[)）]?[.。]?"
)
_IN_BRACKETS = re.compile(r"[(（]((?:[^()（）]|[(（][^()（）]*[)）])+)[)）]")
_AFTER_A_NUMBER = re.compile(r"(?<=\d) (?=\D{2})")


@dataclass
class _Citation:
    title: str
    responsibility: str = ""
    publisher: str = ""
    date: str = ""
    publication_place: str = ""
    edition: str = ""
    extent: str = ""
    series: list[str] = field(default_factory=list)


def are_citations(cells: Iterable[str]) -> bool:
    """Whether most of a column's cells are, since one title may look like a citation by chance."""
    found = [_parsed(cell) is not None for cell in cells if cell]
    return 2 * sum(found) > len(found)


def take_apart(record: Record) -> bool:
    """Moves what the record's title cites into its empty fields. Returns whether the title was a citation."""
    if not (cited := _parsed(record.title)):
        return False
    record.title = cited.title
    cited.date = dates.imprint_date(cited.date)
    for name, value in vars(cited).items():
        setattr(record, name, getattr(record, name) or value)
    return True


def take_apart_areas(record: Record) -> None:
    """Divides a cell that holds a whole area: `Tides / by Jo Reed`, or `London : Mill Press, 1990`."""
    title, _, statement = record.title.partition(" / ")
    if statement and not record.responsibility and _begins_with_a_credit(statement):
        record.title, record.responsibility = title, without_punctuation(statement)
    imprint = record.publisher[:_LONGEST]
    if not imprint.isalpha() and (found := _IMPRINT.fullmatch(imprint) or _WITH_ITS_YEAR.match(imprint)):
        record.publisher = found[2]
        record.publication_place = record.publication_place or found[1] or ""
        record.date = record.date or dates.imprint_date(found[3])


def _begins_with_a_credit(statement: str) -> bool:
    """A slash also divides two titles, as in `狐 / 傑作` or `Tides / Stand by me`."""
    if statement.isascii():
        return _BY.match(statement) is not None
    return _SURE_ROLE.search(statement.partition(";")[0].strip(" .")) is not None


def _parsed(cell: str) -> _Citation | None:
    if len(cell) > _LONGEST or not re.search(_DATE, cell):
        return None
    found = _in_areas(cell) or _spaced(cell) or _quoted(cell)
    return found if found and found.title else None


def _in_areas(cell: str) -> _Citation | None:
    """Reads ISBD, with its dashes or without them."""
    first, *areas = _BETWEEN_AREAS.split(cell)
    if not areas and (brief := _BRIEF.fullmatch(cell)):
        first, areas = f"{brief[1]} / {brief[2]}", [brief[3]]
    title, _, statement = first.replace(" ／ ", " / ").partition(" / ")
    cited = _Citation(without_punctuation(title), without_punctuation(statement))
    for area in areas:
        if area.startswith(("(", "（")):
            cited.series += [series.with_number(name) for name in _IN_BRACKETS.findall(area)]
        elif not cited.date and (imprint := _IMPRINT.fullmatch(area)):
            cited.publication_place, cited.publisher, cited.date = imprint.groups("")
        elif extent := _EXTENT.search(area):
            cited.extent = extent[0].partition(" : ")[0].strip()
        elif not cited.date:
            cited.edition = area
    return cited if cited.date else None


def _spaced(cell: str) -> _Citation | None:
    """Reads parts that are set apart by ideographic spaces, from the date backwards."""
    parts = [part.strip() for part in cell.split("\u3000") if part.strip()]
    at = next((at for at in range(len(parts) - 1, 1, -1) if _ONLY_A_DATE.fullmatch(parts[at])), 0)
    if not at:
        return None
    cited = _Citation("", publisher=parts[at - 1], date=parts[at])
    cited.extent = next((part for part in parts[at + 1 :] if _EXTENT.match(part)), "")
    head = parts[: at - 1]
    statement: list[str] = []
    if len(head) > 1 and _EDITION.fullmatch(head[-1]):
        cited.edition = head.pop()
    while len(head) > 1 and _has_a_role(head[-1]):
        statement.insert(0, head.pop())
    if len(head) > 1 and not statement and " " in head[-1] and _is_a_name(head[-1]):
        statement.append(head.pop())
    while len(head) > 1 and (named := _IN_BRACKETS.fullmatch(head[-1])) and len(named[1]) > 2:
        cited.series[:0] = map(series.with_number, _AFTER_A_NUMBER.split(re.sub(r"[\[\]]", "", named[1])))
        head.pop()
    cited.title, cited.responsibility = "\u3000".join(head), " ; ".join(statement)
    # A title alone may end in a word and a year.
    return cited if statement or cited.extent or cited.series else None


def _has_a_role(part: str) -> bool:
    return (
        not _IN_BRACKETS.fullmatch(part)
        and any(clause.role for clause in clauses(part, NO_HABITS))
        and ("／" in part or "/" in part or " " in part or len(part) > 3)
    )


def _is_a_name(part: str) -> bool:
    return (
        is_whole_name(part)
        and len(part) < 12
        and not _IN_BRACKETS.fullmatch(part)
        and not any(map(str.isdigit, part))
    )


def _quoted(cell: str) -> _Citation | None:
    found = _QUOTED.fullmatch(cell)
    if not found:
        return None
    statement = " ; ".join(filter(None, (part.strip(" \u3000,，、.") for part in (found[1], found[3]))))
    return _Citation(found[2], statement, found[4], found[5])
