from typing import Any

from django.core.management import BaseCommand, CommandParser

from shared.base.output import add_output_argument, write_output
from shared.services.rdf import dump
from shared.site.system import current_system


class Command(BaseCommand):
    """Exports all of the system's records."""

    help = "Write everything to standard output, or to a file"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--format", choices=[*dump.FORMATS, *current_system().exports], default="turtle")
        add_output_argument(parser)

    def handle(self, **options: Any) -> None:
        if export := current_system().exports.get(options["format"]):
            chunks = export()
        else:
            chunks = dump.stream(dump.triple_batches(), dump.FORMATS[options["format"]])
        write_output(chunks, options["output"])
