"""Columns that fill a community's own attributes."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from shared.base.errors import InputError
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.records.record import Record
from shared.biblio.tables.fields import FIELDS
from shared.biblio.tables.headings import meaning_of
from we_system.catalogue.models import OwnAttribute
from we_system.catalogue.services.attributes import checked_own_values

_SEPARATOR = re.compile(r"\s*[;；|\n]\s*")


class OwnColumns:
    """Reads and checks the cells that fill own attributes."""

    def __init__(self) -> None:
        # A row is a book, and says nothing of one of its people. Of two with one name, the Work's is filled.
        found = OwnAttribute.objects.active().exclude(entity="agent").order_by("entity", "pk")
        self.attributes = {each.field: each for each in found}

    def offered(self, reading: ReadOptions) -> ReadOptions:
        """A column headed with an attribute's name or label fills it, unless that heading has a meaning already."""
        headed = {
            heading: field
            for field, each in self.attributes.items()
            for heading in (each.name, each.label, each.label_ja, each.label_en)
            if heading and meaning_of(heading) is None
        }
        return replace(
            reading,
            own_fields=tuple(self.attributes),
            columns=self._in_full(reading.columns),
            remembered_columns=headed | self._in_full(reading.remembered_columns),
        )

    def _in_full(self, columns: Mapping[str, str]) -> dict[str, str]:
        """`grade` is short for `attributes.grade`."""
        short = {each.name.lower(): field for field, each in self.attributes.items()}
        short = {name: field for name, field in short.items() if name not in FIELDS}
        short |= {field.lower(): field for field in self.attributes}
        return {header: short.get(field, field) for header, field in columns.items()}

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
