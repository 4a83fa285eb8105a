"""The one shape of search document, so that every system shares one FTS5 table and one Solr schema."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar

from haystack import indexes
from haystack.utils import get_model_ct

from shared.changes.models import Entity
from shared.services.search import tokens
from shared.services.search.numerals import respelt
from shared.services.search.sounds import other_sounds, sounds_of

IDS_PER_RANK = 2**40
_MOST_WEIGHT, _LENGTHS = 255, 8
# A longer title that is misread still sounds partly right, and corrections find it by that.
_SHORT_TITLE, _OTHER_SOUNDS = 5, 8
_SUBTITLE = re.compile(r"\s[:=;/]\s|[:：＝／]|\s*[―—－]|\s*[(（]")
_NAME_PARTS = re.compile(r"[\s,，、・＝=]+")


@dataclass(slots=True)
class Document:
    """The texts and keywords by which one entity is found."""

    pk: int
    headings: Sequence[str]  # titles or names: a match here comes first
    text: Sequence[str] = ()
    keywords: Sequence[str] = ()  # short exact values for filters and facets, such as "language:jpn"
    # The rest is for an index that is_fuzzy.
    names: Sequence[str] = ()  # of those who made it
    holders: Sequence[str] = ()  # titles of what it is in, such as an anthology
    codes: Sequence[str] = ()  # such as ISBNs
    details: Sequence[str] = ()  # the rest of the record, such as notes: a match here comes last
    numbers: Sequence[str] = ()  # that find it only as a whole, such as bar codes
    weight: int = 0  # of two equally good matches, the heavier comes first
    sort_title: str = ""
    year: int | None = None

    @property
    def rank(self) -> int:
        """Ranks by weight, and then by the length of the heading, of which a query matches more if it is short."""
        length = min(len(self.headings[0]) // 3, _LENGTHS - 1)
        return (_MOST_WEIGHT - min(self.weight, _MOST_WEIGHT)) * _LENGTHS + length


class EntityIndex(indexes.SearchIndex):
    """Subclass it, with haystack's Indexable, in an app's search_indexes.py."""

    # Sets the index's rows apart in the FTS5 table. Unique in the project, and permanent.
    slot: ClassVar[int]
    is_fuzzy: ClassVar[bool] = False  # it also has the tokens that shared.services.search.fuzzy asks for
    is_of_names: ClassVar[bool] = False  # its headings are names, whose parts come in either order
    is_ranked: ClassVar[bool] = False  # its hits come by Document.rank
    is_sorted: ClassVar[bool] = False  # its entities can be listed by title and by date

    text = indexes.CharField(document=True)
    heading = indexes.CharField()
    whole_heading = indexes.CharField()
    keywords = indexes.CharField()
    number = indexes.IntegerField()  # what hits are in the order of

    def documents(self, ids: Collection[int]) -> Iterable[Document]:
        """One for each of `ids` that should be found."""
        raise NotImplementedError

    def also_changed(self, is_new: Mapping[int, bool]) -> Iterable[tuple[type[Entity], int]]:
        """Entities whose documents say something of these, though the log does not name them."""
        return ()

    def identifier(self, pk: int) -> str:
        return f"{get_model_ct(self.get_model())}.{pk}"

    def entry_id(self, pk: int) -> int:
        return self.slot * IDS_PER_RANK + pk

    def full_prepare(self, document: Document) -> dict[str, Any]:
        headings = list(dict.fromkeys(filter(None, document.headings)))
        heading, text = tokens.indexed(headings), tokens.indexed(filter(None, document.text))
        wholes = list(map(tokens.exact, headings))
        if self.is_fuzzy:
            heading += " " + tokens.of_sounds(sound for each in headings for sound in sounds_of(each))
            wholes += (token for each in headings for token in _wholes(each, self.is_of_names))
            if len(document.headings[0]) <= _SHORT_TITLE and not self.is_of_names:
                others = (each for each in other_sounds(document.headings[0], _OTHER_SOUNDS) if len(each) > 2)
                wholes += (tokens.whole(tokens.OTHER, each) for each in others)
            wholes += (tokens.whole(tokens.CODE, code) for code in document.codes)
            wholes += (tokens.whole(tokens.OTHER, tokens.loose_key(each)) for each in document.numbers)
            in_digits = () if self.is_of_names else filter(None, map(respelt, headings))
            text += " " + tokens.as_details(tokens.indexed([*document.details, *in_digits]))
            for values, are_names in ((document.names, True), (document.holders, False)):
                for words, its_wholes in (_beside(each, are_names) for each in dict.fromkeys(values) if each):
                    text += words
                    wholes += its_wholes
        identifier = self.identifier(document.pk)
        return {
            "id": identifier,
            "django_ct": identifier.rpartition(".")[0],
            "django_id": str(document.pk),
            "number": document.pk + (document.rank * IDS_PER_RANK if self.is_ranked else 0),
            "heading": heading,
            "text": f"{heading} {text}",
            "whole_heading": " ".join(dict.fromkeys(wholes)),
            "keywords": " ".join(map(tokens.keyword, dict.fromkeys(document.keywords))),
        }


def _forms(heading: str, is_name: bool) -> list[str]:
    """A name in either order, or a title with and without its subtitle."""
    if is_name:
        first, *others = _NAME_PARTS.split(heading.strip())
        return [heading, " ".join([*others, first])] if others else [heading]
    found = _SUBTITLE.search(heading, 1)
    return [heading, heading[: found.start()]] if found else [heading]


def _wholes(heading: str, is_name: bool) -> list[str]:
    found = [tokens.whole(tokens.TITLE, key) for form in _forms(heading, is_name) for key in keys_of(form)]
    if is_name:
        parts = _NAME_PARTS.split(heading)
        found += (tokens.start(key) for form in _forms(heading, is_name) for key in keys_of(form))
        return found + [tokens.whole(tokens.OTHER, key) for part in parts for key in keys_of(part)]
    in_digits = filter(None, map(respelt, _forms(heading, is_name)))
    found += (tokens.whole(tokens.TITLE, tokens.loose_key(form)) for form in in_digits)
    return found + [tokens.start(key) for key in keys_of(heading)]


@lru_cache(maxsize=1 << 13)
def _beside(value: str, is_name: bool) -> tuple[str, list[str]]:
    """The tokens of an author or an anthology, which recur in many documents."""
    parts = [part for part in _NAME_PARTS.split(value) if len(part) > 1] if is_name else []
    forms = dict.fromkeys([*_forms(value, is_name), *parts])
    wholes = [tokens.whole(tokens.OTHER, key) for form in forms for key in keys_of(form)]
    return f" {tokens.indexed([value])} {tokens.of_sounds(sounds_of(value))}", wholes


def keys_of(value: str) -> list[str]:
    """Gives the keys of a text as it is written, and as it sounds."""
    return list(filter(None, [tokens.loose_key(value), *sounds_of(value)]))
