"""Columns that fill a community's own attributes."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from shared.base.errors import InputError
from shared.biblio.records.read_options import OWN, ReadOptions
from shared.biblio.records.record import Record
from shared.biblio.tables.fields import FIELDS
from shared.biblio.tables.headings import meaning_of
from shared.changes.models import Revision
from we_system.catalogue.models import OwnAttribute
from we_system.catalogue.services.attributes import checked_own_values
from we_system.catalogue.services.entity_types import ATTRIBUTE

_HEADINGS = ("name", "label", "label_ja", "label_en")
_SEPARATOR = re.compile(r"\s*[;；|\n]\s*")


class OwnColumns:
    """Reads and checks the cells that fill own attributes. An attribute is also known by its former names."""

    def __init__(self) -> None:
        # A row is a book, and says nothing of one of its people. Of two with one name, the Work's is filled.
        found = OwnAttribute.objects.active().exclude(entity="agent").order_by("entity", "pk")
        self.attributes = {each.field: each for each in found}
        self._former_fields: dict[str, str] = {}  # each with the field that it is now
        self._former_headings: dict[str, str] = {}
        fields = {each.pk: field for field, each in self.attributes.items()}
        edits = Revision.objects.filter(kind=ATTRIBUTE.kind, entity_id__in=fields).order_by("pk")
        for pk, diff in edits.values_list("entity_id", "diff"):
            self._former_headings |= {diff[name][0]: fields[pk] for name in _HEADINGS if name in diff}
            if "name" in diff and (former := OWN + diff["name"][0]) not in self.attributes:
                self._former_fields[former] = fields[pk]

    def offered(self, reading: ReadOptions) -> ReadOptions:
        """A column headed with an attribute's name or label fills it, unless that heading has a meaning already."""
        headings = self._former_headings | {
            getattr(each, name): field for field, each in self.attributes.items() for name in _HEADINGS
        }
        headed = {each: field for each, field in headings.items() if each and meaning_of(each) is None}
        return replace(
            reading,
            own_fields=tuple(self.attributes),
            columns=self._in_full(reading.columns),
            remembered_columns=headed | self._in_full(reading.remembered_columns),
        )

    def _in_full(self, columns: Mapping[str, str]) -> dict[str, str]:
        """`grade` is short for `attributes.grade`."""
        fields = self._former_fields | {field: field for field in self.attributes}
        short = {name.removeprefix(OWN).lower(): field for name, field in fields.items()}
        short = {name: field for name, field in short.items() if name not in FIELDS}
        short |= {name.lower(): field for name, field in fields.items()}
        return {header: short.get(field, field) for header, field in columns.items()}

    def cell(self, record: Record, field: str) -> str:
        """Gives the cell of a record that may have been stored before the attribute was renamed."""
        names = [field, *(former for former, now in self._former_fields.items() if now == field)]
        return next((record.attributes[name] for name in names if name in record.attributes), "")

    def values(self, field: str, cell: str) -> list[str]:
        attribute = self.attributes[field]
        is_several = attribute.repeatable and cell not in attribute.values
        return checked_own_values(attribute, _SEPARATOR.split(cell) if is_several else cell)

    def check(self, record: Record, on_problem: Callable[[str], None]) -> None:
        """A cell that its attribute does not allow is left out, and the rest of the record is kept."""
        for field, cell in list(record.attributes.items()):
            try:
                self.values(field, cell)
            except InputError as error:
                on_problem(f"{record.place}: {error}")
                del record.attributes[field]
