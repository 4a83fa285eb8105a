import sys
from contextlib import ExitStack
from typing import Any

from django.core.management import BaseCommand, CommandParser
from tqdm import tqdm

from shared.changes import jobs
from we_system.catalogue.models import Work
from we_system.matching.models import DoubtfulPair
from we_system.matching.services import duplicate_agents, regrouping


class Command(BaseCommand):
    """Proposes what today's grouping rules would change."""

    help = (
        "Apply today's grouping rules to the catalogue, as proposals in the review queue. No record changes"
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--dry-run", action="store_true", help="only count the proposals")

    def handle(self, dry_run: bool, **options: Any) -> None:
        with ExitStack() as stack:
            progress = jobs.Progress(
                None if dry_run else stack.enter_context(jobs.running("regroup", "regroup"))
            )
            progress.step("matching", total := Work.objects.active().count())
            with tqdm(total=total, unit=" Works", file=sys.stderr, delay=2, disable=None) as bar:

                def advance(works: int) -> None:
                    bar.update(works)
                    progress.advance(works)

                found = regrouping.proposals(advance)
            if not dry_run:
                regrouping.propose(found)
                duplicate_agents.catch_up()
        counts = {
            "Works that may be one": found.questions(DoubtfulPair.ONE_WORK),
            "volumes that may belong to a whole": found.questions(DoubtfulPair.VOLUMES, DoubtfulPair.OMNIBUS),
            "books that may be in the wrong Work": len({each.work_id for each in found.books}),
            "wholes that may be wrong": found.questions(DoubtfulPair.STRAY_PART),
        }
        for about, count in counts.items():
            self.stdout.write(f"Questions about {about}: {count:,}")
        self.stdout.write(
            "This was a dry run, and nothing was proposed." if dry_run else "They are at /review."
        )
