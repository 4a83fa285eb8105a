from typing import Any

from django.core.management import BaseCommand

from shared.base.database import exclusive
from shared.services.search import indexing


class Command(BaseCommand):
    """Rebuilds the search index."""

    help = "Rebuild the search index from the database"

    def handle(self, **options: Any) -> None:
        with exclusive(indexing.CURSOR):
            indexing.rebuild()
