"""Imports files: all of them in one change, or nothing."""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from django.db import transaction
from django.utils.translation import gettext as _

from sc_system.exchange.queries import quality
from sc_system.exchange.services.editions import Edition, Importer
from sc_system.exchange.services.readers import rdf_files, spreadsheets
from sc_system.exchange.services.report import Report
from sc_system.mappings.services import sssom, sssom_import
from sc_system.skos.source_graph import SourceGraph, SourceScheme
from sc_system.themata.models import Scheme
from sc_system.themata.services import checks
from shared.base.errors import InputError, TooLarge
from shared.changes.editing import Editor, editing

Progress = Callable[[str], None]


@dataclass(frozen=True)
class Options:
    scheme: str = ""  # the code of the scheme that everything goes into
    partial: bool = False  # nothing is withdrawn for being absent
    dry_run: bool = False
    encoding: str | None = None
    max_statements: int = 3_000_000  # they are held in memory, at about 1 kB each


def import_files(
    paths: Sequence[Path], user_name: str, options: Options, progress: Progress = lambda _line: None
) -> Report:
    if options.scheme:
        checks.code(options.scheme, "scheme")
    report = Report()
    paths = list(dict.fromkeys(paths))
    for path in paths:
        if not (path.is_file() and os.access(path, os.R_OK)):
            raise InputError(_("%(name)s: there is no such file, or it cannot be read.") % {"name": path})
    mapping_files = [path for path in paths if sssom.is_sssom(path)]
    graphs = [path for path in paths if path not in mapping_files and rdf_files.is_rdf(path)]
    sources = _rdf_schemes(graphs, options, progress)
    for path in (path for path in paths if path not in (*mapping_files, *graphs)):
        progress(f"Reading {path.name}")
        sources.append(spreadsheets.read(path, options.scheme, options.encoding, report.warnings.append))
    mappings = [
        row for path in mapping_files for row in sssom.read(path, options.encoding, report.warnings.append)
    ]
    _require_distinct(sources)
    editions = [Edition.of(source) for source in (_as_one(sources) if options.scheme else sources)]
    if editions:
        progress(f"Storing and indexing {sum(len(edition.states) for edition in editions):,} Themata")
    with _change(user_name, ", ".join(path.name for path in paths), options.dry_run) as editor:
        report.schemes = Importer(editor, partial=options.partial).store(editions, options.scheme)
        if mapping_files:
            report.mappings = sssom_import.store(editor, mappings, report.warnings.append)
        for outcome in report.schemes:
            outcome.faults = Counter(
                each.kind for each in quality.faults(Scheme.objects.get(code=outcome.code))
            )
    report.change = editor.change if editor.change.pk and not options.dry_run else None
    return report


@contextmanager
def _change(user_name: str, note: str, dry_run: bool) -> Iterator[Editor]:
    with transaction.atomic():
        with editing(user_name, "import", note=note) as editor:
            yield editor
        transaction.set_rollback(dry_run)


def _rdf_schemes(paths: Sequence[Path], options: Options, progress: Progress) -> list[SourceScheme]:
    """The files make one graph, because a large scheme often comes in several."""
    graph, count = SourceGraph(), 0
    for path in paths:
        progress(f"Reading {path.name}")
        for statements in rdf_files.read(path, options.encoding):
            graph.add(statements)
            if (count + len(statements)) // 100_000 > count // 100_000:
                progress(f"{count + len(statements):,} statements read")
            count += len(statements)
            if count > options.max_statements:
                message = _("%(name)s: one import takes at most %(limit)s statements.")
                raise TooLarge(message % {"name": path.name, "limit": f"{options.max_statements:,}"})
    schemes = graph.schemes()
    if paths and not schemes:
        names = ", ".join(path.name for path in paths)
        raise InputError(_("%(name)s: no SKOS concept was found.") % {"name": names})
    return schemes


def _as_one(sources: list[SourceScheme]) -> list[SourceScheme]:
    for other in sources[1:]:
        sources[0].statements += other.statements
        sources[0].themata |= other.themata
    return sources[:1]


def _require_distinct(sources: list[SourceScheme]) -> None:
    times = Counter(iri for source in sources for iri in source.themata)
    for iri in (iri for iri in times if times[iri] > 1):
        raise InputError(_("%(url)s is in more than one of the files.") % {"url": unquote(iri)})
