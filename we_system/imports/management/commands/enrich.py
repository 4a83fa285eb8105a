from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser
from django.utils.translation import gettext as _

from shared.base.output import add_output_argument, write_output
from shared.biblio.files.batch import add_reading_arguments, read_options_of, warn
from shared.biblio.files.enriching.writing import writer_of
from we_system.imports.services.enriching import source_named, work_urls


class Command(BaseCommand):
    """Adds each record's Work URL to a catalogue file."""

    help = "Write a catalogue file again, with each record's Work URL"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file", type=Path, metavar="FILE", help="CSV, TSV, xlsx or MARC, as it was imported"
        )
        parser.add_argument("--source", metavar="NAME", help="the name that it was imported under")
        add_reading_arguments(parser)
        add_output_argument(parser)

    def handle(self, **given: Any) -> None:
        source = source_named(given["source"])
        reading = replace(read_options_of(given), remembered_columns=source.columns)
        write = writer_of(given["file"], reading, warn)
        urls = work_urls(given["file"], source, reading, warn)
        write_output(write(urls), given["output"])
        warn(_("Records with a Work URL: %(count)s") % {"count": f"{len(urls):,}"})
