from argparse import SUPPRESS
from dataclasses import asdict, replace
from typing import Any

from django.core.management import BaseCommand, CommandParser
from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.biblio.files.batch import read_options_of
from shared.biblio.files.preview import described
from shared.changes import jobs
from we_system.imports.management.arguments import add_import_arguments
from we_system.imports.management.terminal import count_lines, import_lock, list_lines
from we_system.imports.queries import history
from we_system.imports.services import dump_sql
from we_system.imports.services.dump_import import import_dump
from we_system.imports.services.options import Options, TooManyWithdrawn
from we_system.imports.services.own_columns import OwnColumns
from we_system.imports.services.report import Report
from we_system.imports.services.running import planned


class Command(BaseCommand):
    """Imports catalogue files into the WE system."""

    help = "Turn catalogue files into Works and Expressions"

    def add_arguments(self, parser: CommandParser) -> None:
        add_import_arguments(parser)
        parser.add_argument("--held", action="store_true", help=SUPPRESS)

    def handle(self, **given: Any) -> None:
        try:
            self._import(given)
        except TooManyWithdrawn as error:
            raise InputError(_("%(error)s If it is, go on with --force.") % {"error": error}) from error

    def _import(self, given: dict[str, Any]) -> None:
        if any(path.suffix.lower() in dump_sql.FORMATS for path in given["files"]):
            if len(given["files"]) > 1:
                raise InputError(_("A dump is imported on its own, with no other file"))
            loaded = import_dump(given["files"][0], dry_run=given["dry_run"])
            self.stdout.write("\n".join(f"{name}: {number:,}" for name, number in loaded.items()))
            return
        options = Options(
            **{
                name: given[name]
                for name in ("dry_run", "call_numbers", "encoding", "stub", "complete", "force", "opac_url")
            },
            no_header=given["no_header"],
            replace_reused=given["replace_reused"],
            source=given["source"] or "",
            columns=dict(read_options_of(given, OwnColumns().offered).columns),
        )
        names = [path.name for path in given["files"]]
        name = ", ".join(names[:3]) + (f" +{len(names) - 3}" if len(names) > 3 else "")
        ending = _("Dry run: nothing was written.")
        report = Report(lists_all=options.dry_run)
        with (
            import_lock(held=given["held"]) as terminal,
            planned(given["files"], options, terminal, report) as run,
        ):
            counts = {**run.counts, "problems": terminal.problem_count}
            if not options.dry_run and not run.has_work:
                run.remember()
                ending = _("There was nothing new to write.")
            elif not options.dry_run:
                # With or without --force, it is the same import that is carried on.
                chosen = asdict(replace(options, force=False))
                with jobs.running(history.ACTION, name, files=given["files"], options=chosen) as job:
                    terminal.job = job
                    job.set(counts=counts, problems=terminal.problems, report=report.as_stored())
                    run.write(job)
                ending = _("This was import %(number)s. To take it back: undo_import %(number)s") % {
                    "number": job.pk
                }
        lines = [described(*table) for table in report.tables] + (
            list_lines(report) if options.dry_run else []
        )
        lines.append(count_lines(counts))
        if counts.get("reused"):
            lines.append(
                _("To withdraw the old books of those numbers and add the new ones, give --replace-reused.")
            )
        self.stdout.write("\n".join([*lines, ending]))
