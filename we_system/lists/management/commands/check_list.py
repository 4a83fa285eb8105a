from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser
from django.utils.translation import gettext as _

from shared.base.errors import InputError, RemoteError
from shared.base.output import add_output_argument, write_output
from shared.biblio.files.batch import add_reading_arguments, read_options_of, warn
from shared.biblio.files.preview import described
from we_system.federation.services import peer_catalogues
from we_system.lists.services.at_peers import unread_peers
from we_system.lists.services.checking import check_list, counts_of, marked_rows
from we_system.lists.services.reading import read_list
from we_system.lists.services.spreadsheets import as_csv


class Command(BaseCommand):
    """Marks each row of a list of books as held or not."""

    help = "Write a list of books again as CSV, with each row's holding and work_url"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV or xlsx, with titles or ISBNs")
        add_reading_arguments(parser)
        add_output_argument(parser)

    def handle(self, **options: Any) -> None:
        given = read_list(options["file"], read_options_of(options))
        if not given.has_column("title", "isbn"):
            message = _(
                "%(file)s: no column of titles or ISBNs was found. Choose one "
                "(--column HEADER=title, or --no-header --column '#1=title')"
            )
            raise InputError(message % {"file": options["file"].name})
        for line in (*(described(each.name, each.columns) for each in given.previews), *given.problems):
            warn(line)
        for peer in unread_peers():
            try:
                peer_catalogues.keep_a_copy(peer)
            except RemoteError as error:
                warn(_("%(name)s was not checked: %(error)s") % {"name": peer, "error": error})
        findings = check_list(given)
        write_output([as_csv(marked_rows(given, findings))], options["output"])
        for holding, count in counts_of(findings).items():
            warn(f"{holding.label}: {count:,}")
