"""The first rows of an uploaded file's tables. They are read for each page, and never stored."""

from contextlib import suppress
from pathlib import Path

from shared.base.errors import InputError
from shared.biblio.files.archives import unpacked
from shared.biblio.files.formats import is_table
from shared.biblio.files.preview import Preview, table_columns
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.tables.catalogue_table import catalogue_tables


def previews_of(path: Path, reading: ReadOptions) -> list[Preview]:
    """Nothing, for a format that has no columns."""
    previews = {name: Preview(name, columns, []) for name, columns in table_columns(path, reading)}
    for member in unpacked(path, lambda problem: None) if previews else ():
        with suppress(InputError):  # a member that is no catalogue
            for table in catalogue_tables(member, reading) if is_table(member) else ():
                if preview := previews.get(table.name):
                    preview.has_header = bool(table.header_number)
                    preview.take_rows(table.rows)
    return list(previews.values())
