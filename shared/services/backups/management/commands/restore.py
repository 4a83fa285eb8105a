from argparse import ArgumentTypeError
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandParser

from shared.base.instance import checked_base_url
from shared.services.backups.restoring import restore
from shared.services.links import own_address

SKIPPED_IDS = 1_000_000


def id_count(value: str) -> int:
    if not value.isdecimal() or len(value) > 10:
        raise ArgumentTypeError(f"expected a whole number of at most ten digits, not {value!r}")
    return int(value)


class Command(BaseCommand):
    """Restores a backup."""

    help = "Load a backup into an empty instance of the same system and base URL"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument(
            "--skip-ids",
            type=id_count,
            default=SKIPPED_IDS,
            metavar="N",
            help="ids to leave unused, since records made after the backup had URLs too. "
            f"Give 0 if nothing was written after it (default: {SKIPPED_IDS})",
        )
        parser.add_argument("--moved", action="store_true", help="the backup is from before a move_base")

    def handle(self, **options: Any) -> None:
        manifest = restore(options["file"], options["skip_ids"], has_moved=options["moved"])
        former = map(checked_base_url, [*manifest.former_base_urls, manifest.base_url])
        for name, value in own_address.settle(settings.BASE_URL, former).items():
            self.stderr.write(f"Set this in its environment: {name}={value}")
        self.stderr.write(f"Restored {manifest.base_url} as it was at {manifest.made_at}.", style_func=str)
        if options["skip_ids"]:
            self.stderr.write(
                f"New records skip {options['skip_ids']:,} ids, so that no URL is used twice.", style_func=str
            )
