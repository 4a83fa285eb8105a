"""The one way to read a catalogue file, whatever its format."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from shared.base.errors import InputError, TooLarge
from shared.base.messages import phrase
from shared.base.vocabulary import N_
from shared.biblio.files.archives import unpacked
from shared.biblio.files.formats import PICTURE, REPLY, format_of, is_table
from shared.biblio.readers.entries import Head, OnProblem
from shared.biblio.readers.marc_entries import records_of
from shared.biblio.records.decoding import codec_name
from shared.biblio.records.limits import MAX_TITLE_LENGTH
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.records.record import HIDDEN, WEEDED, Record

_ABSENCES = {
    "": N_("%(place)s: it is marked as deleted"),
    HIDDEN: N_("%(place)s: it is marked as hidden from the public"),
    WEEDED: N_("%(place)s: all its copies are marked as weeded or hidden"),
}


def read_records(path: Path, on_problem: OnProblem, reading: ReadOptions | None = None) -> Iterator[Record]:
    """Streams a file's records. A bad one goes to `on_problem`; an unreadable file is an InputError."""
    reading = replace(reading, encoding=codec_name(reading.encoding)) if reading else ReadOptions()
    refusals: list[InputError] = []
    members = 0
    try:
        for member in unpacked(path, on_problem):
            members, has_begun = members + 1, False
            try:
                for record in _whole_records(member, on_problem, reading):
                    has_begun = True
                    yield record
            except InputError as error:
                if (
                    member == path
                    or has_begun
                    or isinstance(error, TooLarge)
                    or not _is_no_catalogue(member, reading)
                ):
                    raise
                refusals.append(error)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from error
    if len(refusals) == members:
        raise (
            refusals[0]
            if refusals
            else InputError(phrase("%(file)s: the archive holds no catalogue", file=path.name))
        )
    for refusal in refusals:
        on_problem(phrase("%(reason)s. This member is passed over", reason=str(refusal).rstrip(".")))


def _is_no_catalogue(member: Path, reading: ReadOptions) -> bool:
    """A catalogue that cannot be read stops everything, or its books would seem to have gone."""
    if not Head.of(member).content.strip() or format_of(member) in (REPLY, PICTURE):
        return True
    fields: set[str] = set()
    listening = replace(
        reading, columns_only=True, on_columns=lambda table, columns: fields.update(c.field for c in columns)
    )
    list(_whole_records(member, lambda problem: None, listening))
    return is_table(member) and "title" not in fields


def _whole_records(path: Path, on_problem: OnProblem, reading: ReadOptions) -> Iterator[Record]:
    try:
        entries = format_of(path).read(path, on_problem, reading)
        if reading.columns_only and not is_table(path):
            return
        for record in records_of(entries, on_problem, reading):
            if record.is_deleted and reading.with_deleted:
                yield record
            elif record.is_deleted:
                on_problem(phrase(_ABSENCES[record.absence], place=record.place))
            elif not record.title:
                on_problem(phrase("%(place)s: it has no title", place=record.place))
                reading.on_refused(record)
            elif len(record.title) > MAX_TITLE_LENGTH:
                on_problem(
                    phrase(
                        "%(place)s: its title is longer than %(limit)s characters",
                        place=record.place,
                        limit=MAX_TITLE_LENGTH,
                    )
                )
                reading.on_refused(record)
            else:
                yield record
    except UnicodeError as error:
        message = phrase(
            "%(file)s: the text is not in the encoding given (%(error)s)", file=path.name, error=error
        )
        raise InputError(message, field="encoding") from error
