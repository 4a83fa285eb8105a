"""Decides which pairs of our Works and a peer's are sure, which are doubtful and which links are stale. It writes nothing."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

from shared.base.database import values_among
from shared.biblio.grouping.evidence import SAME, Match
from shared.services.links.models import Link
from we_system.catalogue.models import Work, WorkRelation
from we_system.catalogue.models.relation_types import SAME_AS
from we_system.federation.services.peer_matching import evidence
from we_system.federation.services.peer_matching.evidence import Evidence, Theirs
from we_system.matching.models import DoubtfulPeerWork
from we_system.matching.queries.peer_links import Pair, link_history
from we_system.matching.services import reasons

_CONTESTED = 0.85


@dataclass
class Pairing:
    """What is to become of the links between some of our Works and some of a peer's."""

    known: set[Pair] = field(default_factory=set)  # linked already
    sure: Evidence = field(default_factory=dict)
    doubtful: Evidence = field(default_factory=dict)
    stale: set[Pair] = field(default_factory=set)  # links of the machine's that no longer hold

    @property
    def linked(self) -> set[Pair]:
        return self.known | self.sure.keys()


class Pairer:
    """Weighs the evidence from the strongest down. A Work that has found its partner is not compared again."""

    def __init__(self, link: Link, theirs: Theirs, our_ids: Collection[int], *, is_asked_for: bool) -> None:
        """Only a match that `is_asked_for` makes a link again that has been undone."""
        self._theirs, self._is_asked_for = theirs, is_asked_for
        self._by_books = evidence.by_books(theirs)
        self._our_ids = {*our_ids, *(pk for pk, _url in self._by_books)}
        relations = _relations(link, self._our_ids, theirs)
        self._history = link_history(self._our_ids.union(pk for pk, _url in relations))
        asked = DoubtfulPeerWork.objects.all()
        columns = ("left_id", "right__remote_url", "kept_apart_at")
        self._asked = {row[:2]: row[2] for row in values_among(asked, "right__remote_url", theirs, *columns)}
        self._refused = self._history.removed | {pair for pair, at in self._asked.items() if at}
        self._refused |= {pair for pair, name in relations.items() if name != SAME_AS}
        self._refused |= set() if is_asked_for else self._history.undone
        self._pairing = Pairing({pair for pair, name in relations.items() if name == SAME_AS})

    def pair(self, gone: Collection[str] = ()) -> Pairing:
        pairing = self._pairing
        pairing.stale = self._stale(gone)
        pairing.known -= pairing.stale
        self._weigh(self._by_books)
        self._weigh(evidence.by_volumes(self._theirs, pairing.linked | self._by_books.keys()))
        self._weigh(self._among_the_free(self._by_the_matcher()))
        self._weigh(self._among_the_free(evidence.by_volumes(self._theirs, pairing.linked)))
        self._weigh(self._among_the_free(evidence.by_their_links(self._theirs), doubted_too=False))
        return pairing

    def _stale(self, gone: Collection[str]) -> set[Pair]:
        """A link is stale if the peer's Work has gone, or if the books now lead from either end to another Work."""
        ours, urls = _ends(self._by_books)
        sources = values_among(
            Work.objects.all(), "pk", {pk for pk, _url in self._pairing.known}, "pk", "source_url"
        )
        return {
            (pk, url)
            for pk, url in (self._pairing.known & self._history.by_machine).difference(sources)
            if url in gone
            or (url in self._theirs and (pk, url) not in self._by_books and (pk in ours or url in urls))
        }

    def _by_the_matcher(self) -> Evidence:
        ours, urls = _ends(self._pairing.linked | self._by_books.keys())
        titles = {url: work.facts.title for url, work in self._theirs.items()}
        free = {url: work for url, work in self._theirs.items() if url not in urls}
        found = evidence.by_the_matcher(free, sorted(self._our_ids - ours), titles)
        # A few Works seen by themselves can look surer than they did among all.
        return {pair: match for pair, match in found.items() if self._is_asked_for or pair not in self._asked}

    def _among_the_free(self, found: Evidence, *, doubted_too: bool = True) -> Evidence:
        ours, urls = _ends(self._pairing.linked | (set() if doubted_too else self._pairing.doubtful.keys()))
        return {(pk, url): match for (pk, url), match in found.items() if pk not in ours and url not in urls}

    def _weigh(self, found: Evidence) -> None:
        """A pair is sure only if neither Work has a second partner, since the libraries would then disagree."""
        pairing, linked = self._pairing, self._pairing.linked
        new = {
            pair: match for pair, match in found.items() if pair not in linked and pair not in self._refused
        }
        partners: dict[int | str, set[Pair]] = defaultdict(set)
        for pair in (*linked, *(pair for pair, match in new.items() if match.score >= SAME)):
            for end in pair:
                partners[end].add(pair)
        for pair, match in new.items():
            is_contested = any(partners[end] - {pair} for end in pair)
            if match.score >= SAME and not is_contested:
                pairing.sure[pair] = match
                pairing.doubtful.pop(pair, None)
            elif match.score >= SAME:
                pairing.doubtful[pair] = Match(_CONTESTED, (*match.reasons, reasons.GROUPED_OTHERWISE))
            elif not is_contested:
                pairing.doubtful.setdefault(pair, match)


def _ends(pairs: Collection[Pair]) -> tuple[set[int], set[str]]:
    return {pk for pk, _url in pairs}, {url for _pk, url in pairs}


def _relations(link: Link, our_ids: Collection[int], urls: Collection[str]) -> dict[Pair, str]:
    """Gives the type of each relation that these Works of ours have to the peer, or that any has to these of its."""
    relations = WorkRelation.objects.filter(work__status=Work.ACTIVE).exclude(target_url="")
    columns = ("work_id", "target_url", "type")
    rows = values_among(relations, "work_id", our_ids, *columns) + values_among(
        relations, "target_url", urls, *columns
    )
    return {(pk, url): name for pk, url, name in rows if link.holds(url)}
