"""Counts the subjects of every Work in the linked WE systems, in the background."""

from collections import Counter
from collections.abc import Iterator

from django.utils import timezone

from sc_system.mappings.models import Suggestion, Survey, Usage
from sc_system.mappings.services import suggestions
from sc_system.themata.queries import addresses
from shared.base.database import insert_rows
from shared.base.errors import RemoteError
from shared.base.outbound import BACKGROUND_DEADLINE
from shared.changes.editing import refreshing
from shared.services.links import peers
from shared.services.links.models import Link

PAGE = 500
MAX_PAGES = 4000


def request() -> None:
    if not Survey.objects.filter(finished_at=None).exists():
        with refreshing():
            Survey.objects.create()


def _all_works(link: Link) -> Iterator[peers.PeerWork]:
    for page in range(1, MAX_PAGES + 1):
        found = peers.find_works(
            link, "query", "", limit=PAGE, deadline=BACKGROUND_DEADLINE, also={"page": str(page)}
        )
        yield from found.works
        if page * PAGE >= found.count or not found.works:
            return


def run_if_requested() -> None:
    survey = Survey.objects.filter(finished_at=None).first()
    if survey is None:
        return
    useful, uses = [], Counter[str]()
    try:
        for work in (work for link in Link.objects.filter(kind=Link.PEER) for work in _all_works(link)):
            survey.works += 1
            uses.update(set(work.subjects))
            useful += [work] if len(work.subjects) > 1 else []
    except RemoteError as error:
        # A partial count would understate the evidence, so the last whole one stays.
        survey.error = str(error)
    found = [] if survey.error else suggestions.counted(useful)
    with refreshing():
        if not survey.error:
            Suggestion.objects.filter(rejected=False).delete()
            Suggestion.objects.bulk_create(found, batch_size=500, ignore_conflicts=True)
            _store_usage(uses)
            survey.has_usage = True
        survey.finished_at = timezone.now()
        survey.save()
        earlier = Survey.objects.filter(pk__lt=survey.pk)
        (earlier.filter(has_usage=False) if survey.error else earlier).delete()


def _store_usage(uses: Counter[str]) -> None:
    works = Counter[int]()
    for url, pk in addresses.ids_by_url(uses).items():
        works[pk] += uses[url]
    Usage.objects.all().delete()
    insert_rows(Usage, ("thema_id", "works"), list(works.items()))
