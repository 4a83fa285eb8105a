"""An import from start to finish: file, records, books, grouping, plan, write. The caller holds the lock LOCK."""

import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from django.utils.translation import gettext as _

from shared.base.database import batches
from shared.base.errors import InputError
from shared.base.sequences import distinct
from shared.biblio.grouping.grouper import Grouper
from shared.biblio.records.read_options import ReadOptions
from shared.changes.editing import Editor, editing_in, refreshing
from shared.changes.jobs import Progress
from shared.changes.models import Job
from shared.services.accounts.users import LONGEST_SOURCE_NAME
from shared.services.search import indexing
from we_system.catalogue.models import Source
from we_system.imports.services.options import Options, source_name
from we_system.imports.services.planning import grouping
from we_system.imports.services.planning.plan import Plan
from we_system.imports.services.planning.planner import plan_books
from we_system.imports.services.reading.book_urls import BookUrls
from we_system.imports.services.reading.file_contents import FileContents
from we_system.imports.services.reading.spool import Spool
from we_system.imports.services.report import Report
from we_system.imports.services.subjects import Themata
from we_system.imports.services.writing import crediting, listings, wholes
from we_system.imports.services.writing.batch_size import BatchSizer
from we_system.imports.services.writing.withdrawing import withdraw
from we_system.imports.services.writing.writer import Writer, prepared_batches
from we_system.matching.services.own_rules import load_own_rules

LOCK = "import"
_WHOLES_PER_CHANGE = 100
_MOST_BRANCHES = 300  # that a reader is offered, in case a column of something else was taken for them


class ImportRun:
    """Plans on entry, which writes nothing and raises InputError for a file that cannot be imported."""

    def __init__(
        self, paths: Sequence[Path], options: Options, progress: Progress, spool: Spool, report: Report
    ) -> None:
        self.progress, self.report = progress, report
        load_own_rules()
        source = _source_of(options)
        book_urls = BookUrls(options.stub, source.opac_url)
        source.opac_url = book_urls.opac_template
        contents = FileContents(book_urls, spool)
        reading = ReadOptions(
            options.encoding, options.columns, source.columns, report.add_table, no_header=options.no_header
        )
        contents.read(paths, reading, progress)
        source.columns = source.columns | options.columns
        source.branches = distinct([*sorted(contents.branches), *source.branches])[:_MOST_BRANCHES]
        self.plan = plan = Plan(source, book_urls, spool, Grouper(call_numbers=options.call_numbers), report)
        plan_books(plan, contents, options, progress)
        del contents  # grouping needs its memory
        grouping.group(plan)
        progress.wait_until_released()
        known = plan.earlier_subjects
        for node in plan.subjects.keys() & plan.work_ids.keys():
            known[plan.work_ids[node]] += plan.subjects.pop(node)
        self.themata = Themata(plan.subjects.values(), known, progress)
        plan.counts["subjects"] = self.themata.count
        plan.counts.update(self.themata.left_without(plan.counts["works"]))

    @property
    def counts(self) -> Counter[str]:
        return self.plan.counts

    @property
    def has_work(self) -> bool:
        plan = self.plan
        return bool(
            plan.books or plan.withdrawals or plan.replaced or plan.lost_copies or self.themata.additions
        )

    def remember(self) -> None:
        """What there is to keep even of a file that changes no book."""
        self._remember()
        crediting.credit_earlier_books()
        indexing.finish(self.progress)

    def _remember(self) -> None:
        listings.renew(self.plan, self.themata)
        source = self.plan.source
        stored = (
            Source.objects.filter(pk=source.pk or 0).values_list("opac_url", "columns", "branches").first()
        )
        if self.plan.unchanged or stored != (source.opac_url, source.columns, source.branches):
            with refreshing():
                source.save()

    def _note_effects(self, job: Job) -> None:
        """Stores what an undo cannot learn from the log. A job that is carried on keeps what it noted first."""
        source = self.plan.source
        stored = Source.objects.filter(pk=source.pk or 0).values_list("opac_url", "columns").first()
        settings = {
            "name": source.name,
            "before": stored or ("", {}),
            "after": (source.opac_url, source.columns),
        }
        job.set(effects={"source": settings, "relisted": self.plan.relisted} | job.effects)

    def write(self, job: Job) -> None:
        plan = self.plan
        self._note_effects(job)
        self._remember()
        self.themata.link()
        writer = Writer(plan, self.themata, self.progress.problem)
        known = set(plan.work_ids.values())
        self.progress.step("writing", len(plan.books) + len(plan.withdrawals))
        sizer = BatchSizer()
        for ids in sizer.batches(plan.replaced):
            with _change_of(job, sizer) as editor:
                withdraw(editor, ids)
        for batch in prepared_batches(plan, sizer):
            with _change_of(job, sizer) as editor:
                writer.write(editor, batch)
            self.progress.advance(len(batch.books))
        new = set(plan.work_ids.values()) - known
        for sets in batches(wholes.sets_to_gather(plan, new), _WHOLES_PER_CHANGE):
            with _change_of(job, sizer) as editor:
                wholes.gather_all(editor, sets, new)
        for ids in sizer.batches(plan.lost_copies):
            with _change_of(job, sizer) as editor:
                listings.drop_copies(editor, {pk: plan.lost_copies[pk] for pk in ids})
        # Last, so that a Work whose old edition gives way to a new one is never empty.
        for ids in sizer.batches(plan.withdrawals):
            with _change_of(job, sizer) as editor:
                withdraw(editor, ids)
            self.progress.advance(len(ids))
        for ids in sizer.batches(list(self.themata.additions)):
            with _change_of(job, sizer) as editor:
                self.themata.add_to(editor, ids)
        crediting.credit_earlier_books()
        indexing.finish(self.progress)


def _source_of(options: Options) -> Source:
    name = source_name(options.source)
    if len(name) > LONGEST_SOURCE_NAME:
        message = _("A source's name may have %(most)d characters at most.")
        raise InputError(message % {"most": LONGEST_SOURCE_NAME}, field="source")
    source = Source.objects.filter(name=name).first() or Source(name=name)
    if options.opac_url is not None:
        source.opac_url = options.opac_url
    return source


@contextmanager
def planned(
    paths: Sequence[Path], options: Options, progress: Progress, report: Report | None = None
) -> Iterator[ImportRun]:
    with tempfile.TemporaryFile() as file:
        yield ImportRun(paths, options, progress, Spool(file), report or Report())


@contextmanager
def _change_of(job: Job, sizer: BatchSizer) -> Iterator[Editor]:
    with editing_in(job) as editor:
        began = time.monotonic()
        yield editor
    sizer.note(time.monotonic() - began)
