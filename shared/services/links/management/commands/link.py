from typing import Any

from django.core.management import BaseCommand, CommandParser

from shared.base.instance import checked_base_url
from shared.services.links import linking, moves
from shared.services.links.models import Link


class Command(BaseCommand):
    """Links another system, or unlinks it."""

    help = "Let this system contact another one"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", choices=Link.KINDS)
        parser.add_argument("url", metavar="URL")
        parser.add_argument("--name", default="", help="what pages call it")
        parser.add_argument("--option", action="append", default=[], metavar="NAME=VALUE")
        parser.add_argument("--remove", action="store_true", help="remove the link instead")
        parser.add_argument("--moved-from", metavar="URL", help="where it was linked until now")

    def handle(self, **options: Any) -> None:
        if options["moved_from"]:
            old = linking.existing(options["kind"], options["moved_from"]).url
            moves.follow(old, checked_base_url(options["url"], "The URL"))
        if options["remove"]:
            linking.unlink(options["kind"], options["url"])
        else:
            linking.link(
                options["kind"], options["url"], options["name"], linking.parse_options(options["option"])
            )
