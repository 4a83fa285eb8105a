from typing import Any

from django.core.management import BaseCommand, CommandParser

from sc_system.exchange.services.importing import import_files
from sc_system.exchange.services.readers import formats
from sc_system.exchange.services.readers.intake import AUTO, HIERARCHIES, Options
from shared.biblio.files.batch import add_file_arguments, chosen_columns


class Command(BaseCommand):
    """Imports vocabularies and mappings into the SC system."""

    help = "Load subject schemes or mappings"

    def add_arguments(self, parser: CommandParser) -> None:
        add_file_arguments(parser, formats=formats.NAMES)
        parser.add_argument("--dry-run", action="store_true", help="report, and change nothing")
        parser.add_argument(
            "--scheme", default="", metavar="CODE", help="the scheme to load into, new or not"
        )
        parser.add_argument(
            "--partial", action="store_true", help="withdraw nothing that the files leave out"
        )
        parser.add_argument(
            "--hierarchy", choices=HIERARCHIES, default=AUTO, help="of a table that does not state its own"
        )

    def handle(self, **options: Any) -> None:
        wanted = Options(
            options["scheme"],
            options["partial"],
            options["dry_run"],
            options["encoding"],
            columns=chosen_columns(options),
            hierarchy=options["hierarchy"],
        )
        report = import_files(options["files"], "", wanted, self._note)
        for warning in report.warnings:
            self._note(f"warning: {warning}")
        for line in report.text():
            self.stdout.write(line)
        if wanted.dry_run:
            self._note("This was a dry run. Nothing was changed.")

    def _note(self, line: str) -> None:
        self.stderr.write(line, style_func=str)
