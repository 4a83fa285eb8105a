import sys
import time
from typing import Any

from django.core.management import BaseCommand, CommandParser
from tqdm import tqdm

from shared.base.database import id_batches
from shared.base.errors import InputError, RemoteUnavailable
from shared.base.outbound import BACKGROUND_DEADLINE
from shared.biblio.hubs.hub import Hub
from shared.biblio.hubs.registry import hub_for
from shared.changes.editing import editing
from shared.services.links.hubs import linked_hubs
from we_system.catalogue.models import Manifestation
from we_system.catalogue.services import descriptions, manifestations

FAILURES_IN_A_ROW = 5


class Command(BaseCommand):
    """Moves the links to Manifestations from one hub to another."""

    help = "Move every link from one hub to another, such as CiNii Books to CiNii Research. Old URLs go on working"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("old", metavar="FROM_URL")
        parser.add_argument("new", metavar="TO_URL", help="a linked hub")
        parser.add_argument("--dry-run", action="store_true")

    def handle(self, **options: Any) -> None:
        old = hub_for(options["old"], {})
        linked = linked_hubs().values()
        new = next((hub for hub in linked if hub.base == hub_for(options["new"], {}).base), None)
        if new is None:
            raise InputError(f"Link it first: hikobae --instance DIR link hub {options['new']}")
        if type(new).find_equivalent is Hub.find_equivalent:
            raise InputError(f"{new.label} cannot be asked for its record of another hub's URL")
        links = Manifestation.objects.active().filter(remote_url__startswith=f"{old.base}/")
        moved = failures = 0
        total = links.count()
        for pk in tqdm(
            (pk for ids in id_batches(links) for pk in ids), total=total, unit="link", file=sys.stderr
        ):
            try:
                moved += self._move(Manifestation.objects.get(pk=pk), new, options["dry_run"])
                failures = 0
            except RemoteUnavailable as error:
                self.stderr.write(str(error))
                if (failures := failures + 1) == FAILURES_IN_A_ROW:
                    raise InputError(
                        f"Stopped after {moved} links: {error}. Run it again to go on."
                    ) from error
            time.sleep(descriptions.pause_for(new))
        self.stderr.write(f"{'Would move' if options['dry_run'] else 'Moved'} {moved} of {total} links.")

    def _move(self, link: Manifestation, new: Hub, dry_run: bool) -> bool:
        record = new.find_equivalent(link.remote_url, BACKGROUND_DEADLINE)
        if record is None:
            self.stderr.write(f"{link.remote_url}: {new.label} has no such record, so the link stays")
            return False
        self.stdout.write(f"{link.remote_url}\t{record.url}")
        if not dry_run:
            with editing("", "edit", note="move_hub") as editor:
                manifestations.relink(editor, link, record.url)
        return True
