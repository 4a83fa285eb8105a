"""Imports files: all of them in one change, or nothing."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from itertools import islice
from pathlib import Path
from urllib.parse import unquote

from django.db import transaction
from django.utils.translation import gettext as _

from sc_system.exchange.services import mapping_rows, publishing, quality_reports, staging
from sc_system.exchange.services.editions import Edition, Importer
from sc_system.exchange.services.readers import formats
from sc_system.exchange.services.readers.intake import Intake, Options
from sc_system.exchange.services.readers.table_columns import FIELDS
from sc_system.exchange.services.report import Report
from sc_system.exchange.services.scheme_choice import existing_scheme
from sc_system.exchange.services.writing import Writer
from sc_system.mappings.services.sssom import MappingRow
from sc_system.skos.source_graph import SortedGraph, SourceGraph, SourceScheme
from sc_system.skos.statements import Statement, iri_in
from sc_system.skos.vocabulary import MAPPINGS, SKOS
from sc_system.themata.models import Scheme, Thema, thema_items
from sc_system.themata.queries import addresses
from sc_system.themata.queries.sql import grouped
from sc_system.themata.services import checks
from shared.base.database import exclusive
from shared.base.errors import InputError
from shared.biblio.files.preview import require_headers
from shared.changes import jobs
from shared.changes.models import Change, Job
from shared.services.search import indexing

Progress = Callable[[str], None]
_STEP = 50_000


def import_files(
    paths: Sequence[Path], user_name: str, options: Options, progress: Progress = lambda _line: None
) -> Report:
    paths = list(dict.fromkeys(paths))
    with exclusive(publishing.LOCK, wait=False) as is_free:
        if is_free:
            publishing.end_any_left()
    name, chosen = ", ".join(path.name for path in paths), asdict(options)
    with jobs.running("import", name, user_name, files=paths, options=chosen) as job:
        (steps := jobs.Progress(job)).step("reading")
        intake = _read(paths, options, progress)
        change = (_at_once if _is_small(intake) else _in_stages)(intake, steps, job)
        indexing.finish(steps)
    if options.dry_run:
        job.delete()
    for outcome in intake.report.schemes:
        if outcome.is_another_list:
            message = _(
                "The file shares no heading with “%(code)s”, so it is added, and nothing is withdrawn."
            )
            intake.warn(message, code=outcome.name)
    intake.sum_up_warnings()
    intake.report.change = change
    return intake.report


def _is_small(intake: Intake) -> bool:
    size = sum(len(source.themata) for source in intake.sources) + len(intake.mappings or ())
    for source in intake.sources:
        if size <= staging.MAX_AT_ONCE and (scheme := existing_scheme(source, intake.options.scheme)):
            size += Thema.objects.filter(scheme=scheme)[: staging.MAX_AT_ONCE + 1].count()
    return size <= staging.MAX_AT_ONCE


def _at_once(intake: Intake, steps: jobs.Progress, job: Job) -> Change | None:
    with transaction.atomic():
        with publishing.writer_for(job, is_small=True) as writer:
            _store(intake, writer, steps)
        _report_faults(intake.report)
        transaction.set_rollback(intake.options.dry_run)
    return writer.change if writer.change.pk and not intake.options.dry_run else None


def _in_stages(intake: Intake, steps: jobs.Progress, job: Job) -> Change | None:
    with publishing.writer_for(job, is_small=False, dry_run=intake.options.dry_run) as writer:
        _store(intake, writer, steps)
    if intake.options.dry_run:
        return None
    _report_faults(intake.report)
    return writer.change if writer.change.pk else None


def _report_faults(report: Report) -> None:
    for outcome in report.schemes:
        outcome.faults = quality_reports.refresh(Scheme.objects.get(code=outcome.code))


def _read(paths: Sequence[Path], options: Options, progress: Progress) -> Intake:
    if options.scheme:
        checks.code(options.scheme, "scheme")
    for header, field in options.columns.items():
        if field and field not in FIELDS:
            message = _("The column “%(header)s” cannot be “%(field)s”. The fields are: %(fields)s")
            raise InputError(message % {"header": header, "field": field, "fields": ", ".join(FIELDS)})
    for path in paths:
        if not (path.is_file() and os.access(path, os.R_OK)):
            raise InputError(_("%(name)s: there is no such file, or it cannot be read.") % {"name": path})
    intake = Intake(options, progress)
    for path in paths:
        progress(f"Reading {path.name}")
        formats.read(path, intake)
    require_headers(options.columns, intake.headers)
    if intake.graph_files:
        shared_out, intake.graph = intake.graph.share_out(), SourceGraph()
        _take_graph(shared_out, intake)
    _require_distinct(intake.sources)
    # Files that lead to one scheme are one edition, or each would withdraw the other's Themata.
    alike = grouped((source.iri or source.code, source) for source in intake.sources)
    groups = [intake.sources] if options.scheme else alike.values()
    intake.sources = [source for group in groups for source in _as_one(group)]
    return intake


def _take_graph(graph: SortedGraph, intake: Intake) -> None:
    names = ", ".join(intake.graph_files)
    if graph.may_be_mappings and graph.schemes and _are_here_from_another_file(graph.schemes[0]):
        said = (each for source in graph.schemes for said in source.themata.values() for each in said)
        graph = SortedGraph(
            [],
            [],
            [*graph.mappings, *(each for each in said if each[1] in MAPPINGS and iri_in(each[2]))],
            True,
        )
    if not (graph.schemes or graph.mappings):
        raise InputError(_("%(name)s: no SKOS concept was found.") % {"name": names})
    mappings = graph.mappings
    if graph.schemes:
        # What a scheme's own file says of other vocabularies is kept with it, as it stands.
        here = addresses.ids_by_url({iri_in(subject) for subject, _type, _target in mappings})
        mappings = [each for each in mappings if iri_in(each[0]) in here]
        if graph.only_mentioned:
            message = _(
                "%(name)s: concepts that are only mentioned do not join the scheme: %(number)d, such as %(iri)s"
            )
            intake.warn(message, name=names, number=len(graph.only_mentioned), iri=graph.only_mentioned[0])
    if mappings:
        intake.mappings = [*(intake.mappings or ()), *_mapping_rows(names, mappings)]
    intake.sources[:0] = graph.schemes


def _are_here_from_another_file(source: SourceScheme) -> bool:
    """A file of mappings may repeat the labels. Taken for a new edition, it would wipe out everything else."""
    sample = list(islice(source.themata, 500))
    held = Thema.objects.filter(pk__in=addresses.ids_by_url(sample).values()).values_list(
        "statements", flat=True
    )
    signs = (SKOS.inScheme, SKOS.broader, SKOS.narrower, SKOS.topConceptOf)
    fuller = [
        text
        for text in held
        if any(sign in text for sign in signs) or not any(each in text for each in MAPPINGS)
    ]
    return 2 * len(fuller) > len(sample)


def _mapping_rows(place: str, statements: Iterable[Statement]) -> Iterable[MappingRow]:
    for subject, predicate, target in statements:
        mapping = thema_items.BLANK_MAPPING | {"type": MAPPINGS[predicate], "url": iri_in(target)}
        yield MappingRow(f"{place}, {subject}", iri_in(subject), "", checks.mapping(mapping), is_denied=False)


def _store(intake: Intake, writer: Writer, steps: jobs.Progress) -> None:
    options, report, done = intake.options, intake.report, 0
    editions = list(map(Edition, intake.sources))
    intake.sources = []

    def count(more: int) -> None:
        nonlocal done
        done += more
        steps.advance(more)
        if done // _STEP > (done - more) // _STEP:
            intake.progress(f"{done:,} stored")

    steps.step("writing", sum(map(len, editions)))
    if editions:
        intake.progress(f"Storing {sum(map(len, editions)):,} Themata")
    report.schemes = Importer(writer, partial=options.partial, progress=count).store(editions, options.scheme)
    if intake.mappings is not None:
        report.mappings = mapping_rows.store(writer, intake.mappings, intake.warn)


def _as_one(sources: list[SourceScheme]) -> list[SourceScheme]:
    for other in sources[1:]:
        sources[0].statements += other.statements
        for iri, statements in other.themata.items():
            sources[0].themata[iri] = statements
    return sources[:1]


def _require_distinct(sources: list[SourceScheme]) -> None:
    seen: set[str] = set()
    for source in sources if len(sources) > 1 else ():
        for iri in (iri for iri in source.themata if iri in seen):
            raise InputError(_("%(url)s is in more than one of the files.") % {"url": unquote(iri)})
        seen.update(source.themata)
