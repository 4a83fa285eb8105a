from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from shared.services.backups.backing_up import back_up


class Command(BaseCommand):
    """Writes a backup."""

    help = "Write everything in the database, as of one moment, to FILE. The instance can go on serving"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)

    def handle(self, **options: Any) -> None:
        rows = sum(table.rows for table in back_up(options["file"]).tables)
        self.stderr.write(f"Wrote {rows:,} rows to {options['file']}.", style_func=str)
