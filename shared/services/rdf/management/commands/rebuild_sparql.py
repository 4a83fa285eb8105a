from typing import Any

from django.core.management import BaseCommand

from shared.base.database import exclusive
from shared.services.links.models import Link
from shared.services.rdf import mirrors, sync


class Command(BaseCommand):
    """Loads the SPARQL engine afresh."""

    help = "Load this system's graph, and every dump that it mirrors, into the SPARQL engine from nothing"

    def handle(self, **options: Any) -> None:
        engine = mirrors.required_engine()
        with exclusive(sync.LOCK):
            sync.rebuild(engine)
        with exclusive(mirrors.LOCK):
            for link in Link.objects.filter(kind=Link.DUMP):
                self.stderr.write(f"{link.url}: {mirrors.load(link, engine):,} triples")
