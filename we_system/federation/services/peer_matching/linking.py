"""Writes a pairing as changes of a job, and takes such changes back."""

from collections import defaultdict
from collections.abc import Collection

from shared.base.database import batches, values_among
from shared.base.transactions import write_transaction
from shared.changes.editing import Editor, editing_in
from shared.changes.jobs import Progress
from shared.changes.models import Change, Job
from shared.changes.undo import Undoer, diffs_by_type, through_merges
from we_system.catalogue.models import RemoteWork, Work
from we_system.catalogue.models.relation_types import SAME_AS
from we_system.catalogue.services.entity_types import WORK
from we_system.federation.services.peer_matching.pairing import Pairing
from we_system.matching.models import DoubtfulPeerWork
from we_system.matching.queries.peer_links import Pair, same_as_urls

_LINKS_PER_CHANGE = 500


def write(job: Job, pairing: Pairing, progress: Progress) -> None:
    for pairs in batches([*sorted(pairing.stale), *sorted(pairing.sure)], _LINKS_PER_CHANGE):
        with editing_in(job) as editor:
            _relink(editor, pairing.sure.keys() & pairs, pairing.stale.intersection(pairs))
        progress.advance(len(pairs))
    if pairing.doubtful:
        with write_transaction():
            urls = {url for _pk, url in pairing.doubtful}
            ids = dict(values_among(RemoteWork.objects.all(), "remote_url", urls, "remote_url", "pk"))
            doubts = (
                DoubtfulPeerWork(left_id=pk, right_id=ids[url], score=match.score, reasons=match.reasons)
                for (pk, url), match in pairing.doubtful.items()
                if url in ids
            )
            DoubtfulPeerWork.objects.bulk_create(doubts, ignore_conflicts=True)


def _relink(editor: Editor, added: Collection[Pair], removed: Collection[Pair]) -> None:
    """A cataloguer may have merged, deleted or related a Work meanwhile, or made the peer's Work its source."""
    survivor = through_merges()
    adding, removing = defaultdict[int, list[str]](list), defaultdict[int, list[str]](list)
    for urls, pairs in ((adding, added), (removing, removed)):
        for pk, url in sorted(pairs):
            urls[survivor(Work, pk) or pk].append(url)
    states, values = WORK.read(adding.keys() | removing.keys()), {}
    for pk, state in states.items():
        if state["status"] == Work.ACTIVE:
            dropped = [_link_to(url) for url in removing[pk] if url != state["source_url"]]
            kept = [each for each in state["relations"] if each not in dropped]
            related = {each["target_url"] for each in kept}
            values[pk] = {"relations": kept + [_link_to(url) for url in adding[pk] if url not in related]}
    editor.update_many(Work, values, states)


def _link_to(url: str) -> dict[str, object]:
    return {"type": SAME_AS, "target_id": None, "target_url": url}


class MatchUndoer(Undoer):
    """Takes the machine's links back, wherever their Works have gone since."""

    def write(self, editor: Editor, change: Change) -> None:
        made, dropped = set[Pair](), set[Pair]()
        for pk, diff in diffs_by_type(change)[WORK].items():
            before, after = map(same_as_urls, diff["relations"])
            made.update((pk, url) for url in after - before)
            dropped.update((pk, url) for url in before - after)
        _relink(editor, dropped, made)
