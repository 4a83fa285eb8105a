"""Pairs the entries that a book has now with those that earlier imports gave it."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from typing import Any

from shared.biblio.grouping.comparison import compare
from shared.biblio.grouping.evidence import SAME
from shared.biblio.grouping.profiles import Profile, expression_key, profile_of
from shared.biblio.records.record import Record
from we_system.imports.queries.history import StoredText, identity_of
from we_system.imports.services.reading.books import Entry
from we_system.matching.queries.work_profiles import work_profiles

_NUMBERS = ("id", "bib_id", "copy_ids")


def content_of(stored: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in stored.items() if name not in _NUMBERS}


def paired(
    entries: Sequence[Entry], stored_texts: Sequence[StoredText], *, is_all: bool
) -> tuple[list[StoredText | None], list[StoredText]]:
    """The former of each entry, and the stored_texts that the book has lost. `is_all`: the file has all of the book."""
    new = [(each.key, _identities(each.record), expression_key(each.record)) for each in entries]
    pairs: list[StoredText | None] = [None] * len(entries)
    left = list(stored_texts)
    # Each rule sees a key, an identity and an Expression's key. The surest comes first.
    rules: list[Callable[[int, int, str], Hashable]] = [
        lambda key, identity, kind: (key, identity, kind),
        *([lambda key, identity, kind: (identity, kind)] if is_all else []),
        lambda key, identity, kind: (key, identity),
        *([lambda key, identity, kind: identity] if is_all else []),
        lambda key, identity, kind: key,
    ]
    old = {
        each.id: (each.key, _identities(each.record)[0], expression_key(each.record))
        if each.record
        else (each.key, each.identity, "")
        for each in stored_texts
    }
    for rule in rules:
        waiting: dict[Hashable, deque[StoredText]] = defaultdict(deque)
        for former in left:
            waiting[rule(*old[former.id])].append(former)
        for index, (key, identities, kind) in enumerate(new):
            for identity in identities:
                if pairs[index] is None and (found := waiting[rule(key, identity, kind)]):
                    pairs[index] = found.popleft()
        left = [former for found in waiting.values() for former in found]
    for former in [each for each in left if each.record is None and None in pairs]:
        unpaired = (index for index, paired_with in enumerate(pairs) if paired_with is None)
        if (at := next((i for i in unpaired if _is_in_its_work(entries[i], former)), None)) is not None:
            pairs[at] = left.pop(left.index(former))
    if is_all and len(left) == 1 and pairs.count(None) == 1:
        pairs[pairs.index(None)] = left.pop()
    keys = {each.key for each in entries}
    return pairs, [former for former in left if is_all or former.key in keys]


def is_same_work(entry: Entry, former: StoredText) -> bool:
    """Whether the correction leaves alone everything that grouping goes by."""
    if former.record is None:
        return former.identity in _identities(entry.record) or _is_in_its_work(entry, former)
    before, after = profile_of(former.record), profile_of(entry.record)
    is_alike = _names_and_titles(before) == _names_and_titles(after)
    return is_alike and (before.credits.marks == after.credits.marks or compare(before, after).score >= SAME)


def _names_and_titles(profile: Profile) -> tuple[object, ...]:
    return (
        profile.titles,
        profile.credits.creators,
        profile.credits.adapters,
        profile.family,
        profile.work_uri,
    )


def _is_in_its_work(entry: Entry, former: StoredText) -> bool:
    """The first release kept only digests, which today's reading of the very same record may not give."""
    profile = profile_of(entry.record)
    return any(compare(profile, its).score >= SAME for _pk, its in work_profiles([former.work_id]))


def _identities(record: Record) -> list[int]:
    """The first release stored the one or the other."""
    profiles = [profile_of(record, call_numbers=rule) for rule in (False, True)]
    return [identity_of(each, is_bare=True) for each in profiles]
