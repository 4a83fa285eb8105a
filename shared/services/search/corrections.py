"""What was probably meant by a query that finds nothing.

There is no dictionary. The index is asked for records that are a slip away, and their own words are offered.
"""

from collections.abc import Callable, Iterator, Sequence
from string import ascii_lowercase
from typing import NamedTuple

from rapidfuzz.distance import OSA

from shared.base import text
from shared.base.readings import has_kanji
from shared.services.search import sounds, tokens
from shared.services.search.documents import Document, EntityIndex, keys_of
from shared.services.search.expressions import all_of, any_of, within
from shared.services.search.fuzzy import FuzzyQuery, is_forgivable
from shared.services.search.hits import Hits, first_ids

_MOST_TERMS, _MOST_SLIPS, _LONGEST_TERM = 8, 2, 30
_CANDIDATES, _OTHER_SOUNDS = 40, 40
_MISREAD, _LEAST_READ_ALIKE = (3, 5), 4  # syllables
_SHORTEST_WORD, _SHORTEST_RUN, _SHORTEST_SOUND = 4, 4, 5
_LONGEST_ROMAJI_WORD = 10
_LITTLE_WORDS = {
    "the",
    "a",
    "an",
    "and",
    "of",
    "by",
    "in",
    "on",
    "at",
    "to",
    "for",
    "from",
    "with",
    "into",
    "or",
}
_LITTLE_WORDS |= {"の", "と", "は", "が", "を", "に", "へ", "で"}


class _Mend(NamedTuple):
    distance: int
    is_partial: bool  # it is not all of a title or a name
    wording: str


def _is_long_enough(term: str, is_alone: bool) -> bool:
    shortest = _SHORTEST_RUN if tokens.is_unspaced(term) else _SHORTEST_WORD
    return shortest - (not is_alone) <= len(text.key(term)) <= _LONGEST_TERM and not term.isdecimal()


def _allowed(key: str) -> int:
    return 1 if len(key) < 8 else 2


