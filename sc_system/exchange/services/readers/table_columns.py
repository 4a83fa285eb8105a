"""Which column of a vocabulary's table holds what: by the user's choice, or else by its heading."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from shared.base.errors import InputError
from shared.biblio.tables.delimited import RawRow
from shared.biblio.tables.headers import distinct_names
from shared.biblio.tables.headings import meaning_of
from shared.biblio.tables.layouts import positions_of
from shared.biblio.tables.tables import Aliases, Table

FIELDS = {
    "label": _("Preferred label"),
    "reading": _("Reading"),
    "notation": _("Notation"),
    "id": _("Running number"),
    "parent": _("Broader"),
    "narrower": _("Narrower"),
    "related": _("Related"),
    "level": _("Label at one level"),
    "level_notation": _("Notation at one level"),
    "level_reading": _("Reading at one level"),
    "depth": _("Depth"),
    "alternative": _("Alternative label"),
    "label_en": _("English label"),
    "language": _("Language"),
    "note": _("Scope note"),
    "url": "URL",
}
SEVERAL_COLUMNS = ("parent", "narrower", "related", "alternative", "note")
LEVEL_FIELDS = {"level": "label", "level_notation": "notation", "level_reading": "reading"}
_HEADINGS = {
    "label": "prefLabel preferred-label caption heading subject-heading term name title subject descriptor keyword "
    "名辞 分類項目名 分類名 項目名 ラベル 優先語 件名 件名標目 標目 名称 主題 用語 見出し語 キーワード",
    "notation": "class-number code number class 分類記号 分類番号 分類コード 記号 コード 番号",
    "id": "no identifier 連番 通番 通し番号 管理番号 整理番号 件名ID 件名番号 典拠ID 典拠番号",
    "parent": "broader parent-notation parent-code parent-id broader-term BT "
    "上位 上位分類 上位分類記号 上位記号 上位語 上位件名 上位ID 親 親分類 親コード 親ID",
    "narrower": "narrower-term NT 下位 下位語",
    "related": "related-term RT see-also 関連 関連語 をも見よ",
    "reading": "yomi kana ヨミ 読み 読み仮名 フリガナ カナ 件名ヨミ 件名読み 標目よみ",
    "depth": "level hierarchy-level indent 階層 レベル 深さ 階層レベル",
    "language": "lang 言語",
    "label_en": "English English-label 英語 英語名 英語名辞",
    "alternative": "altLabel alternative-labels alternative-label synonyms synonym UF 別名 同義語 参照語 非優先語",
    "note": "scope-note notes 注記 スコープノート 備考",
    "url": "uri iri",
}
_ALIASES = Aliases({name: others.split() for name, others in _HEADINGS.items()}, ())
_LEVEL = re.compile(
    "(?:(?P<size>細々|細細|[大中小細])(?:分類|項目|区分|見出し?|件名|カテゴリー?)|(?P<detail>細目)"
    "|(?:level|lvl?|l|tier|category|階層|レベル|分類|カテゴリー?)(?P<after>[0-9]{1,2})"
    "|第(?P<before>[0-9一二三四五六])(?:階層|レベル|分類|次区分|層)|(?P<sub>(?:sub)*)category)"
    "(?:名称?|name|label|term|(?P<notation>コード|番号|記号|code|no|id|notation)|(?P<reading>ヨミ|よみ|読み|カナ|reading))?"
)
_SIZES = ("大", "中", "小", "細", "細々", "細細")
_NAMES_A_CLASS = re.compile("notation|class|分類|記号", re.IGNORECASE)


@dataclass
class Layout:
    """Says which column of a vocabulary's table holds which field."""

    names: list[str]
    fields: list[str]  # empty where a column is passed over
    levels: list[dict[str, int]]  # from the top: the positions of a level's label, notation and reading
    names_classes: bool  # its notations are said to be those of a classification

    def has(self, field: str) -> bool:
        return field in self.fields


