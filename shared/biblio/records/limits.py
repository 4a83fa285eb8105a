"""How much a file may hold. Readers stream, so these bound one record or one archive, not memory at large."""

from shared.base.errors import TooLarge
from shared.base.messages import phrase

MEGABYTE = 1024 * 1024

MAX_RECORD_BYTES = MEGABYTE  # a MARC or CATP record; four times this in XML or JSON
MAX_REPLY_BYTES = 16 * MEGABYTE  # a saved hub reply, which is parsed whole
MAX_UNZIPPED_BYTES = 1024 * MEGABYTE  # the sheets of a workbook
MAX_WHOLE_PART_BYTES = 128 * MEGABYTE  # any other part of a workbook, which is parsed whole
MAX_SHEET_ROWS = 1_048_576  # the most that the format allows
MAX_COLUMNS = 1000
MAX_SHEET_COLUMNS = 16_384  # empty ones too; the most that the format allows
MAX_EMPTY_CELLS_BEYOND = 16_000_000  # in all of a sheet, past MAX_COLUMNS
MAX_TAGS_IN_A_ROW = 500_000  # of a sheet's XML, and before or after its rows, which are parsed whole
ALWAYS_UNZIPPED_BYTES = 4 * MEGABYTE  # of one part of a workbook; beyond it MAX_PACKING_RATIO holds
MAX_TITLE_ROWS = 30  # above the header
MAX_TITLE_LENGTH = 2000

MAX_UNPACKED_BYTES = 8 * 1024 * MEGABYTE  # all that is in a zip or gzip file
MAX_PACKING_RATIO = 200  # of that to the archive's own size
ALWAYS_UNPACKED_BYTES = 64 * MEGABYTE  # whatever the ratio
MAX_MEMBERS = 10_000
MAX_ARCHIVE_DEPTH = 2


def too_wide(table: str) -> TooLarge:
    return TooLarge(
        phrase("%(table)s: it has more than %(limit)s columns", table=table, limit=f"{MAX_COLUMNS:,}")
    )
