from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandParser

from shared.base.errors import InputError
from shared.base.instance import checked_base_url
from shared.services.links import own_address
from shared.services.links.models import Link
from shared.services.links.relocating import relocate


class Command(BaseCommand):
    """Moves the instance to another base URL."""

    help = "Give the instance another base URL. Its old URLs redirect, and linked systems follow"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("url", metavar="URL")

    def handle(self, **options: Any) -> None:
        old, new = settings.BASE_URL, checked_base_url(options["url"].strip())
        if new == old:
            self.stderr.write(f"It is at {new} already.")
            return
        if Link.objects.filter(url=new).exists():
            raise InputError(f"{new} is the URL of a linked system.")
        # The settings last, so that a move that was cut short is finished by running it again.
        relocate(old, new)
        for name, value in own_address.settle(new, [old]).items():
            self.stderr.write(f"Set this in its environment: {name}={value}")
        self.stderr.write(
            f"Moved to {new}. Start it again, and keep {old} leading to it, so that it can redirect."
        )
