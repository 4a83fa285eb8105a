import os
from argparse import SUPPRESS
from contextlib import suppress
from typing import Any

from django.core.management import BaseCommand, CommandParser

from shared.site import background


class Command(BaseCommand):
    help = "Run the background tasks alone. `serve` runs them too"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--parent", type=int, help=SUPPRESS)

    def handle(self, **options: Any) -> None:
        with suppress(KeyboardInterrupt):
            background.run_while(lambda: options["parent"] in (None, os.getppid()))
