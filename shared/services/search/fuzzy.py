"""Searching for what a reader remembers: by sound as well as by spelling, with the likeliest hit first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from shared.base.readings import has_kanji
from shared.changes.models import Entity
from shared.services.search import sounds, tokens
from shared.services.search.documents import keys_of
from shared.services.search.expressions import all_of, any_of, within
from shared.services.search.hits import Filters, Hits, first_ids, refuse_long, search

# A longer query is searched as it is written. Solr takes 1,024 clauses.
MOST_TERMS, LONGEST_QUERY = 12, 120
_MOST_TERMS_OF_TITLE_AND_NAME = 8
# Shorter sounds are shared by too many other words.
_SHORTEST_SOUND, _SHORTEST_SOUND_OF_KANJI = 3, 4
_PARTICLES = {"no", "to", "wa", "ha", "ga", "ni", "o", "wo", "e", "he", "de", "mo", "ya", "ka"}


@dataclass
class FuzzyQuery:
    """The ways in which a query may match. If `is_loose`, words may be unfinished, and kanji only sound alike."""

    query: str
    is_typing: bool = False
    is_loose: bool = False

    @property
    def terms(self) -> list[str]:
        return [term for term in self.query.split() if tokens.clauses(term)]

    def written(self, term: str) -> str:
        unfinished = self.is_typing or self.is_loose
        return any_of(
            all_of(tokens.clauses(each, words_may_be_unfinished=unfinished))
            for each in tokens.spellings(term)
        )

    def _sounds(self, value: str) -> Sequence[str]:
        if self.is_typing and not sounds.is_japanese(value):
            return [sounds.of_romaji(value, is_unfinished=True)]
        return sounds.sounds_of(value)

    def heard(self, value: str) -> str:
        if has_kanji(value) and not self.is_loose:
            return ""
        is_alone = len(self.terms) == 1 or value == self.query
        shortest = _SHORTEST_SOUND if is_alone and not (self.is_loose or self.is_typing) else 2
        shortest = _SHORTEST_SOUND_OF_KANJI if has_kanji(value) else shortest
        return any_of(tokens.sound_clause(each) for each in self._sounds(value) if len(each) >= shortest)

    def term(self, term: str) -> str:
        return any_of([self.written(term), self.heard(term)])

    def as_written(self) -> str:
        return all_of(map(self.written, self.terms))

    def in_any_way(self) -> str:
        """Romaji and kana may be divided into words anywhere, so the whole is also heard as one."""
        terms = self.terms
        if len(terms) > 2 and sounds.of_romaji(self.query, is_unfinished=self.is_typing):
            terms = [term for term in terms if term.lower() not in _PARTICLES]
        return any_of([all_of(map(self.term, terms)), self.heard(self.query)])


def _whole(kind: str, keys: Sequence[str]) -> str:
    return within("whole_heading", any_of(tokens.whole(kind, key) for key in keys if key))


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
    wholes = [
        any_of([_whole(tokens.TITLE, [key]), _whole(tokens.CODE, codes)]),
        _whole(tokens.TITLE, heard),
        _whole(tokens.OTHER, [key, *heard]),
    ]
    in_text, in_heading = within("text", any_way), within("heading", any_way)
    starts = within("whole_heading", any_of(tokens.start(each) for each in (key, *heard) if each))
    tiers = [
        *wholes,
        all_of([_whole(tokens.TITLE, [each for run in _runs(terms) for each in keys_of(run)]), in_text]),
        all_of([starts, in_heading]),
        within("heading", written),
        in_heading,
        all_of([within("heading", any_of(map(wording.term, terms))), in_text]) if len(terms) > 1 else "",
    ]
    return Hits(model, any_of([in_text, *wholes]), list(dict.fromkeys(filter(None, tiers))))


def is_forgivable(query: str) -> bool:
    return 0 < len(FuzzyQuery(query).terms) <= MOST_TERMS and len(query) <= LONGEST_QUERY


def find(
    model: type[Entity],
    query: str,
    filters: Filters = (),
    *,
    typing: bool = False,
    codes: Sequence[str] = (),
    without: str = "",
) -> Hits:
    """`codes` are what the query may be, such as an ISBN. `without` is a keyword that no hit may have."""
    refuse_long(query)
    if not is_forgivable(query):
        hits = search(model, query, filters, typing=typing)
        return hits.without(without) if without else hits
    heard = _whole_sounds(model, query)
    for is_loose in (False, True):
        hits = _hits(model, FuzzyQuery(query, typing, is_loose), heard, codes).filtered(filters)
        hits = hits.without(without) if without else hits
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
