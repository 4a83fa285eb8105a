"""Imports that are asked for in the browser, and run by the worker."""

import logging
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, replace

from django.db import OperationalError, connection
from django.utils import translation
from django.utils.translation import gettext as _

from shared.base.errors import Conflict, HikobaeError, InputError
from shared.base.text import without_controls
from shared.changes.jobs import Progress
from shared.changes.undo import undo, undoer_of
from we_system.imports.models import Import
from we_system.imports.services import waiting_files
from we_system.imports.services.confinement import require_own_import, require_own_source
from we_system.imports.services.options import Options, TooManyWithdrawn
from we_system.imports.services.running import planned

logger = logging.getLogger(__name__)
_MOST_ATTEMPTS = 120
_attempts = Counter[int]()


def take_upload(name: str, chunks: Iterable[bytes], options: Options, user_name: str, state: str) -> Import:
    require_own_source(user_name, options.source)
    name = re.sub(r"[/\\]|^\.+$", "_", without_controls(name))[-60:] or "_"
    of_import = Import(name=name, options=asdict(options), user_name=user_name, state=state)
    waiting_files.keep(of_import, chunks)
    of_import.save()
    return of_import


def decide(of_import: Import, state: str, user_name: str, **options: object) -> None:
    """Queues an upload that waits for the librarian, or takes it back to its preview."""
    require_own_import(user_name, of_import)
    require_own_source(user_name, (of_import.options | options).get("source", ""))
    columns = {"state": state, "step": "", "error": "", "counts": {}, "problems": [], "report": {}}
    undecided = Import.objects.filter(Import.UNDECIDED, pk=of_import.pk)
    waiting_files.keep_longer(of_import)
    if not undecided.update(options=of_import.options | options, user_name=user_name, **columns):
        raise Conflict(_("This file has been imported or discarded already."))


def discard(of_import: Import) -> None:
    if not waiting_files.give_up(of_import):
        raise Conflict(_("This file has been imported or discarded already."))


def queue_undo(of_import: Import, user_name: str) -> None:
    require_own_import(user_name, of_import)
    if not of_import.can_be_undone:
        raise Conflict(_("This import has nothing to undo now."))
    undoer_of(of_import)  # so that a conflict is told now, and not by the worker
    of_import.set(state=Import.UNDOING, step="", undone_by=user_name)


def work_off_queue() -> None:
    """The caller holds the lock, so an import that says it is running was cut short."""
    for of_import in Import.objects.filter(state__in=Import.BUSY).order_by("pk"):
        with translation.override(of_import.options.get("language")):
            _work_off(of_import)
        if of_import.awaits_a_decision:
            waiting_files.keep_longer(of_import)
        else:
            waiting_files.remove(of_import)
    waiting_files.sweep()


def _work_off(of_import: Import) -> None:
    try:
        if of_import.state == Import.UNDOING:
            undo(of_import, of_import.undone_by)
        elif waiting_files.is_here(of_import):
            _run(of_import)
        elif of_import.state == Import.RUNNING:
            of_import.set(state=Import.INTERRUPTED)
        elif not _may_be_on_another_machine(of_import):
            raise InputError(_("The file is no longer on the server. Upload it again."))
    except OperationalError:
        raise  # the database is busy or away: the task is tried again, and carries on
    except TooManyWithdrawn as error:
        # One that was cut short has written something, so it has to stay in the list to be undone.
        step = "" if of_import.changes.exists() else Import.NEEDS_FORCE
        of_import.set(state=Import.FAILED, step=step, error=str(error))
    except HikobaeError as error:
        of_import.set(state=Import.FAILED, error=str(error))
    except Exception:
        logger.exception("Import %s failed", of_import.pk)
        of_import.set(state=Import.FAILED, error=_("Hikobae itself failed. The server's log has the cause."))


def _offer_replacement(of_import: Import, options: Options) -> None:
    """Has the file checked once more where numbers were used again, so that the librarian can import that or not."""
    if of_import.counts.get("reused"):
        options = replace(options, replace_reused=True, dry_run=True)
        with waiting_files.path_of(of_import).open("rb") as file:
            offer = take_upload(of_import.name, file, options, of_import.user_name, Import.WAITING)
        of_import.set(report=of_import.report | {"offer": offer.pk})


def _may_be_on_another_machine(of_import: Import) -> bool:
    """Gives the worker of the machine that has the file about a minute in which to take the import."""
    _attempts[of_import.pk] += 1
    return connection.vendor != "sqlite" and _attempts[of_import.pk] < _MOST_ATTEMPTS


def _run(of_import: Import) -> None:
    options, progress = Options(**of_import.options), Progress(of_import)
    waiting_files.take_out_of_the_database(of_import)
    of_import.set(state=Import.RUNNING)
    try:
        with planned([waiting_files.path_of(of_import)], options, progress) as run:
            counts = {**run.counts, "problems": progress.problem_count}
            of_import.set(counts=counts, report=run.report.as_stored())
            if not options.dry_run:
                run.write(of_import)
                _offer_replacement(of_import, options)
    finally:
        of_import.set(problems=progress.problems)
    of_import.set(state=Import.CHECKED if options.dry_run else Import.DONE)
