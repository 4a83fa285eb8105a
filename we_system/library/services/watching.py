"""Imports each export that a library's system puts into the watched folder. The files are left as they are."""

import json
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from django.conf import settings
from django.db.models import QuerySet

from shared.base.errors import InputError
from shared.base.files import write_whole
from shared.biblio.files.preview import table_columns
from shared.biblio.records.limits import MEGABYTE
from shared.biblio.records.read_options import ReadOptions
from we_system.catalogue.models import Source
from we_system.imports.models import Import
from we_system.imports.services import uploads, waiting_files
from we_system.imports.services.options import Options
from we_system.imports.services.own_columns import OwnColumns
from we_system.library.services.arrivals import Arrival, arrivals_in, is_being_written
from we_system.library.services.state import library_state

QUIET_SECONDS = 10  # for which a file must stay the same


def waiting() -> QuerySet[Import]:
    """Selects the imports from the watched folder that wait for a person."""
    return Import.objects.filter(Import.UNDECIDED, user_name=waiting_files.WATCHER).defer(
        "problems", "report"
    )


class Watcher:
    """Looks at the watched folder each time that it is called, and queues at most one file."""

    def __init__(self) -> None:
        self._first_seen: dict[Arrival, float] = {}

    def __call__(self) -> None:
        if not settings.LIBRARY_KEY or not (folder := library_state().recall().watch):
            return
        if not library_state().announcement.exists():
            return  # the files that the library was started with go in first
        try:
            present = arrivals_in(Path(folder))
        except OSError:
            return  # its drive is away, which the library's page shows
        taken, now = _taken(), time.monotonic()
        self._first_seen = {
            each: self._first_seen.get(each, now) for each in present if each.mark not in taken
        }
        # One at a time, since each is read as the one before it was.
        if not self._first_seen or Import.objects.filter(state__in=Import.BUSY).exists():
            return
        for arrival, seen_at in self._first_seen.items():
            if now - seen_at >= QUIET_SECONDS and not is_being_written(arrival.path):
                has_a_successor = any(each.source == arrival.source and each > arrival for each in present)
                if _take(arrival, has_a_successor):
                    write_whole(_record(), json.dumps(sorted({*taken, arrival.mark})))
                    return


def _record() -> Path:
    return settings.INSTANCE_FOLDER / "watched.json"


def _taken() -> set[str]:
    return set(json.loads(_record().read_bytes())) if _record().exists() else set()


def _take(arrival: Arrival, has_a_successor: bool) -> bool:
    """Copies the file as an upload. It gives False if the file could not be read to its end as it was."""
    last = last_import(arrival.source)
    options = Options(**last.options) if last else Options(source=arrival.source)
    # The source remembers its columns and its OPAC.
    options = replace(
        options, dry_run=False, force=False, columns={}, opac_url=None, language=settings.LANGUAGE_CODE
    )
    try:
        of_import = uploads.take_upload(
            arrival.path.name, _chunks(arrival), options, waiting_files.WATCHER, Import.CHOOSING
        )
    except OSError:
        return False
    # An old list of the whole collection would withdraw the books that have come since.
    is_outdated = has_a_successor and options.complete
    if not is_outdated and _has_the_usual_columns(waiting_files.path_of(of_import), options, last):
        uploads.decide(of_import, Import.WAITING, waiting_files.WATCHER)
    return True


def _chunks(arrival: Arrival) -> Iterator[bytes]:
    with arrival.path.open("rb") as file:
        while chunk := file.read(MEGABYTE):
            yield chunk
    if Arrival.of(arrival.path, arrival.source) != arrival:
        raise OSError(f"{arrival.path} changed while it was read")


def last_import(source: str) -> Import | None:
    done = Import.objects.filter(state=Import.DONE)
    of_source = (
        pk for pk, options in done.values_list("pk", "options") if options.get("source", "") == source
    )
    return done.filter(pk=next(of_source, 0)).first()


def _has_the_usual_columns(path: Path, options: Options, last: Import | None) -> bool:
    """A source's first file needs only a column of titles."""
    source = Source.objects.filter(name=options.source).first() or Source()
    reading = ReadOptions(options.encoding, remembered_columns=source.columns, no_header=options.no_header)
    with suppress(InputError):
        columns = [
            each for _table, some in table_columns(path, OwnColumns().offered(reading)) for each in some
        ]
        if last is None:
            return not columns or any(column.field == "title" for column in columns)
        usual = {header for table in last.report.get("columns", ()) for header, _field in table["columns"]}
        return {column.header for column in columns} == usual
    return False
