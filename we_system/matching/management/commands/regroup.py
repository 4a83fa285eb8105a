import sys
from typing import Any

from django.core.management import BaseCommand, CommandParser
from tqdm import tqdm

from we_system.catalogue.models import Work
from we_system.matching.services import duplicate_agents, regrouping


class Command(BaseCommand):
    help = (
        "Apply today's grouping rules to the catalogue, as proposals in the review queue. No record changes"
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--dry-run", action="store_true", help="only count the proposals")

    def handle(self, dry_run: bool, **options: Any) -> None:
        with tqdm(
            total=Work.objects.active().count(), unit=" Works", file=sys.stderr, delay=2, disable=None
        ) as bar:
            found = regrouping.proposals(bar.update)
        if not dry_run:
            regrouping.propose(found)
            duplicate_agents.catch_up()
        self.stdout.write(f"Pairs of Works that may be one: {len(found.pairs):,}")
        self.stdout.write(f"Volumes that may belong to a whole: {len(found.volumes):,}")
        self.stdout.write(f"Books that may be in the wrong Work: {len(found.books):,}")
        self.stdout.write(
            "This was a dry run, and nothing was proposed." if dry_run else "They are at /review."
        )
