"""Groups texts into Works. A false merge is worse than a missed one, so doubts are left to a person."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from functools import partial
from typing import NamedTuple

from shared.biblio.grouping.clusters import Clusters
from shared.biblio.grouping.comparison import compare, identifies_a_work
from shared.biblio.grouping.evidence import DOUBTFUL, SAME, Match, weigh
from shared.biblio.grouping.frequencies import Frequencies
from shared.biblio.grouping.neighbours import candidate_pairs
from shared.biblio.grouping.profiles import Profile, expression_key, profile_of
from shared.biblio.grouping.rules.reasons import Reason
from shared.biblio.records.record import Record

_MEMBERS_CHECKED = 6
_IDENTIFIERS = frozenset([Reason.SAME_WORK_NUMBER, Reason.SAME_WORK_IDENTIFIER])
_SIBLINGS = frozenset([Reason.REWORDED_SUBTITLE, Reason.DIFFERENT_SUBTITLES, Reason.DIFFERENT_PARTS])
_LOOSELY_ALIKE = frozenset(
    [
        Reason.MORE_AFTER_A_SPACE,
        Reason.SERIES_IN_THE_TITLE,
        Reason.ONE_TITLE_HOLDS_THE_OTHER,
        Reason.SIMILAR_TITLES,
        Reason.A_WORD_IN_COMMON,
    ]
)


class Doubt(NamedTuple):
    """Two nodes that may be one Work, with the evidence."""

    one: int
    other: int
    match: Match


class Grouper:
    """Takes texts and existing Works as nodes, numbered from 0. Texts with equal profiles share a node."""

    def __init__(self, *, call_numbers: bool = False, frequencies: Frequencies | None = None) -> None:
        """`frequencies` are those of a whole catalogue, where only a few of its books are grouped."""
        self.call_numbers = call_numbers
        self.profiles: list[Profile] = []
        self.frequencies = frequencies or Frequencies(self.profiles)
        self._compare = partial(compare, frequencies=self.frequencies)
        self._nodes: dict[Profile, int] = {}
        self._first_with: dict[Hashable, int] = {}
        self._linked: set[tuple[int, int]] = set()  # by an identifier
        self._texts_in_books: dict[int, str] = {}
        self._repeats: list[tuple[int, int]] = []
        self._existing: dict[int, Hashable] = {}  # the Work of the catalogue that each stands for
        self._decisions: list[tuple[int, int, bool]] = []
        self._clusters = Clusters(0)

    def add(self, record: Record, *, alone: bool = False) -> int:
        """The text's node. One that is added `alone` can be decided about apart from its equals."""
        profile = profile_of(record, call_numbers=self.call_numbers)
        node = None if alone or not identifies_a_work(profile) else self._nodes.get(profile)
        if node is not None and self._is_repeated(record, node):
            self._repeats.append((node, len(self.profiles)))
            return self.add_profile(profile)
        if node is None:
            node = self.add_profile(profile)
            if not alone:
                self._nodes[profile] = node
                self._is_repeated(record, node)
        return node

    def add_profile(self, profile: Profile) -> int:
        node = len(self.profiles)
        self.profiles.append(profile)
        for identifier in filter(None, (profile.work_uri, profile.work_number, *profile.publication.isbns)):
            if (first := self._first_with.setdefault(identifier, node)) != node:
                self._linked.add((first, node))
        return node

    def add_existing(self, profile: Profile, work: Hashable = None) -> int:
        """Adds one of the profiles of a Work of the catalogue. Texts may join it, and it joins no other Work."""
        node = self.add_profile(profile)
        self._existing[node] = ("node", node) if work is None else work
        return node

    def decide(self, one: int, other: int, same: bool) -> None:
        self._decisions.append((one, other, same))

    def work_of(self, node: int) -> int:
        """Gives the node that stands for this one's Work after `group`: an existing Work's, if there is one."""
        return self._clusters.root(node)

    def likely_pairs(self) -> list[Doubt]:
        """Gives every pair that `group` would join or doubt, and joins none."""
        return list(self._matches())

    def group(self) -> list[Doubt]:
        """Joins the nodes, and gives the likeliest doubtful pair for each two Works."""
        self._nodes, self._first_with, self._texts_in_books = {}, {}, {}
        self._clusters = clusters = Clusters(len(self.profiles))
        firsts: dict[Hashable, int] = {}
        for node, work in self._existing.items():
            clusters.fix(first := firsts.setdefault(work, node))
            clusters.join(first, node)
        for one, other, same in sorted(self._decisions, key=lambda decision: decision[2]):
            (clusters.join if same else clusters.keep_apart)(one, other)
        repeated = {repeat for _, repeat in self._repeats} - {n for d in self._decisions for n in d[:2]}
        doubts = [
            Doubt(first, repeat, weigh([Reason.SAME_TITLE, Reason.TWICE_IN_ONE_BOOK]))
            for first, repeat in self._repeats
        ]
        for pair in sorted(self._matches(), key=lambda pair: (-pair.match.score, pair.one, pair.other)):
            if pair.one in repeated or pair.other in repeated:
                continue
            if pair.match.score < SAME:
                doubts.append(pair)
            elif self._contradicts(pair) or not clusters.join(pair.one, pair.other):
                contested = weigh([Reason.MATCHES_ANOTHER_WORK])
                doubts.append(
                    pair._replace(match=Match(contested.score, pair.match.reasons + contested.reasons))
                )
        return self._undecided(doubts)

    def _is_repeated(self, record: Record, node: int) -> bool:
        """A book does not print one text twice: two poems of one title in it are two Works."""
        if not (record.manifestation_id and record.id) or record.manifestation_title in ("", record.title):
            return False
        place = hash((record.manifestation_id, node, expression_key(record)))
        return self._texts_in_books.setdefault(place, record.id) != record.id

    def _matches(self) -> Iterator[Doubt]:
        profiles, existing = self.profiles, self._existing
        pairs = {pair if pair[0] < pair[1] else pair[::-1] for pair in candidate_pairs(profiles)}
        matches, siblings, lookalikes = [], defaultdict[int, set[str]](set), defaultdict[int, set[str]](set)
        for one, other in pairs | self._linked:
            if one in existing and existing[one] == existing.get(other):
                continue
            match = self._compare(profiles[one], profiles[other])
            if Reason.SAME_CREATOR in match.reasons and (
                match.score < SAME or Reason.SERIES_IN_THE_TITLE in match.reasons
            ):
                for titles, reasons in ((siblings, _SIBLINGS), (lookalikes, _LOOSELY_ALIKE)):
                    if not reasons.isdisjoint(match.reasons):
                        titles[one].add(profiles[other].titles[0].whole)
                        titles[other].add(profiles[one].titles[0].whole)
            if match.score >= DOUBTFUL and not (one in existing and other in existing):
                matches.append(Doubt(one, other, match))
        # A likeness says little where the creator has a whole series of such titles.
        for one, other, match in matches:
            titles = siblings if _LOOSELY_ALIKE.isdisjoint(match.reasons) else lookalikes
            others = titles.get(one, set()) | titles.get(other, set())
            if others - {profiles[one].titles[0].whole, profiles[other].titles[0].whole}:
                match = self._compare(profiles[one], profiles[other], known=[Reason.TITLE_OF_SEVERAL])
            if match.score >= DOUBTFUL:
                yield Doubt(one, other, match)

    def _contradicts(self, pair: Doubt) -> bool:
        """Whether a veto stands between the two clusters."""
        if self.work_of(pair.one) == self.work_of(pair.other) or not _IDENTIFIERS.isdisjoint(
            pair.match.reasons
        ):
            return False
        ours, theirs = map(self._witnesses, pair[:2])
        return any(
            self._is_vetoed(one, other) for one in ours for other in theirs if (one, other) != pair[:2]
        )

    def _witnesses(self, node: int) -> list[int]:
        """A cataloguer may have put books that differ into one Work, and then none speaks against the others."""
        members = self._clusters.members(node)[:_MEMBERS_CHECKED]
        if self._clusters.is_fixed(node):
            return [each for each in members if each == node or not self._is_vetoed(each, node)]
        return members

    def _is_vetoed(self, one: int, other: int) -> bool:
        return self._compare(self.profiles[one], self.profiles[other]).is_vetoed

    def _undecided(self, doubts: list[Doubt]) -> list[Doubt]:
        best: dict[frozenset[int], Doubt] = {}
        for doubt in sorted(doubts, key=lambda doubt: -doubt.match.score):
            works = frozenset(map(self.work_of, doubt[:2]))
            is_open = len(works) == 2 and not self._clusters.are_kept_apart(doubt.one, doubt.other)
            if is_open and not self._has_one_translator_of_both(doubt):
                best.setdefault(works, doubt)
        return list(best.values())

    def _has_one_translator_of_both(self, doubt: Doubt) -> bool:
        """A new translator may choose a new title, but nobody gives two titles to one book."""
        if Reason.RETRANSLATED not in doubt.match.reasons or _LOOSELY_ALIKE.isdisjoint(doubt.match.reasons):
            return False
        ours, theirs = (
            {
                name
                for member in self._clusters.members(node)
                for name in self.profiles[member].credits.translators
            }
            for node in doubt[:2]
        )
        return not ours.isdisjoint(theirs)
