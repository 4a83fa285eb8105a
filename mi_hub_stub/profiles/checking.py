"""Checks every description in a file, whatever its format."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from pyoxigraph import NamedNode, RdfFormat

from mi_hub_stub.profiles import isbd, nodes, transcription
from mi_hub_stub.profiles.bilingual import translated
from mi_hub_stub.profiles.dublin_core import with_dublin_core
from mi_hub_stub.profiles.model import Profile
from mi_hub_stub.profiles.sources import graphs
from mi_hub_stub.profiles.sources.catalogues import areas_with, detailed_records
from mi_hub_stub.profiles.validation import Resource, Violation, violations
from shared.base.errors import InputError
from shared.biblio.files.opening import read_records
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.records.record import Record

SUMMARY = translated(
    "{profile}: {total} checked, {valid} valid, {invalid} with violations, {unreadable} unreadable"
)


@dataclass
class Verdict:
    """The outcome of checking one record."""

    record: str  # its place in the file, its id and its title
    violations: list[Violation] = field(default_factory=list)
    unreadable: bool = False  # then `record` also says why


def check_file(
    path: Path, profile: Profile, warn: Callable[[str], None], reading: ReadOptions | None = None
) -> Iterator[Verdict]:
    encoding = reading.encoding if reading else None
    syntax = graphs.rdf_format(path) if path.is_file() else None
    if syntax == RdfFormat.RDF_XML and _is_hub_reply(path, encoding):
        syntax = None
    if syntax is None:
        yield from _check_records(path, profile, warn, reading)
        return
    resources = graphs.read_descriptions(path, profile, encoding)
    if not resources:
        wanted = profile.root.class_key or "anything with one of its properties"
        raise InputError(f"{path.name}: it holds no description. The profile looks for {wanted}")
    for number, resource in enumerate(resources, 1):
        yield Verdict(_name_of(resource, f"{path.name}, description {number}"), violations(resource, profile))


def _is_hub_reply(path: Path, encoding: str | None) -> bool:
    if b"ncr1987_" in path.read_bytes():
        return False
    try:
        next(read_records(path, lambda problem: None, ReadOptions(encoding)), None)
    except InputError:
        return False
    return True


def _name_of(resource: Resource, place: str) -> str:
    titles = [
        one for area in nodes.parts(resource, nodes.TITLE_AREA) for one in area.get(nodes.TITLE_PROPER, ())
    ]
    iri = resource.term.value if isinstance(resource.term, NamedNode) else ""
    return _named(place, iri, " ".join(getattr(titles[0], "value", "").split()) if titles else "")


def _named(place: str, identifier: str, title: str) -> str:
    said = " ".join(filter(None, [identifier, title and f"“{title[:60]}”"]))
    return f"{place} ({said})" if said else place


def _check_records(
    path: Path, profile: Profile, warn: Callable[[str], None], reading: ReadOptions | None
) -> Iterator[Verdict]:
    problems: list[str] = []
    untitled: dict[str, str] = {}  # the place of a record with no title, by what the reader said of it

    def on_refused(record: Record) -> None:
        if not record.title:
            untitled[problems[-1]] = record.place

    listening = replace(reading or ReadOptions(), on_refused=on_refused)
    for record, details in detailed_records(path, problems.append, listening):
        for problem in problems:
            if problem.startswith(f"{record.place}: "):
                warn(problem)
            else:
                yield _left_out(problem, untitled.get(problem, ""), profile)
        problems.clear()
        areas = transcription.with_statement(
            areas_with(record, details), record.creators, record.contributors
        )
        found = violations(with_dublin_core(areas, _headings(record), profile), profile)
        yield Verdict(_named(record.place, record.id, isbd.title(areas) if found else ""), found)
    yield from (_left_out(problem, untitled.get(problem, ""), profile) for problem in problems)


def _left_out(problem: str, untitled_at: str, profile: Profile) -> Verdict:
    missing = violations({}, profile) if untitled_at else []
    if titles := [one for one in missing if one.statement.key.endswith((nodes.TITLE_PROPER, "/title"))]:
        return Verdict(untitled_at, titles)
    return Verdict(problem, unreadable=True)


def _headings(record: Record) -> dict[str, list[str]]:
    return {
        "creator": [credit.name for credit in record.creators],
        "contributor": [credit.name for credit in record.contributors],
        "language": record.languages,
        "subject": [subject.uri or subject.term for subject in record.subjects],
        "type": [record.content_type],
    }
