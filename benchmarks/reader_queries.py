"""What readers type when they look for one of the generated Works."""

from collections.abc import Iterable
from itertools import product
from random import Random

import jaconv

from shared.base.readings import has_kanji
from shared.services.search.sounds import reading_of

_SYLLABLES = [consonant + vowel for consonant, vowel in product("kmnr", "aiueo")]


def by_kind(works: Iterable[tuple[str, str]], count: int) -> dict[str, list[dict[str, str]]]:
    """`works` are titles with their creators. Gives the parameters of `count` searches of each kind."""
    chance = Random(3)
    kinds: dict[str, list[dict[str, str]]] = {}
    for title, creator in works:
        *words, _number = title.split()
        written, reading = "".join(words), jaconv.kata2hira(reading_of("".join(words)))
        if has_kanji(reading) or "history" in words or len(written) < 4:
            continue
        at = chance.randrange(len(written))
        searches = {
            "a reading in kana": {"query": reading},
            "romaji": {"query": jaconv.kana2alphabet(reading)},
            "author and title": {"query": f"{creator.split()[0]} {words[0]}"},
            "an author": {"query": creator},
            "a slip": {"query": f"{written[:at]}猫{written[at + 1 :]}"},
            "nothing to find": {"query": "".join(chance.choices(_SYLLABLES, k=8))},
            "suggestions": {"query": reading[: chance.randint(2, 5)], "typing": "1", "per_page": "7"},
            "sorted": {"query": words[0], "sort": chance.choice(["title", "-date"])},
        }
        for kind, parameters in searches.items():
            kinds.setdefault(kind, []).append({"per_page": "25", **parameters})
        if len(kinds["romaji"]) == count:
            break
    return kinds
