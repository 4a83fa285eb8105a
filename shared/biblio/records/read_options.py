"""How the user wants files read, and how they hear what became of each column."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from shared.biblio.records.record import Record

OWN = "attributes."


class Column(NamedTuple):
    """One column of a table, and the field that it fills."""

    header: str
    field: str  # empty if the column is passed over
    example: str  # its first value, which must not be stored if the column is passed over


@dataclass(frozen=True)
class ReadOptions:
    """The options with which files are read, and the callbacks that hear of the outcome."""

    encoding: str | None = None
    # Header to field, where an empty field passes the column over. Each header must be in some table.
    columns: Mapping[str, str] = field(default_factory=dict)
    # The same from an earlier import. These give way to `columns`, and may name headers that are not there.
    remembered_columns: Mapping[str, str] = field(default_factory=dict)
    # Hears of each table, by its name, before the table's first record.
    on_columns: Callable[[str, list[Column]], None] = lambda table, columns: None
    on_refused: Callable[[Record], None] = lambda record: None  # for its title; its numbers may be of use
    # Hears what a record was read from, just before it is yielded: MARC's Fields, a TableRow, or a hub's reply.
    on_source: Callable[[Record, Any], None] = lambda record, source: None
    own_fields: tuple[str, ...] = ()  # further fields, each beginning with OWN, that a column may fill
    with_deleted: bool = False  # yield records marked as deleted, which may have no title
    columns_only: bool = False  # tell `on_columns` of every table, and yield none of its records
    no_header: bool | None = None  # a table's first row is a book. None leaves it to `remembered_columns`
