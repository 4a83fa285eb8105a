"""Searching for what a reader remembers: by sound as well as by spelling, with the likeliest hit first."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from shared.base import text
from shared.base.readings import has_kanji
from shared.changes.models import Entity
from shared.services.search import sounds, tokens
from shared.services.search.documents import EntityIndex, keys_of
from shared.services.search.expressions import all_of, any_of, within
from shared.services.search.hits import Filters, Hits, first_ids, refuse_long, search
from shared.services.search.numerals import respelt

# A longer query is searched as it is written. Solr takes 1,024 clauses.
MOST_TERMS, LONGEST_QUERY = 12, 120
_MOST_TERMS_OF_TITLE_AND_NAME = 8
# Shorter sounds are shared by too many other words.
_SHORTEST_SOUND, _SHORTEST_SOUND_OF_KANJI = 3, 4
_PARTICLES = {"no", "to", "wa", "ha", "ga", "ni", "o", "wo", "e", "he", "de", "mo", "ya", "ka"}
# An input method shows the consonant of an unfinished syllable in Latin letters: ぎんがてt.
_PENDING_KEYS = re.compile(r"(?<=[ぁ-ヺー])[b-df-hj-np-tv-zｂ-ｄｆ-ｈｊ-ｎｐ-ｔｖ-ｚ]{1,3}$")
_NAMES_LOOKED_AT = 60


@dataclass
class FuzzyQuery:
    """The ways in which a query may match. If `is_loose`, words may be unfinished, and kanji only sound alike."""

    query: str
    is_typing: bool = False
    is_loose: bool = False

    @property
    def terms(self) -> list[str]:
        return [term for term in self.query.split() if tokens.clauses(term)]

    def written(self, term: str, *, in_details: bool = False) -> str:
        unfinished = (self.is_typing or self.is_loose) and not in_details
        spellings = (
            tokens.clauses(each, words_may_be_unfinished=unfinished) for each in tokens.spellings(term)
        )
        return any_of(all_of(map(tokens.as_details, each) if in_details else each) for each in spellings)

    def sounds(self, value: str) -> Sequence[str]:
        if self.is_typing and not sounds.is_japanese(value):
            # A last n may end a syllable or begin the next.
            sound = sounds.of_romaji(value, is_unfinished=True)
            return list(dict.fromkeys([sound, sound.removesuffix("ン")]))
        return sounds.sounds_of(value)

    def heard(self, value: str) -> str:
        if has_kanji(value) and not self.is_loose:
            return ""
        is_alone = len(self.terms) == 1 or value == self.query
        shortest = _SHORTEST_SOUND if is_alone and not (self.is_loose or self.is_typing) else 2
        shortest = _SHORTEST_SOUND_OF_KANJI if has_kanji(value) else shortest
        return any_of(tokens.sound_clause(each) for each in self.sounds(value) if len(each) >= shortest)

    def term(self, term: str) -> str:
        return any_of([self.written(term), self.heard(term)])

    def anywhere(self, term: str) -> str:
        """Matches the term in the details too, where titles also stand with their numbers in digits."""
        spellings = filter(None, [term, respelt(term) if self.is_loose else ""])
        others = (self.written(each, in_details=True) for each in spellings)
        in_digits = FuzzyQuery(self.query).written(respelt(term)) if self.is_loose else ""
        return any_of([self.term(term), in_digits, *others])

    def as_written(self) -> str:
        return all_of(map(self.written, self.terms))

    def in_any_way(self, *, with_details: bool = False) -> str:
        """Romaji and kana may be divided into words anywhere, so the whole is also heard as one."""
        terms = self.terms
        if len(terms) > 2 and sounds.of_romaji(self.query, is_unfinished=self.is_typing):
            terms = [term for term in terms if term.lower() not in _PARTICLES]
        return any_of(
            [all_of(map(self.anywhere if with_details else self.term, terms)), self.heard(self.query)]
        )


def _whole(kind: str, keys: Sequence[str]) -> str:
    return within("whole_heading", any_of(tokens.whole(kind, key) for key in keys if key))


def _starting_like(keys: Sequence[str]) -> str:
    return within("whole_heading", any_of(tokens.start(key) for key in keys if key))


def _runs(terms: list[str]) -> Iterator[str]:
    """What may be the title, if the terms before or after it name the author."""
    for cut in range(1, len(terms) if len(terms) <= _MOST_TERMS_OF_TITLE_AND_NAME else 0):
        yield from (" ".join(terms[:cut]), " ".join(terms[cut:]))


def _whole_sounds(model: type[Entity], query: str) -> Sequence[str]:
    """坊ちゃん finds 坊っちゃん, but 科学 does not bring up 化学 beside the Works that are called just that."""
    if not has_kanji(query):
        return sounds.sounds_of(query)
    found = [each for each in sounds.sounds_of(query) if len(each) >= _SHORTEST_SOUND_OF_KANJI]
    return [] if not found or first_ids(model, _whole(tokens.TITLE, [tokens.loose_key(query)]), 1) else found


def _hits(model: type[Entity], wording: FuzzyQuery, heard: Sequence[str], codes: Sequence[str]) -> Hits:
    query, terms = wording.query, wording.terms
    key, written, any_way = tokens.loose_key(query), wording.as_written(), wording.in_any_way()
    in_digits = tokens.loose_key(respelt(query))
    wholes = [
        any_of([_whole(tokens.TITLE, [key]), _whole(tokens.CODE, codes)]),
        _whole(tokens.TITLE, [*heard, in_digits]),
        _whole(tokens.OTHER, [key, *heard, in_digits]),
    ]
    in_text, in_heading = within("text", any_way), within("heading", any_way)
    in_the_record = within("text", wording.in_any_way(with_details=True))
    starts = _starting_like(
        [key, *(wording.sounds(query) if wording.is_typing and not has_kanji(query) else heard)]
    )
    tiers = [
        *wholes,
        all_of(
            [_whole(tokens.TITLE, [each for run in _runs(terms) for each in keys_of(run)]), in_the_record]
        ),
        all_of([starts, in_heading]),
        within("heading", written),
        in_heading,
        all_of([within("heading", any_of(map(wording.term, terms))), in_text]) if len(terms) > 1 else "",
        in_text,
        all_of([within("heading", any_of(map(wording.term, terms))), in_the_record])
        if len(terms) > 1
        else "",
    ]
    return Hits(model, any_of([in_the_record, *wholes]), list(dict.fromkeys(filter(None, tiers))))


def is_forgivable(query: str) -> bool:
    return 0 < len(FuzzyQuery(query).terms) <= MOST_TERMS and len(query) <= LONGEST_QUERY


def find(
    model: type[Entity],
    query: str,
    filters: Filters = (),
    *,
    typing: bool = False,
    codes: Sequence[str] = (),
    without: Sequence[str] = (),
) -> Hits:
    """`codes` are what the query may be, such as an ISBN. `without` are keywords that no hit may have."""
    refuse_long(query)
    if not is_forgivable(query):
        hits = search(model, query, filters, typing=typing)
        return hits.without(without)
    query = _PENDING_KEYS.sub("", query) if typing else query
    heard = _whole_sounds(model, query)
    for is_loose in (False, True):
        hits = _hits(model, FuzzyQuery(query, typing, is_loose), heard, codes).filtered(filters)
        hits = hits.without(without)
        if len(hits):
            break
    return hits


def named_by(model: type[Entity], query: str, count: int) -> list[int]:
    """Finds the entities of an index of names that have the query as a whole name, or else as a part of one."""
    if not is_forgivable(query):
        return []
    heard = (
        [] if has_kanji(query) else [each for each in sounds.sounds_of(query) if len(each) >= _SHORTEST_SOUND]
    )
    keys = [tokens.loose_key(query), *heard]
    as_a_whole = _whole(tokens.TITLE, keys)
    # Most queries name nobody, which this finds out in one search.
    either = first_ids(model, any_of([as_a_whole, _whole(tokens.OTHER, keys)]), count)
    return (len(either) > 1 and first_ids(model, as_a_whole, count)) or either


def beginning_with(index: EntityIndex, query: str) -> list[int]:
    """Finds the entities of an index of names whose name, or its reading, begins with what has been typed."""
    wording = FuzzyQuery(query := _PENDING_KEYS.sub("", query), is_typing=True)
    keys = [
        each
        for each in (text.key(query), *(() if has_kanji(query) else wording.sounds(query)))
        if len(each) > 1
    ]
    if not (keys and is_forgivable(query)):
        return []
    expression = all_of([_starting_like(keys), within("heading", wording.in_any_way())])
    return [
        document.pk
        for document in index.documents(first_ids(index.get_model(), expression, _NAMES_LOOKED_AT))
        if any(key.startswith(tuple(keys)) for name in document.headings for key in keys_of(name))
    ]
