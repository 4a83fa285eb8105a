from contextlib import closing
from typing import Any

from django.core.management import BaseCommand, CommandParser

from shared.base.database import exclusive
from shared.services.links import linking
from shared.services.links.models import Link
from we_system.federation.services.peer_matching import running
from we_system.imports.management.terminal import TerminalProgress

_COUNTS = {
    "theirs": "Works of the peer",
    "known": "Linked already",
    "sure": "Newly linked as the same",
    "doubtful": "Doubtful pairs",
}


class Command(BaseCommand):
    """Joins our Works to a linked peer's."""

    help = "Link our Works to the same Works of a linked peer, and keep those links current"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("url", metavar="URL", help="of a linked peer")
        instead = parser.add_mutually_exclusive_group()
        instead.add_argument("--dry-run", action="store_true", help="only count the pairs")
        instead.add_argument("--undo", action="store_true", help="remove the links that matching has made")

    def handle(self, url: str, dry_run: bool, undo: bool, **options: Any) -> None:
        link = linking.existing(Link.PEER, url)
        with closing(TerminalProgress()) as progress:
            if dry_run:
                counts, ending = running.dry_run(link, progress), "Dry run: nothing was written."
            elif undo:
                with exclusive(running.LOCK):
                    progress.job = running.queue_undo(link, "")
                    running.take_back(link, progress.job, progress)
                counts, ending = {}, "The links have been removed, and are no longer kept current."
            else:
                with exclusive(running.LOCK):
                    progress.job = running.queue(link, "")
                    running.run(link, progress.job, progress)
                counts = progress.job.counts
                ending = f"Doubtful pairs are at /review/peers. To take it back: match_peer {link.url} --undo"
        self.stdout.write(
            "\n".join([*(f"{_COUNTS[name]}: {each:,}" for name, each in counts.items()), ending])
        )
