"""How much a shared title says, in bits, by how often the catalogue itself uses it and its words.

As in Fellegi-Sunter linkage, the weight of an agreement is the logarithm of how unlikely it is by chance.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

from shared.biblio.grouping.credits import Lead
from shared.biblio.grouping.divisions import Division, divisions_of
from shared.biblio.grouping.generic_titles import collective_part, is_generic
from shared.biblio.grouping.names import sorting_names
from shared.biblio.grouping.profiles import Profile
from shared.biblio.grouping.publications import Publication
from shared.biblio.grouping.rules.active import words as listed_words
from shared.biblio.grouping.titles import Title

_SAMPLE = 50_000  # titles whose words are counted
_UNSEEN_TITLES = 1000  # a small file is weighed as if it had these too, with other words
_FEW_BOOKS = 20
# A word, a kanji, or two kana.
_TOKEN = re.compile(r"([\u3100-\u9fff]|[^\s\u3040-\u9fff]+)|(?=([\u3040-\u30ff]{2}))")
_PARTICLES = frozenset(["in", "to", "on", "for", "l", "d"])


class Frequencies:
    """Nothing is counted until it is asked for."""

    def __init__(self, profiles: Sequence[Profile] = ()) -> None:
        self._profiles = profiles

    def bits(self, title: Title) -> float:
        return 0.0 if is_generic(title) and not title.rest else sum(self._weights(title.main).values())

    def overlap(self, one: Title, other: Title) -> float:
        """The share of the two titles' weight that is in both."""
        ours, theirs = self._weights(one.main), self._weights(other.main)
        total = sum(ours.values()) + sum(theirs.values())
        return 2 * sum(ours[token] for token in ours.keys() & theirs.keys()) / total if total else 0.0

    def authors(self, title: Title) -> int:
        """How many have written a text of this title. One stands for one or none."""
        return self._hands.get(hash((title.main, True)), 1)

    def editors(self, title: Title) -> int:
        return self._hands.get(hash((title.main, False)), 1)

    def publishers(self, title: Title, creator: str) -> int:
        """How many have issued this creator's collection under this title."""
        return len(self._publishers.get((title.main, creator), ()))

    def is_early(self, book: Publication) -> bool:
        """Says whether the book is early. In a catalogue of early books, so is one that has no date."""
        return book.is_early or (book.is_undated and self._is_of_early_books)

    @cached_property
    def divisions(self) -> dict[Profile, Division]:
        return divisions_of(each for each in self._profiles if each.titles[0].numbering)

    @cached_property
    def _publishers(self) -> dict[tuple[str, str], set[str]]:
        found = defaultdict(set)
        for each in self._profiles:
            if each.publication.publisher and collective_part(each.titles[0], ""):
                found[each.titles[0].main, each.credits.main_name].add(each.publication.publisher)
        return found

    @cached_property
    def _is_of_early_books(self) -> bool:
        early = Counter(
            each.publication.is_early for each in self._profiles if not each.publication.is_undated
        )
        return early[True] > max(early[False], _FEW_BOOKS)

    def _weights(self, words: str) -> dict[str, float]:
        titles, counts = self._counts
        return {
            token: _share_of_a_word(token) * math.log2((titles + _UNSEEN_TITLES) / (counts[token] or 1))
            for token in _tokens(words)
        }

    @cached_property
    def _counts(self) -> tuple[int, Counter[str]]:
        stride = len(self._profiles) // _SAMPLE + 1
        titles = {profile.titles[0].main for profile in self._profiles[::stride]}
        return len(titles), Counter(token for title in titles for token in set(_tokens(title)))

    @cached_property
    def _hands(self) -> dict[int, int]:
        named = {
            (
                hash((profile.titles[0].main, profile.credits.lead is Lead.AUTHOR)),
                sorting_names(profile.credits.creators[0])[-1],
            )
            for profile in self._profiles
            if profile.credits.creators
        }
        return {
            title: count for title, count in Counter(title for title, _name in named).items() if count > 1
        }


def _tokens(words: str) -> Iterator[str]:
    small = listed_words("small_words")
    return (
        word or kana for word, kana in _TOKEN.findall(words) if word not in small and word not in _PARTICLES
    )


def _share_of_a_word(token: str) -> float:
    return 0.4 if "\u3040" <= token < "\u3100" else 0.5 if "\u3400" <= token <= "\u9fff\uffff" else 1.0
