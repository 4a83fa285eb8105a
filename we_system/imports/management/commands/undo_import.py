from typing import Any

from django.core.management import BaseCommand, CommandParser

from shared.base.errors import InputError
from shared.changes.undo import undo
from we_system.imports.management.terminal import count_lines, import_lock
from we_system.imports.models import Import


class Command(BaseCommand):
    """Undoes an import, or lists the imports."""

    help = "Take a whole import back. Without a number, list the imports"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("number", type=int, nargs="?")

    def handle(self, number: int | None, **options: Any) -> None:
        if number is None:
            for each in Import.objects.defer("problems", "report"):
                self.stdout.write(f"{each.pk}\t{each.made_at:%Y-%m-%d %H:%M}\t{each.state}\t{each.name}")
            return
        with import_lock() as terminal:
            of_import = Import.objects.filter(pk=number).first()
            if of_import is None or of_import.state == Import.UNDONE or not of_import.changes.exists():
                raise InputError(f"there is no import {number} with anything to undo")
            terminal.job = of_import
            undo(of_import, "", terminal)
        self.stdout.write(count_lines({name: of_import.counts[name] for name in ("removed", "kept")}))
