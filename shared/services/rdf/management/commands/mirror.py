from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandParser

from shared.base.database import exclusive
from shared.base.errors import InputError
from shared.base.instance import checked_base_url
from shared.services.links.models import Link
from shared.services.rdf import mirrors


class Command(BaseCommand):
    """Mirrors another system's dump in our SPARQL engine."""

    help = "Load another system's dump into our SPARQL engine. `serve` then keeps it fresh"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("url", metavar="URL", help="a system's base URL, or that of a .ttl or .nt file")
        parser.add_argument("--remove", action="store_true", help="stop, and drop its graph")

    def handle(self, **options: Any) -> None:
        engine, url = (
            mirrors.required_engine(),
            checked_base_url(options["url"], "The URL").removesuffix("/dump.ttl"),
        )
        if url == settings.BASE_URL:
            raise InputError("That is this system's own URL.")
        with exclusive(mirrors.LOCK):
            link, is_new = Link.objects.get_or_create(kind=Link.DUMP, url=url)
            try:
                if not options["remove"]:
                    self.stderr.write(f"Loaded {mirrors.load(link, engine):,} triples.")
                    return
                engine.drop(mirrors.graph_of(link))
            except BaseException:
                if is_new:
                    link.delete()
                raise
            link.delete()
