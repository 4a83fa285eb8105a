import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from django.core.management import BaseCommand, CommandParser
from tqdm import tqdm

from mi_hub_stub.descriptions.models import Description
from mi_hub_stub.descriptions.models.identifiers import checked_id
from mi_hub_stub.descriptions.services import library_profile
from mi_hub_stub.descriptions.services.books import Book, book_key, books
from mi_hub_stub.descriptions.services.importing import import_books
from mi_hub_stub.profiles.sources.catalogues import detailed_records
from mi_hub_stub.profiles.sources.table_details import with_elements
from shared.base.database import batches
from shared.base.errors import InputError
from shared.biblio.files.batch import add_file_arguments, read_files, read_options_of
from shared.biblio.files.preview import described
from shared.biblio.records.read_options import Column

BATCH = 500
BREAK_THE_PROFILE = "left out for violations"


class Command(BaseCommand):
    """Imports catalogue files into the hub stub."""

    help = "Load descriptions from catalogue files"

    def add_arguments(self, parser: CommandParser) -> None:
        add_file_arguments(parser)
        parser.add_argument("--dry-run", action="store_true", help="report what would be done")

    def handle(self, **options: Any) -> None:
        files, reading = options["files"], read_options_of(options)

        def tell(table: str, columns: list[Column]) -> None:
            self.stdout.write(described(table, with_elements(columns, reading)))

        # The first reading finds an unreadable file before anything is written.
        sizes = Counter(map(book_key, read_files(files, self._warn, replace(reading, on_columns=tell))))
        rows = (row for path in files for row in detailed_records(path, lambda _: None, reading))
        found = books(rows, sizes, self._warn)
        outcomes = Counter[str]()
        note = ", ".join(path.name for path in files)
        with tqdm(found, "Importing", len(sizes), unit=" books", file=sys.stderr, mininterval=1) as counted:
            for batch in batches(self._acceptable(counted, outcomes), BATCH):
                outcomes += import_books(batch, note, dry_run=options["dry_run"])
        counts = "".join(f", {count} {outcome}" for outcome, count in outcomes.items())
        ending = " (dry run: nothing was written)" if options["dry_run"] else ""
        self.stdout.write(f"{sizes.total()} records in {len(sizes)} books{counts}{ending}")
        if outcomes[BREAK_THE_PROFILE]:
            raise InputError(f"the library's profile kept out {outcomes[BREAK_THE_PROFILE]} of the books")

    def _acceptable(self, found: Iterable[Book], outcomes: Counter[str]) -> Iterator[Book]:
        profile = library_profile.chosen()
        places: dict[str, str] = {}
        for book in found:
            try:
                if places.setdefault(checked_id(book.ncid), book.place) is not book.place:
                    raise InputError(f"{places[book.ncid]} has the same id")
            except InputError as error:
                self._warn(f"{book.place}: {error}")
                outcomes["refused"] += 1
                continue
            violations = library_profile.violations_of(Description(**book.state), profile) if profile else []
            for violation in violations:
                self._warn(f"{book.place} ({book.ncid}): {violation.say('en')}")
            if violations:
                outcomes[BREAK_THE_PROFILE] += 1
            else:
                yield book

    def _warn(self, message: str) -> None:
        # tqdm.write would draw the bar again for each of what may be thousands of lines.
        print(f"\r\x1b[K{message}" if sys.stderr.isatty() else message, file=sys.stderr)
