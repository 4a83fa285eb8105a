"""Today's rules, applied to a catalogue that was imported earlier. It only proposes."""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

from shared.base.database import batches, id_batches
from shared.biblio.grouping.evidence import Match
from shared.biblio.grouping.grouper import Grouper
from shared.biblio.grouping.wholes import Volumes, sets_of_volumes
from we_system.catalogue.models import Work, WorkRelation
from we_system.catalogue.queries import volumes
from we_system.matching.models import DoubtfulPair
from we_system.matching.queries.questions import connected
from we_system.matching.queries.work_profiles import work_profiles
from we_system.matching.services import reasons
from we_system.matching.services.own_rules import load_own_rules
from we_system.matching.services.queueing import queue_pairs
from we_system.matching.services.stray_books import Strays, stray_books
from we_system.matching.services.stray_parts import stray_parts
from we_system.matching.services.wholes import wholes_of

Proposal = tuple[int, int, Match]


class Proposals(NamedTuple):
    """The questions that regrouping would add to the queue."""

    pairs: dict[str, list[Proposal]]  # by their kind in the queue
    books: list[Strays]

    def questions(self, *kinds: str) -> int:
        """Counts the questions that the pairs of these kinds make."""
        return sum(
            len({each[0] for each in self.pairs[kind]})
            if kind in DoubtfulPair.ABOUT_THE_LEFT
            else len(connected(each[:2] for each in self.pairs[kind]))
            for kind in kinds
        )


def proposals(advance: Callable[[int], object]) -> Proposals:
    """Gives the proposals that are not in the queue, and have not been answered."""
    load_own_rules()
    grouper, works, books, parts = Grouper(), list[int](), list[Strays](), list[volumes.Part]()
    for ids in id_batches(Work.objects.active()):
        for pk, profile in work_profiles(ids):
            grouper.add_profile(profile)
            works.append(pk)
        parts += volumes.parts_of(ids)
        advance(len(ids))
    # Only the whole catalogue shows how common a title is, and how each set is divided.
    for ids in id_batches(Work.objects.active()):
        books += stray_books(ids, grouper.frequencies)
    likely = [(works[one], works[other], match) for one, other, match in grouper.likely_pairs()]
    sets = list(sets_of_volumes(zip(works, grouper.profiles, strict=True)))
    settled = _settled()
    asked = set(DoubtfulPair.objects.filter(kind=DoubtfulPair.STRAY_PART).values_list("left_id", "right_id"))
    pairs = {
        DoubtfulPair.ONE_WORK: _new(likely, settled),
        DoubtfulPair.VOLUMES: _new(list(_volumes(sets, {whole for whole, _pk in parts})), settled),
        DoubtfulPair.OMNIBUS: _new(list(_in_omnibuses(sets)), settled),
        DoubtfulPair.STRAY_PART: [each for each in stray_parts(parts, sets) if each[:2] not in asked],
    }
    asked = set(DoubtfulPair.objects.exclude(book=None).values_list("left_id", "book_id"))
    return Proposals(
        pairs, [each for each in books if any((each.work_id, pk) not in asked for pk in each.book_ids)]
    )


def propose(found: Proposals) -> None:
    """Queues the proposals in short transactions. If it is cut short, the next run adds what is missing."""
    for kind, pairs in found.pairs.items():
        for some in batches(pairs):
            queue_pairs(some, kind=kind)
    strays = (
        DoubtfulPair(
            left_id=work,
            right_id=work,
            book_id=pk,
            book_group=books[0],
            score=match.score,
            reasons=match.reasons,
        )
        for work, books, match in found.books
        for pk in books
    )
    for batch in batches(strays):
        DoubtfulPair.objects.bulk_create(
            batch, update_conflicts=True, unique_fields=["left", "book"], update_fields=["book_group"]
        )


def _volumes(sets: Sequence[Volumes], wholes: Collection[int]) -> Iterator[Proposal]:
    """A Work that has been taken for a whole is asked about as that, and not as a volume."""
    for parts, whole, _is_omnibus in (each for each in sets if not each.is_omnibus):
        held = wholes_of(parts)
        reason = reasons.VOLUME_OF_THE_OTHER if whole else reasons.VOLUMES
        anchor = whole or next(iter(held), parts[0])
        yield from (
            (anchor, pk, Match(0.6, (reason,))) for pk in parts if pk not in held and pk not in wholes
        )


def _in_omnibuses(sets: Sequence[Volumes]) -> Iterator[Proposal]:
    for parts, omnibus, is_omnibus in sets:
        if is_omnibus and omnibus:
            yield from ((omnibus, pk, Match(0.6, (reasons.IN_THE_OMNIBUS,))) for pk in parts)


def _settled() -> set[frozenset[int]]:
    """A cataloguer has said that two Works are two by relating them, or by splitting them."""
    found = (
        DoubtfulPair.objects.values_list("left_id", "right_id"),
        WorkRelation.objects.exclude(target=None).values_list("work_id", "target_id"),
        Work.objects.exclude(split_from=None).values_list("pk", "split_from_id"),
    )
    return {frozenset(pair) for pairs in found for pair in pairs}


def _new(found: list[Proposal], settled: set[frozenset[int]]) -> list[Proposal]:
    best: dict[frozenset[int], Proposal] = {}
    for each in sorted(found, key=lambda proposal: -proposal[2].score):
        best.setdefault(frozenset(each[:2]), each)
    return [each for pair, each in best.items() if len(pair) == 2 and pair not in settled]
