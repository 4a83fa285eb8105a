from typing import Any

from django.core.management import BaseCommand, CommandParser

from mi_hub_stub.descriptions.models import Description
from mi_hub_stub.descriptions.services import library_profile
from shared.base.database import id_batches


class Command(BaseCommand):
    """Chooses or shows the hub's application profile."""

    help = "Choose the application profile that descriptions are checked against, or show the choice"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "profile",
            nargs="?",
            metavar="NAME",
            help="a built-in profile, a TOML, DCTAP or DSP file, or `none`",
        )

    def handle(self, **options: Any) -> None:
        if name := options["profile"]:
            library_profile.choose(None if name == "none" else name)
        profile = library_profile.chosen()
        if profile is None:
            self.stdout.write("none")
            return
        self.stdout.write(profile.name)
        held = Description.objects.active().defer("contents")
        failing = sum(
            bool(library_profile.violations_of(description, profile))
            for ids in id_batches(held)
            for description in held.filter(pk__in=ids)
        )
        if failing:
            self.stderr.write(
                f"{failing} of {held.count()} descriptions do not meet it. They stay as they are."
            )
