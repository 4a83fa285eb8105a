"""One list of our Works and other libraries', in which those that are known to be the same are joined."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, zip_longest
from typing import Any

from django.utils.translation import gettext as _

from shared.base import outbound
from shared.base.database import values_among
from shared.base.errors import InputError
from shared.services.links.asking import Answer, answer_from
from shared.services.links.models import Link
from shared.services.links.peers import PeerWork, PeerWorks, find_works
from we_system.catalogue.models import Work, WorkRelation
from we_system.catalogue.models.naming import AUTHORITY_URIS, Key
from we_system.catalogue.models.relation_types import SAME_AS

FROM_EACH = 50  # library. Ours go on after these


@dataclass
class Joined:
    """One result: our Work, if we have one, with the peers' Works that are the same."""

    work_id: int | None = None  # if we have it
    theirs: list[tuple[Link, PeerWork]] = field(default_factory=list)


def chosen_peers(urls: Sequence[str]) -> list[Link]:
    linked = {link.url: link for link in Link.objects.filter(kind=Link.PEER)}
    wanted = list(dict.fromkeys(url.strip().rstrip("/") for url in urls))
    for url in wanted:
        if url not in linked:
            raise InputError(_("%(url)s is not a linked WE system.") % {"url": url[:200]}, field="peer")
    return [linked[url] for url in wanted]


class Asking:
    """The peers are at work from when this is made, so our own search runs within their one deadline."""

    def __init__(self, peers: Sequence[Link], query: str, *, exact: bool) -> None:
        self._errands = outbound.ParallelCalls()
        ask = partial(
            find_works, by="query", value=query, limit=FROM_EACH, also={"exact": "1"} if exact else None
        )
        self._started = {peer: self._errands.start(partial(ask, peer)) for peer in peers}

    def answers(self) -> list[Answer[PeerWorks]]:
        return [answer_from(peer, self._errands.result(errand)) for peer, errand in self._started.items()]


def _bare(url: str) -> str:
    return url.partition("://")[2]


def _marks(work: PeerWork) -> set[str]:
    """Two Works that share one of these are the same. An equal title proves nothing."""
    same = [url for relation, url in work.relations if relation == SAME_AS]
    uris = (min(Key.all_of_uri(uri)) for uri in work.said.texts(AUTHORITY_URIS) if "://" in uri)
    return {*map(_bare, [work.url, *same]), *uris}


def _our_marks(theirs: Sequence[PeerWork]) -> Iterator[tuple[int, str]]:
    """What our own records say of theirs, and which of ours they name."""
    urls = [
        url
        for work in theirs
        for url in (work.url, *(url for name, url in work.relations if name == SAME_AS))
    ]
    same = WorkRelation.objects.filter(type=SAME_AS, work__status=Work.ACTIVE)
    yield from (
        (pk, _bare(url)) for pk, url in values_among(same, "target_url", urls, "work_id", "target_url")
    )
    ours = _bare(Work.url_of(0)).removesuffix("0")
    numbers = (_bare(url).removeprefix(ours) for url in urls if _bare(url).startswith(ours))
    for work in Work.objects.filter(
        pk__in=[int(each) for each in numbers if each.isdecimal() and len(each) < 19]
    ):
        if work.survivor().status == Work.ACTIVE:
            yield work.survivor().pk, _bare(work.url)
    keys = {key for work in theirs for uri in work.said.texts(AUTHORITY_URIS) for key in Key.all_of_uri(uri)}
    for pk, key in values_among(Work.objects.all(), "keys__key", keys, "pk", "keys__key"):
        yield pk, min(Key.all_of_uri(f"http:{key}"))


def _sets_of_theirs(
    found: Sequence[tuple[Link, PeerWork]],
) -> list[tuple[set[str], list[tuple[Link, PeerWork]]]]:
    sets: list[tuple[set[str], list[tuple[Link, PeerWork]]]] = []
    for link, work in found:
        marks, members = _marks(work), [(link, work)]
        for other in [each for each in reversed(sets) if each[0] & marks]:
            sets.remove(other)
            marks, members = marks | other[0], other[1] + members
        sets.append((marks, members))
    return sets


class JoinedList:
    """Can be counted and sliced. Each library's best comes before any library's second best."""

    def __init__(self, ours: Any, answers: Sequence[tuple[Link, PeerWorks]]) -> None:
        self._ours, best = ours, list(ours[:FROM_EACH])
        found = [(link, work) for link, reply in answers for work in reply.works]
        our_ids = {mark: pk for pk, mark in _our_marks([work for _link, work in found])}
        by_id = {pk: Joined(pk) for pk in best}
        by_url: dict[str, Joined] = {}
        for marks, members in _sets_of_theirs(found):
            pk = min(
                (our_ids[mark] for mark in marks & our_ids.keys()),
                key=lambda pk: (pk not in best, pk),
                default=None,
            )
            joined = by_id.setdefault(pk, Joined(pk)) if pk else Joined()
            joined.theirs += members
            by_url |= {work.url: joined for _link, work in members}
        lists = [
            [by_id[pk] for pk in best],
            *([by_url[work.url] for work in reply.works] for _link, reply in answers),
        ]
        self._head = list({id(each): each for each in chain(*zip_longest(*lists)) if each}.values())
        self._moved_up = by_id.keys() - set(best)

    def __len__(self) -> int:
        return len(self._head) + max(len(self._ours) - FROM_EACH, 0)

    def __getitem__(self, wanted: slice) -> list[Joined]:
        start, stop, _step = wanted.indices(len(self))
        skipped = len(self._head) - FROM_EACH
        rest = self._ours[max(start - skipped, FROM_EACH) : stop - skipped] if stop > len(self._head) else []
        return self._head[start:stop] + [Joined(pk) for pk in rest if pk not in self._moved_up]
