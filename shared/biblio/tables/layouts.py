"""Which column of a catalogue fills which field: by the user's choice, or else by its heading."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from shared.base import text
from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.biblio.records.read_options import OWN, ReadOptions
from shared.biblio.tables.fields import FIELDS, GATHERED, ID_HEADINGS, NUMBERED
from shared.biblio.tables.headers import distinct_names
from shared.biblio.tables.headings import Meaning, is_bare_reading, meaning_of
from shared.biblio.tables.tables import REMARK

_ID_RANKS = {text.key(heading): rank for rank, heading in enumerate(ID_HEADINGS)}
_CHOSEN, _REMEMBERED = -2, -1  # ranks
_OF_NO_USE = Meaning("")
_POSITION = re.compile(r"#\d+")
# Exports that use a heading in a sense of their own: the headings that give each away, and those senses.
_AOZORA = {
    **{"姓": "surname", "名": "forename", "姓読み": "creator_reading", "名読み": "creator_reading"},
    **{"底本名1": "", "底本名2": ""},  # the book that a text was typed from is not the one at its URL
}
_ENJU = {"original_title": "title", "manifestation_id": "bib_id", "dummy": "skip"}
_DIALECTS = (
    ({"作品ID", "姓", "名", "役割フラグ"}, _AOZORA),
    ({"original_title"}, _ENJU),
)


@dataclass
class Layout:
    """Says which column of a catalogue's table fills which field."""

    names: list[str]  # of the columns
    meanings: list[Meaning]
    id_column: int | None
    rivals: list[str]  # columns with an equal claim to a field that takes one

    def positions(self, *fields: str) -> list[int]:
        return [at for at, meaning in enumerate(self.meanings) if meaning.field in fields]

    def has(self, field: str) -> bool:
        return bool(self.positions(field))

    @cached_property
    def own_fields(self) -> dict[str, int]:
        return {
            meaning.field: at for at, meaning in enumerate(self.meanings) if meaning.field.startswith(OWN)
        }

    @cached_property
    def series_numbers(self) -> dict[int, int]:
        """The column that gives the number, for each column of series that has one."""
        return dict(zip(self.positions("series"), self.positions("series_number"), strict=False))

    @property
    def has_a_row_to_a_person(self) -> bool:
        """Whether rows that share a number are one text with several people, and not several copies."""
        has_one_name = len(self.positions("creator", "surname")) == len(self.positions("role")) == 1
        return has_one_name and self.id_column is not None and not self.has("copy_id")


class CatalogueHeadings:
    """Recognises the header of a catalogue's table."""

    def __init__(self, reading: ReadOptions) -> None:
        check_fields(reading.columns, reading.own_fields)
        remembered = {
            name: field
            for name, field in reading.remembered_columns.items()
            if field in ("", *FIELDS, *reading.own_fields)
        }
        self._choices = ((reading.columns, _CHOSEN), (remembered, _REMEMBERED))
        self._chosen = {_key(name) for choices, _ in self._choices for name in choices}
        self.no_header = reading.no_header

    def knows(self, heading: str) -> bool:
        return bool(heading) and (meaning_of(heading) is not None or _key(heading) in self._chosen)

    def suffice(self, headings: Sequence[str]) -> bool:
        # A choice by position, such as #2, would make a header of any row.
        named = (meaning for cell, meaning in zip(headings, self._meanings(headings), strict=True) if cell)
        return any(meaning.field == "title" for meaning in named)

    def is_no_header(self, row: Sequence[str]) -> bool:
        """A source whose title is remembered by its position has no header, unless this file plainly has one."""
        if self.no_header is not None:
            return self.no_header
        remembered = self._choices[1][0]
        is_by_position = any(
            _POSITION.fullmatch(name) and field == "title" for name, field in remembered.items()
        )
        return (
            is_by_position
            and not is_plain_header(row)
            and all(meaning.field != "title" for meaning in self._meanings(row))
        )

    def layout(self, header: Sequence[str]) -> Layout:
        names, claims = distinct_names(header), self._meanings(header)
        meanings, rivals = [], []
        for position, claim in enumerate(claims):
            fellows = [
                (other.rank, other.number, at)
                for at, other in enumerate(claims)
                if other.field == claim.field
            ]
            best = min(fellows)
            is_sibling = claim.field in NUMBERED and (claim.rank <= max(best[0], _REMEMBERED) or claim.number)
            if claim.field in GATHERED or is_sibling or best[2] == position:
                meanings.append(claim)
            else:
                meanings.append(_OF_NO_USE)
                if claim.field and (claim.rank, claim.number) == best[:2] and claim.rank <= len(FIELDS):
                    rivals += [names[best[2]], names[position]]
        id_column = _id_column(header, meanings)
        for position, meaning in enumerate(meanings):
            if meaning.field == "id" and position != id_column:
                meanings[position] = _OF_NO_USE
        return Layout(names, meanings, id_column, rivals)

    def _meanings(self, header: Sequence[str]) -> list[Meaning]:
        names = distinct_names(header)
        titles = (name for choices, _ in self._choices for name, field in choices.items() if field == "title")
        found = _by_heading(
            header, any(names[at] != "original_title" for one in titles for at in positions_of(one, names))
        )
        for choices, rank in reversed(self._choices):
            for name, field in choices.items():
                for at in positions_of(name, names):
                    own = found[at] if found[at].field == field else Meaning(field)
                    found[at] = own._replace(rank=rank)
        return found


