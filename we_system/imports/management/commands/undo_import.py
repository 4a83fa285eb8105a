import sys
from typing import Any

from django.core.management import BaseCommand, CommandParser
from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.changes.undo import undo
from we_system.imports.management.terminal import count_lines, import_lock
from we_system.imports.models import Import
from we_system.imports.services.undo_checks import forecast, require_undoable


def _is_confirmed() -> bool:
    """Asks a person at a terminal. A script is not asked."""
    return not sys.stdin.isatty() or input(_("Undo it? [y/N] ")).strip().lower() in ("y", "yes")


class Command(BaseCommand):
    """Undoes an import, or lists the imports."""

    help = "Take a whole import back. Without a number, list the imports"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("number", type=int, nargs="?")
        parser.add_argument("--dry-run", action="store_true", help="only say what it would do")
        parser.add_argument("--yes", action="store_true", help="at a terminal, do not ask first")

    def handle(self, number: int | None, **options: Any) -> None:
        if number is None:
            for each in Import.objects.defer("problems", "report"):
                self.stdout.write(f"{each.pk}\t{each.made_at:%Y-%m-%d %H:%M}\t{each.state}\t{each.name}")
            return
        with import_lock() as terminal:
            of_import = Import.objects.filter(pk=number).first()
            if of_import is None or of_import.state == Import.UNDONE or not of_import.changes.exists():
                raise InputError(f"there is no import {number} with anything to undo")
            require_undoable(of_import, of_import.changes.all())
            self.stdout.write("\n".join(f"{label}: {count:,}" for label, count in forecast(of_import)))
            if options["dry_run"] or not (options["yes"] or _is_confirmed()):
                self.stdout.write(_("Nothing was changed"))
                return
            terminal.job = of_import
            undo(of_import, "", terminal)
        self.stdout.write(count_lines({name: of_import.counts[name] for name in ("removed", "kept")}))
