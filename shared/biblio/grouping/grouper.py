"""Groups texts into Works. A false merge is worse than a missed one, so doubts are left to a person."""

from collections.abc import Hashable, Iterator
from functools import partial
from typing import NamedTuple

from shared.biblio.grouping.clusters import Clusters
from shared.biblio.grouping.comparison import compare, identifies_a_work
from shared.biblio.grouping.evidence import DOUBTFUL, SAME, Match, Thresholds
from shared.biblio.grouping.frequencies import Frequencies
from shared.biblio.grouping.neighbours import candidate_pairs
from shared.biblio.grouping.profiles import Profile, expression_key, profile_of
from shared.biblio.records.record import Record

# Two clusters are not joined if any of their members are apart for one of these reasons.
_CONTRADICTIONS = frozenset(
    [
        "different creators",
        "similar creators",
        "different volumes",
        "different subtitles",
        "different uniform titles",
        "namesakes",
        "perhaps namesakes",
        "different words that sound alike",
        "different genres",
        "one is an adaptation",
        "different ISSNs",
        "different numbers in a series",
        "perhaps another selection",
    ]
)
_MEMBERS_CHECKED = 6
_IDENTIFIERS = frozenset(["same call number", "same Work identifier"])


class Doubt(NamedTuple):
    one: int
    other: int
    match: Match