def is_plain_header(row: Sequence[str]) -> bool:
    """Whether the row has headings that are known without the user's help. One such word may be a book's."""
    known = [meaning for cell in row if cell and (meaning := meaning_of(cell))]
    return len(known) > 1 or any(meaning.field in ("title", "uniform_title") for meaning in known)


def check_fields(columns: Mapping[str, str], own_fields: Sequence[str] = ()) -> None:
    fields = [*FIELDS, *own_fields]
    for header, field in columns.items():
        if field and field not in fields:
            raise InputError(
                phrase(
                    "column %(header)s: %(field)s is not a field. The fields are %(fields)s",
                    header=repr(header),
                    field=repr(field),
                    fields=", ".join(fields),
                ),
                field="column",
            )


def positions_of(wanted: str, names: Iterable[str]) -> list[int]:
    """Finds the column that the user named. Case, width and punctuation count only to tell columns apart."""
    numbered = list(enumerate(names))
    return [at for at, name in numbered if name == wanted] or [
        at for at, name in numbered if _key(name) == _key(wanted)
    ]


def _key(name: str) -> str:
    return "#".join(map(text.key, name.split("#"))) or name


def _by_heading(header: Sequence[str], has_chosen_title: bool) -> list[Meaning]:
    found = [meaning_of(cell) or _OF_NO_USE for cell in header]
    for at, cell in enumerate(header):
        if at and found[at].field == "title_reading" and is_bare_reading(cell):
            before = found[at - 1]
            if before.field == "creator":
                found[at] = before._replace(field="creator_reading")
            elif before.field in (
                "publisher",
                "series",
                "subtitle",
                "subject",
                "translator",
                "responsibility",
            ):
                found[at] = _OF_NO_USE
        elif at and found[at - 1].field == "surname" and text.key(cell) in ("名", "著者名"):
            found[at] = Meaning("forename")
    if not (has_chosen_title or any(meaning.field == "title" for meaning in found)) or "作品ID" in header:
        senses = next((senses for signs, senses in _DIALECTS if signs <= set(header)), {})
        found = [
            Meaning(senses[cell], len(FIELDS) if senses[cell] == "bib_id" else 1)
            if cell in senses
            else found[at]
            for at, cell in enumerate(header)
        ]
    return found


def _id_column(header: Sequence[str], meanings: list[Meaning]) -> int | None:
    ranked = []
    for at, (cell, meaning) in enumerate(zip(header, meanings, strict=True)):
        if meaning.field == "id" and meaning.rank < 0:
            ranked.append((meaning.rank, at))
        elif meaning.field in ("id", "bib_id", "copy_id"):
            if (rank := _ID_RANKS.get(text.key(cell))) is not None:
                ranked.append((rank, at))
            elif (rank := _ID_RANKS.get(text.key(REMARK.sub("", cell)))) is not None:
                ranked.append((rank + len(_ID_RANKS), at))
    return min(ranked)[1] if ranked else None
