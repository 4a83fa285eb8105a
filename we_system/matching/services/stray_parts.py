"""Finds the volumes that an earlier import gave a whole, and that today's rules would not give that one."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence

from shared.base import text
from shared.biblio.grouping.evidence import Match
from shared.biblio.grouping.wholes import Volumes
from we_system.catalogue.models import Expression
from we_system.catalogue.queries import sql, volumes
from we_system.matching.queries import decisions
from we_system.matching.services import reasons

_SCORE = 0.6


def stray_parts(parts: Collection[volumes.Part], sets: Sequence[Volumes]) -> Iterator[tuple[int, int, Match]]:
    """Checks each whole and part against the sets that today's rules make. It gives both, with the reason."""
    titles, aside = sql.titles({pk for each in parts for pk in each}), volumes.in_omnibuses(parts)
    held, texts = (
        defaultdict(list),
        sql.active_ids(Expression, by="work_id", among={whole for whole, _pk in parts}),
    )
    for whole, pk in decisions.gathered_by_machine([each for each in parts if each not in aside]):
        # A dump also brings anthologies, whose stories have other titles, but for the one that names the book.
        is_title_story = texts[whole] and titles[whole] == titles[pk]
        if _is_named_alike(titles[whole], titles[pk]) and not is_title_story:
            held[whole].append(pk)
    set_of = {pk: number for number, each in enumerate(sets) if not each.is_omnibus for pk in each.parts}
    for whole, ids in held.items():
        if not texts[whole] and any(volumes.is_numbered_apart(titles[whole], titles[pk]) for pk in ids):
            strays, reason = ids, reasons.NAMED_AFTER_A_VOLUME
        elif not texts[whole]:
            commonest = Counter(set_of[pk] for pk in ids if pk in set_of).most_common(1)
            strays = [pk for pk in ids if not commonest or set_of.get(pk) != commonest[0][0]]
            reason = reasons.NOT_ITS_VOLUME
        else:
            strays = [pk for pk in ids if pk not in set_of or sets[set_of[pk]].whole != whole]
            is_the_first = whole in set_of and any(set_of.get(pk) == set_of[whole] for pk in strays)
            reason = reasons.FIRST_VOLUME if is_the_first else reasons.NOT_ITS_VOLUME
        yield from ((whole, pk, Match(_SCORE, (reason,))) for pk in strays)


def _is_named_alike(whole: str, part: str) -> bool:
    is_same = volumes.title_and_numbers(whole)[0] == volumes.title_and_numbers(part)[0]
    return is_same or text.key(part).startswith(text.key(whole))
