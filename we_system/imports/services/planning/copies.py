"""Which copies a book has after an import, and which of them have moved."""

from collections.abc import Callable, Collection, Sequence

from shared.biblio.records.record import Copy
from we_system.imports.services.reading.books import copies_in_order

Pairs = list[tuple[Copy, Copy]]
Move = tuple[Copy | None, Copy | None]  # a copy before and after

# A copy with no number is known only by where it stands. The surest sign comes first.
_SIGNS: tuple[Callable[[Copy], object], ...] = (
    lambda copy: copy[1:],
    lambda copy: (copy.branch, copy.call_number),
    lambda copy: (copy.branch, copy.location),
    lambda copy: copy.branch,
)


def paired(earlier: Sequence[Copy], stated: Sequence[Copy]) -> tuple[Pairs, list[Copy], list[Copy]]:
    """Gives each earlier copy that the file names with what it says of it, then the others, then the new ones."""
    numbered = {copy.number: copy for copy in earlier if copy.number}
    new = [copy for copy in stated if copy.number not in numbered]
    pairs = [(numbered.pop(copy.number), copy) for copy in stated if copy.number in numbered]
    left = [copy for copy in earlier if not copy.number]
    for sign in _SIGNS if left else ():
        waiting: dict[object, list[Copy]] = {}
        for copy in left:
            waiting.setdefault(sign(copy), []).append(copy)
        unpaired = []
        for copy in new:
            if found := waiting.get(sign(copy)):
                pairs.append((found.pop(), copy))
            else:
                unpaired.append(copy)
        left, new = [copy for found in waiting.values() for copy in found], unpaired
    # One that was stored with no branch may be at any.
    for copy in [each for each in left if not each.branch][: len(new)]:
        left.remove(copy)
        pairs.append((copy, new.pop(0)))
    return pairs, [*numbered.values(), *left], new


def updated(earlier: Sequence[Copy], stated: Sequence[Copy]) -> list[Copy]:
    """Gives the copies after a file that is not complete. One that it gives no place stays where it was."""
    pairs, others, new = paired(earlier, stated)
    named = (
        now if now.branch or now.location else now._replace(branch=old.branch, location=old.location)
        for old, now in pairs
    )
    return copies_in_order([*named, *others, *new])


def remaining(copies: Sequence[Copy], numbers: Collection[str], weeded: Sequence[Copy] = ()) -> list[Copy]:
    """Takes away the copies with these numbers, and one with no number for each of those that are `weeded`."""
    kept = [copy for copy in copies if copy.number not in numbers]
    return copies_in_order(paired(kept, weeded)[1]) if weeded else kept


def moves(earlier: Sequence[Copy], later: Sequence[Copy], *, were_guessed: bool) -> list[Move]:
    """Gives the copies that stand elsewhere now, and those with no number that came or went.

    Where the earlier ones `were_guessed` from a book's numbers, learning their places is no move.
    """
    pairs, gone, new = paired(earlier, later)
    if were_guessed:
        pairs = [(old, now) for old, now in pairs if old.branch or old.location]
        gone, new = [copy for copy in gone if copy.branch or copy.location], []
    return [
        *((old, now) for old, now in pairs if old[1:] != now[1:]),
        *((old, None) for old in gone if not old.number),
        *((None, now) for now in new if not now.number),
    ]


def relabelling(move: Move) -> tuple[str, str] | None:
    """Gives the old and the new call number, if they are all that has changed."""
    old, now = move
    return (old.call_number, now.call_number) if old and now and old[:3] == now[:3] else None
