"""Today's rules, applied to a catalogue that was imported earlier. It only proposes."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from shared.base.database import batches, id_batches
from shared.base.memory import with_few_collections
from shared.biblio.grouping.evidence import Match
from shared.biblio.grouping.grouper import Grouper
from shared.biblio.grouping.wholes import sets_of_volumes
from we_system.catalogue.models import Work, WorkRelation
from we_system.matching.models import DoubtfulPair
from we_system.matching.queries.work_profiles import work_profiles
from we_system.matching.services import reasons
from we_system.matching.services.review import queue_pairs
from we_system.matching.services.stray_books import stray_books
from we_system.matching.services.wholes import wholes_of

Proposal = tuple[int, int, Match]


class Proposals(NamedTuple):
    pairs: list[Proposal]  # of Works that may be one
    volumes: list[Proposal]  # of a volume and its whole, or of two volumes that have none yet
    books: list[Proposal]  # of a Work, and a book that may not belong in it


def proposals(advance: Callable[[int], object]) -> Proposals:
    """Those that are not in the queue, and have not been answered."""
    grouper, works, books = Grouper(), list[int](), list[Proposal]()
    with with_few_collections():
        for ids in id_batches(Work.objects.active()):
            for pk, profile in work_profiles(ids):
                grouper.add_profile(profile)
                works.append(pk)
            books += stray_books(ids)
            advance(len(ids))
        likely = [(works[one], works[other], match) for one, other, match in grouper.likely_pairs()]
        volumes = list(_volumes(grouper, works))
    asked = set(DoubtfulPair.objects.exclude(book=None).values_list("left_id", "book_id"))
    settled = _settled()
    return Proposals(
        _new(likely, settled), _new(volumes, settled), [each for each in books if each[:2] not in asked]
    )


def propose(found: Proposals) -> None:
    """In short transactions. If it is cut short, the next run adds what is missing."""
    for some in batches(found.pairs + found.volumes):
        queue_pairs(some)
    strays = (
        DoubtfulPair(left_id=work, right_id=work, book_id=book, score=match.score, reasons=match.reasons)
        for work, book, match in found.books
    )
    for batch in batches(strays):
        DoubtfulPair.objects.bulk_create(batch, ignore_conflicts=True)


def _volumes(grouper: Grouper, works: list[int]) -> Iterator[Proposal]:
    for parts, whole, _is_omnibus in sets_of_volumes(zip(works, grouper.profiles, strict=True)):
        held = wholes_of(parts)
        reason = reasons.VOLUME_OF_THE_OTHER if whole else reasons.VOLUMES
        anchor = whole or next(iter(held), parts[0])
        yield from ((anchor, part, Match(0.6, (reason,))) for part in parts if part not in held)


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