def _near_word(word: str) -> str:
    """A slip in its first letters gives one of a few hundred words. After a later one, the start is sound."""
    start = min(max(len(word) // 2, 3), 4)
    near = {f"{word[:start]}*"}
    for at in range(min(start, len(word))):
        head, tail = word[:at], word[at:]
        near |= {head + tail[1:], head + tail[1:2] + tail[:1] + tail[2:]}
        near |= {head + letter + rest for letter in ascii_lowercase for rest in (tail, tail[1:])}
    return any_of(sorted(near))


def _around_a_slip(key: str, clause: Callable[[str], str], gap: int = 0) -> str:
    """Wherever the slip is, what comes before it and after it is right."""
    gap = gap or (2 if len(key) > 4 else 1)
    sides = ((key[:at], key[at + gap :]) for at in range(len(key) - gap + 1))
    # One character is slow to look up, and adds little to a long stretch on the other side.
    shortest = 2 if len(key) - gap > _LEAST_READ_ALIKE else 1
    return any_of(all_of(clause(side) for side in pair if len(side) >= shortest) for pair in sides)


def _sound(term: str) -> str:
    """Gives the term's sound, or none for kanji, in which a slip is a wrong character and not a wrong sound."""
    if has_kanji(term):
        return ""
    found = sounds.sounds_of(term)[:1] or [sounds.of_romaji(term, is_mistyped=True)]
    return found[0] if len(found[0]) >= _SHORTEST_SOUND else ""


def _near(term: str) -> str:
    key, sound = text.key(term), _sound(term)
    if sound and (tokens.is_unspaced(term) or (len(key) > _LONGEST_ROMAJI_WORD and sounds.of_romaji(term))):
        written = ""  # what is written nearly so also sounds nearly so
    elif tokens.is_unspaced(term):
        written = _around_a_slip(key, lambda side: all_of(tokens.clauses(side)))
    else:
        written = _near_word(key) if " " not in term else ""
    return any_of([written, _around_a_slip(sound, tokens.sound_clause) if sound else ""])


def _closest(key: str, within_key: str) -> tuple[int, int, int]:
    """The distance to the likest stretch of a longer text, and where that starts and ends."""
    stretches = ((at, at + len(key) + more) for at in range(len(within_key)) for more in (0, 1, -1))
    found = ((OSA.distance(key, within_key[at:end], score_cutoff=2), at, end) for at, end in stretches)
    return min(found, key=lambda each: each[0], default=(3, 0, 0))


def _mends(term: str, value: str) -> Iterator[_Mend]:
    key, sound, their_key = text.key(term), _sound(term), text.key(value)
    if (distance := OSA.distance(key, their_key)) <= _allowed(key):
        yield _Mend(distance, False, value)
    elif tokens.is_unspaced(term):
        distance, at, end = _closest(key, their_key[:100])
        letters = "".join(filter(str.isalnum, text.plain(value)))
        if distance <= _allowed(key):
            yield _Mend(distance, True, (letters if len(letters) == len(their_key) else their_key)[at:end])
    else:
        words = (word.strip('.,:;!?()[]"') for word in value.split())
        found = (_Mend(OSA.distance(key, text.key(word)), True, word) for word in words)
        yield from (each for each in found if each.distance <= _allowed(key))
    for theirs in sounds.sounds_of(value) if sound else ():
        if (distance := OSA.distance(sound, theirs)) <= _allowed(sound):
            yield _Mend(distance, False, value)
        elif len(sound) > _SHORTEST_SOUND and _closest(sound, theirs[:100])[0] <= 1:
            yield _Mend(2, True, value)


def _documents(index: EntityIndex, expression: str) -> list[Document]:
    model = index.get_model()
    ids = first_ids(model, within("heading", expression), _CANDIDATES)
    ids += first_ids(model, within("text", expression), _CANDIDATES // 2)
    return list(index.documents(list(dict.fromkeys(ids))))


def _with_slips_mended(index: EntityIndex, terms: list[str], suspects: Sequence[str]) -> list[str]:
    """The likeliest first."""
    wording, found = FuzzyQuery(" ".join(terms), is_loose=True), []
    expression = all_of(_near(term) if term in suspects else wording.anywhere(term) for term in terms)
    for document in _documents(index, expression):
        values = dict.fromkeys(filter(None, (*document.headings, *document.names, *document.holders)))
        mends = [
            min(
                (each for value in values for each in _mends(term, value)),
                key=lambda each: each[:2],
                default=None,
            )
            for term in suspects
        ]
        if len(made := [each for each in mends if each]) == len(suspects):
            by_term = dict(zip(suspects, made, strict=True))
            query = " ".join(by_term[term].wording if term in by_term else term for term in terms)
            is_a_title = tokens.loose_key(query) in map(tokens.loose_key, values)
            found.append(((sum(each.distance for each in made), not is_a_title), query))
    return [query for _score, query in sorted(found, key=lambda each: each[0])]


def _holds(values: Sequence[str], part: str) -> bool:
    wanted = [key for key in keys_of(part) if len(key) > 1]
    return any(key in theirs for value in values if value for theirs in keys_of(value) for key in wanted)


def _with_the_author_apart(index: EntityIndex, term: str) -> Iterator[str]:
    """宮沢賢治の銀河鉄道 is a name and a title with no space between them."""
    cuts = [(term[:at], term[at:].removeprefix("の" * (len(term) - at > 1))) for at in range(2, len(term))]
    cuts += [(term[:at], term[at:]) for at in range(2, len(term) - 1) if term[at] == "の"]
    expression = any_of(all_of(map(FuzzyQuery(" ".join(cut), is_loose=True).term, cut)) for cut in cuts)
    for document in index.documents(
        first_ids(index.get_model(), within("text", expression), _CANDIDATES // 2)
    ):
        for one, other in cuts:
            if any(
                _holds(document.names, name) and _holds(document.headings, title)
                for name, title in ((one, other), (other, one))
            ):
                yield f"{one} {other}"


def _titles_read_otherwise(index: EntityIndex, query: str) -> Iterator[str]:
    """The reader is right, and the reading that was guessed for a word of the title is wrong."""
    sound = _sound(query)
    for gap in (each for each in _MISREAD if len(sound) - each >= _LEAST_READ_ALIKE):
        expression = within("heading", _around_a_slip(sound, tokens.sound_clause, gap))
        for document in index.documents(first_ids(index.get_model(), expression, _CANDIDATES // 2)):
            title = document.headings[0]
            if any(each.startswith(sound) for each in sounds.other_sounds(title, _OTHER_SOUNDS)):
                yield title


def _guesses(index: EntityIndex, terms: list[str]) -> Iterator[str]:
    if 0 < len(kept := [term for term in terms if term.lower() not in _LITTLE_WORDS]) < len(terms):
        yield " ".join(terms := kept)
    wording, is_alone = FuzzyQuery(" ".join(terms), is_loose=True), len(terms) == 1
    mendable = [term for term in dict.fromkeys(terms) if _is_long_enough(term, is_alone)]
    unknown = [
        term
        for term in mendable
        if not first_ids(index.get_model(), within("text", wording.anywhere(term)), 1)
    ]
    if 0 < len(unknown) <= _MOST_SLIPS:
        yield from _with_slips_mended(index, terms, unknown)[:2]
    if not is_alone and len(text.key(wording.query)) <= _LONGEST_TERM and _sound(wording.query):
        yield from _with_slips_mended(index, [wording.query], [wording.query])[:2]
    if len(text.key(wording.query)) <= 2 * _LONGEST_TERM and _sound(wording.query):
        yield from _titles_read_otherwise(index, wording.query)
    # A slip may have made another word that the catalogue has.
    for term in sorted(mendable, key=len, reverse=True)[:3] if not unknown else ():
        yield from _with_slips_mended(index, terms, [term])[:1]
    if is_alone and mendable and tokens.is_unspaced(terms[0]):
        yield from list(dict.fromkeys(_with_the_author_apart(index, terms[0])))[:2]


def likeliest(index: EntityIndex, query: str, find: Callable[[str], Hits]) -> tuple[str, Hits] | None:
    """A corrected query that finds something, and what it finds."""
    terms = FuzzyQuery(query).terms
    if is_forgivable(query) and len(terms) <= _MOST_TERMS:
        for guess in _guesses(index, terms):
            if is_forgivable(guess) and len(hits := find(guess)):
                return guess, hits
    return None