def _guess(heading: str) -> tuple[str, int]:
    """The field, and a rank among its rivals or among the levels."""
    if level := _LEVEL.fullmatch(re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", heading).lower())):
        number = level["after"] or level["before"]
        if number:
            rank = int(unicodedata.numeric(number) if len(number) == 1 else number)
        else:
            rank = (
                _SIZES.index(level["size"]) if level["size"] else 9 if level["detail"] else len(level["sub"])
            )
        return "level_notation" if level["notation"] else "level_reading" if level[
            "reading"
        ] else "level", rank
    for name, rank, _at in _ALIASES.matches([heading]):
        return name, rank
    numbered = _ALIASES.matches([heading.rstrip("0123456789０１２３４５６７８９")])
    return next(((name, rank) for name, rank, _at in numbered if name in SEVERAL_COLUMNS), ("", 0))


class VocabularyHeadings:
    """Recognises the header of a vocabulary's table."""

    def __init__(self, chosen: Mapping[str, str]) -> None:
        self.chosen = chosen

    def knows(self, heading: str) -> bool:
        return bool(
            heading and (_guess(heading)[0] or any(positions_of(name, [heading]) for name in self.chosen))
        )

    def suffice(self, headings: Sequence[str]) -> bool:
        claims = zip(headings, self._claims(headings), strict=True)
        return any(field in ("label", "level") for heading, (field, _rank) in claims if heading)

    def _claims(self, header: Sequence[str]) -> list[tuple[str, int]]:
        claims, names = list(map(_guess, header)), distinct_names(header)
        for name, field in self.chosen.items():
            for at in positions_of(name, names):
                claims[at] = claims[at] if claims[at][0] == field and field in LEVEL_FIELDS else (field, -1)
        return claims

    def layout(self, table: Table, sample: Sequence[RawRow]) -> Layout:
        names, claims = distinct_names(table.header), self._claims(table.header)
        if self._is_a_catalogue(table.header, claims):
            claims = [("", 0)] * len(claims)
        claims += [("", 0)] * (max((len(row.cells) for row in sample), default=0) - len(claims))
        names += [f"#{at + 1}" for at in range(len(names), len(claims))]
        _mark_steps(claims, names, sample)
        fields = [field for field, _rank in claims]
        for at, claim in enumerate(claims):
            if claim[0] and claim[0] not in (*SEVERAL_COLUMNS, *LEVEL_FIELDS):
                best = claims.index(min(each for each in claims if each[0] == claim[0]))
                if claims[best] == claim and best != at:
                    message = gettext(
                        "%(place)s: the columns “%(one)s” and “%(other)s” would both be “%(field)s”. Pass one over."
                    )
                    place = table.place(table.header_number)
                    raise InputError(
                        message % {"place": place, "one": names[best], "other": names[at], "field": claim[0]}
                    )
                fields[at] = claim[0] if best == at else ""
        levels = _levels(claims)
        placed = {at for level in levels for at in level.values()}
        fields = [
            "" if field in LEVEL_FIELDS and at not in placed else field for at, field in enumerate(fields)
        ]
        numbers = [at for at, field in enumerate(fields) if field == "notation"]
        names_classes = any(claims[at][1] < 0 or _NAMES_A_CLASS.search(names[at]) for at in numbers)
        return Layout(names, fields, levels, names_classes)

    def _is_a_catalogue(self, header: Sequence[str], claims: Sequence[tuple[str, int]]) -> bool:
        return is_a_catalogue(header) and not any(
            field in ("label", "level") and rank < 0 for field, rank in claims
        )


def is_a_catalogue(header: Sequence[str]) -> bool:
    """Says whether the table lists books, whose title or 件名 column would otherwise pass for the labels."""
    fields = {meaning.field for heading in header if heading and (meaning := meaning_of(heading))}
    return "title" in fields and bool(fields & {"creator", "responsibility", "isbn", "publisher"})


def _mark_steps(claims: list[tuple[str, int]], names: list[str], sample: Sequence[RawRow]) -> None:
    """A label may be indented by moving it into the next column, which has no heading."""
    for at in (at for at, (field, _rank) in enumerate(list(claims)) if field == "label"):
        end = at + 1
        while end < len(claims) and names[end] == f"#{end + 1}" and claims[end] == ("", 0):
            end += 1
        filled = [[bool(cell.strip()) for cell in row.cells[at:end]] for row in sample if not row.fault]
        if any(any(row[1:]) for row in filled) and all(sum(row) <= 1 for row in filled):
            claims[at:end] = [("level", -1)] * (end - at)


def _levels(claims: Sequence[tuple[str, int]]) -> list[dict[str, int]]:
    """Gives the levels in the order that their headings give, or from left to right once the user has named one."""
    by_position = any(field in LEVEL_FIELDS and rank < 0 for field, rank in claims)
    levels: dict[int, dict[str, int]] = {}
    for at, (field, rank) in enumerate(claims):
        if field in LEVEL_FIELDS:
            place = sum(other == field for other, _rank in claims[:at]) if by_position else rank
            levels.setdefault(place, {}).setdefault(LEVEL_FIELDS[field], at)
    return [levels[place] for place in sorted(levels) if "label" in levels[place]]
