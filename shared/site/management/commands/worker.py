from contextlib import suppress
from typing import Any

from django.core.management import BaseCommand

from shared.site import background


class Command(BaseCommand):
    """Runs the background tasks without a web server."""

    help = "Run the background tasks alone. `serve` runs them too"

    def handle(self, **options: Any) -> None:
        with suppress(KeyboardInterrupt):
            background.run_forever()
