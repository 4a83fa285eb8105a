"""Matching a peer's whole catalogue as one job, and adding to that job as either library changes."""

import logging
from collections.abc import Collection, Iterable

from django.db import OperationalError
from django.db.models import Max
from django.utils.translation import gettext as _

from shared.base.database import batches, values_among
from shared.base.errors import Conflict, HikobaeError, RemoteUnavailable
from shared.changes.following import step_after
from shared.changes.jobs import Progress
from shared.changes.models import Job, Revision
from shared.changes.undo import undo
from shared.services.links.models import Link
from shared.services.search import indexing
from we_system.catalogue.models import Cached, RemoteWork, Work
from we_system.catalogue.queries import sql
from we_system.catalogue.services.entity_types import MANIFESTATION, WORK
from we_system.federation.models import PeerCatalogue, PeerWorkToMatch
from we_system.federation.queries.their_works import TheirWork
from we_system.federation.services import peer_catalogues
from we_system.federation.services.peer_matching import linking
from we_system.federation.services.peer_matching.neighbours import around
from we_system.federation.services.peer_matching.pairing import Pairer, Pairing
from we_system.federation.services.remote_works import State
from we_system.matching.models import DoubtfulPeerWork
from we_system.matching.queries.peer_links import ACTION
from we_system.matching.services.own_rules import load_own_rules

logger = logging.getLogger(__name__)
LOCK = "match-peers"  # whoever calls a function that writes holds it
_AT_A_TIME = 2000


def dry_run(link: Link, progress: Progress) -> dict[str, int]:
    return _pair_all(link, peer_catalogues.pages(link, progress), progress)[1]


def _pair_all(
    link: Link, pages: Iterable[dict[str, State]], progress: Progress
) -> tuple[Pairing, dict[str, int]]:
    load_own_rules()
    theirs = {url: TheirWork.of(state) for page in pages for url, state in page.items()}
    progress.step("matching")
    ours = list(Work.objects.active().values_list("pk", flat=True))
    pairing = Pairer(link, theirs, ours, is_asked_for=True).pair()
    counts = {name: len(getattr(pairing, name)) for name in ("known", "sure", "doubtful")}
    return pairing, {"theirs": len(theirs), **counts}


def queue(link: Link, user_name: str) -> Job:
    """Gives the job that is to match the peer. It is the earlier one if that stands, so one undo takes all back."""
    catalogue = PeerCatalogue.objects.filter(link=link).select_related("job").first()
    job = catalogue.job if catalogue else None
    if job and job.state == Job.UNDOING:
        raise Conflict(
            _("The matching with %(name)s is being undone. Try again when that has ended.") % {"name": link}
        )
    if job is None or job.state == Job.UNDONE:
        job = Job.objects.create(kind=ACTION, name=str(link), user_name=user_name)
        PeerCatalogue.objects.update_or_create(link=link, defaults={"job": job})
    elif not job.is_busy:
        job.set(state=Job.WAITING, user_name=user_name, error="", step="")
    return job


def run(link: Link, job: Job, progress: Progress) -> None:
    """If it is cut short, its state stays, and the worker runs it again."""
    job.set(state=Job.RUNNING)
    position = Revision.newest()
    try:
        pairing, counts = _pair_all(link, _pages_as_matched(link, progress), progress)
    except HikobaeError as error:
        link.record_health(error if isinstance(error, RemoteUnavailable) else "")
        job.set(state=Job.FAILED, error=str(error))
        raise
    progress.step("writing", len(pairing.sure) + len(pairing.stale))
    linking.write(job, pairing, progress)
    PeerCatalogue.objects.filter(link=link).update(position=position)
    job.set(state=Job.DONE, counts=counts)
    indexing.finish(progress)


def _pages_as_matched(link: Link, progress: Progress) -> Iterable[dict[str, State]]:
    for page in peer_catalogues.read(link, progress):
        PeerWorkToMatch.objects.filter(remote_work__remote_url__in=list(page)).delete()
        yield page


def queue_undo(link: Link, user_name: str) -> Job:
    job = Job.objects.filter(pk__in=PeerCatalogue.objects.filter(link=link).values("job")).first()
    if job is None or job.state in (Job.UNDONE, Job.RUNNING):
        raise Conflict(_("There is no matching with %(name)s to undo now.") % {"name": link})
    job.set(state=Job.UNDOING, undone_by=user_name, step="", error="")
    return job


def take_back(link: Link, job: Job, progress: Progress) -> None:
    """Removes the job's links, and the questions that nobody has answered."""
    theirs = RemoteWork.objects.filter(Cached.under(link.url))
    DoubtfulPeerWork.objects.filter(right__in=theirs, decision=None).delete()
    undo(job, job.undone_by, progress)


def work_off() -> None:
    """Does what was asked for on the status page, and keeps each finished match current."""
    last = PeerWorkToMatch.objects.aggregate(last=Max("pk"))["last"] or 0
    catalogues = list(PeerCatalogue.objects.select_related("link", "job").exclude(job=None))
    for catalogue in catalogues:
        if catalogue.job and catalogue.job.is_busy:
            _run_queued(catalogue.link, catalogue.job)
        elif catalogue.is_matched:
            _keep_current(catalogue, last)
    if last:
        PeerWorkToMatch.objects.filter(pk__lte=last).delete()


def _run_queued(link: Link, job: Job) -> None:
    try:
        (take_back if job.state == Job.UNDOING else run)(link, job, Progress(job))
    except OperationalError:
        raise  # the database is busy or away, and the task is tried again
    except HikobaeError as error:
        job.set(state=Job.FAILED, error=str(error))
    except Exception:
        logger.exception("Matching %s failed", link.url)
        job.set(state=Job.FAILED, error=_("Hikobae itself failed. The server's log has the cause."))


def _keep_current(catalogue: PeerCatalogue, last: int) -> None:
    waiting = PeerWorkToMatch.objects.filter(pk__lte=last).values("remote_work")
    changed = RemoteWork.objects.filter(Cached.under(catalogue.link.url), pk__in=waiting)
    for urls in batches(list(changed.values_list("remote_url", flat=True)) if last else (), _AT_A_TIME):
        _match_some(catalogue, (), urls)
    while step := step_after(catalogue.position, _AT_A_TIME, without=[ACTION]):
        contents = sql.contents(step.is_new.get(MANIFESTATION, ()))
        ids = {*step.is_new.get(WORK, ()), *(work for each in contents.values() for _text, work in each)}
        _match_some(catalogue, [pk for (pk,) in values_among(Work.objects.active(), "pk", ids, "pk")], ())
        catalogue.position = step.position
        PeerCatalogue.objects.filter(pk=catalogue.pk).update(position=step.position)


def _match_some(catalogue: PeerCatalogue, our_ids: Collection[int], urls: Collection[str]) -> None:
    if (our_ids or urls) and (job := Job.objects.filter(pk=catalogue.job_id or 0, state=Job.DONE).first()):
        load_own_rules()
        near = around(catalogue.link, our_ids, urls)
        pairing = Pairer(catalogue.link, near.theirs, near.our_ids, is_asked_for=False).pair(near.gone)
        linking.write(job, pairing, Progress())
