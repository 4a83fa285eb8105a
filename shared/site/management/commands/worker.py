from contextlib import suppress
from typing import Any

from django.core.management import BaseCommand

from shared.site import background


class Command(BaseCommand):
    help = "Run the background tasks alone. `serve` runs them too"

    def handle(self, **options: Any) -> None:
        with suppress(KeyboardInterrupt):
            background.run_forever()