class Grouper:
    """Takes texts and existing Works as nodes, numbered from 0. Texts with equal profiles share a node."""

    def __init__(self, *, call_numbers: bool = False, thresholds: Thresholds | None = None) -> None:
        self.call_numbers = call_numbers
        self.profiles: list[Profile] = []
        self._compare = partial(
            compare, frequencies=Frequencies(self.profiles), thresholds=thresholds or Thresholds()
        )
        self._nodes: dict[Profile, int] = {}
        self._first_with: dict[Hashable, int] = {}
        self._linked: dict[tuple[int, int], bool] = {}  # by an identifier; True if that is an ISBN
        self._texts_in_books: dict[int, str] = {}
        self._repeats: list[tuple[int, int]] = []
        self._existing: list[int] = []
        self._decisions: list[tuple[int, int, bool]] = []
        self._clusters = Clusters(0)

    def add(self, record: Record, *, alone: bool = False) -> int:
        """The text's node. One that is added `alone` can be decided about apart from its equals."""
        profile = profile_of(record, call_numbers=self.call_numbers)
        # That a text is a novel is too often left unsaid to be worth a node of its own.
        is_prose = profile.clues.form == "prose"
        key = profile._replace(clues=profile.clues._replace(form="")) if is_prose else profile
        node = None if alone or not identifies_a_work(profile) else self._nodes.get(key)
        if node is not None and self._is_repeated(record, node):
            self._repeats.append((node, len(self.profiles)))
            return self.add_profile(profile)
        if node is None:
            node = self.add_profile(profile)
            if not alone:
                self._nodes[key] = node
                self._is_repeated(record, node)
        elif is_prose:
            self.profiles[node] = self.profiles[node]._replace(clues=profile.clues)
        if not record.manifestation_title:
            for isbn in record.isbns:
                self._link(int(isbn), node, is_isbn=True)
        return node

    def add_profile(self, profile: Profile) -> int:
        node = len(self.profiles)
        self.profiles.append(profile)
        for identifier in filter(None, (profile.work_uri, profile.work_number)):
            self._link(identifier, node, is_isbn=False)
        return node

    def add_existing(self, profile: Profile) -> int:
        """A Work of the catalogue: texts may join it, and it is never merged with another."""
        self._existing.append(node := self.add_profile(profile))
        return node

    def decide(self, one: int, other: int, same: bool) -> None:
        self._decisions.append((one, other, same))

    def work_of(self, node: int) -> int:
        """After `group`: the node that stands for this one's Work, an existing one's if there is one."""
        return self._clusters.root(node)

    def likely_pairs(self) -> list[Doubt]:
        """In place of `group`: every pair that it would join or doubt."""
        return list(self._matches())

    def group(self) -> list[Doubt]:
        """Joins the nodes, and gives the likeliest doubtful pair for each two Works."""
        self._nodes, self._first_with, self._texts_in_books = {}, {}, {}
        self._clusters = clusters = Clusters(len(self.profiles))
        for node in self._existing:
            clusters.fix(node)
        for one, other, same in sorted(self._decisions, key=lambda decision: decision[2]):
            (clusters.join if same else clusters.keep_apart)(one, other)
        repeated = {repeat for _, repeat in self._repeats} - {n for d in self._decisions for n in d[:2]}
        doubts = [
            Doubt(first, repeat, Match(0.7, ("same title", "twice in one book")))
            for first, repeat in self._repeats
        ]
        for pair in sorted(self._matches(), key=lambda pair: (-pair.match.score, pair.one, pair.other)):
            if pair.one in repeated or pair.other in repeated:
                continue
            if pair.match.score < SAME:
                doubts.append(pair)
            elif self._contradicts(pair) or not clusters.join(pair.one, pair.other):
                doubts.append(
                    pair._replace(match=Match(0.85, (*pair.match.reasons, "also matches another Work")))
                )
        return self._undecided(doubts)

    def _link(self, identifier: Hashable, node: int, *, is_isbn: bool) -> None:
        first = self._first_with.setdefault(identifier, node)
        if first != node:
            self._linked[min(first, node), max(first, node)] = is_isbn

    def _is_repeated(self, record: Record, node: int) -> bool:
        """A book does not print one text twice: two poems of one title in it are two Works."""
        if not (record.manifestation_id and record.id) or record.manifestation_title in ("", record.title):
            return False
        place = hash((record.manifestation_id, node, expression_key(record)))
        return self._texts_in_books.setdefault(place, record.id) != record.id

    def _matches(self) -> Iterator[Doubt]:
        profiles = self.profiles
        pairs = {pair if pair[0] < pair[1] else pair[::-1] for pair in candidate_pairs(profiles)}
        pairs.update(self._linked)
        existing = set(self._existing)
        matches = []
        # A bare title cannot be given to one of several Works that differ in their subtitles.
        ambiguous = set()
        for one, other in pairs:
            match = self._compare(
                profiles[one], profiles[other], same_isbn=self._linked.get((one, other), False)
            )
            if "different subtitles" in match.reasons and "same creator" in match.reasons:
                ambiguous |= {one, other}
            if match.score >= DOUBTFUL and not (one in existing and other in existing):
                matches.append(Doubt(one, other, match))
        for pair in matches:
            is_unsure = "only one has a subtitle" in pair.match.reasons and not ambiguous.isdisjoint(pair[:2])
            yield (
                pair._replace(match=Match(0.8, (*pair.match.reasons, "also matches another Work")))
                if is_unsure
                else pair
            )

    def _contradicts(self, pair: Doubt) -> bool:
        ours, theirs = (self._clusters.members(node)[:_MEMBERS_CHECKED] for node in pair[:2])
        if (
            ours[0] == theirs[0]
            or len(ours) + len(theirs) == 2
            or not _IDENTIFIERS.isdisjoint(pair.match.reasons)
        ):
            return False
        matches = (
            self._compare(self.profiles[one], self.profiles[other]) for one in ours for other in theirs
        )
        return any(m.score < SAME and not _CONTRADICTIONS.isdisjoint(m.reasons) for m in matches)

    def _undecided(self, doubts: list[Doubt]) -> list[Doubt]:
        best: dict[frozenset[int], Doubt] = {}
        for doubt in sorted(doubts, key=lambda doubt: -doubt.match.score):
            works = frozenset(map(self.work_of, doubt[:2]))
            if len(works) == 2 and not self._clusters.are_kept_apart(doubt.one, doubt.other):
                best.setdefault(works, doubt)
        return list(best.values())
