"""The one shape of search document, so that every system shares one FTS5 table and one Solr schema."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from haystack import indexes
from haystack.utils import get_model_ct

from shared.services.search import tokens


@dataclass(slots=True)
class Document:
    pk: int
    headings: Sequence[str]  # titles or names: a match here comes first
    text: Sequence[str] = ()
    keywords: Sequence[str] = ()  # short exact values for filters and facets, such as "language:jpn"


class EntityIndex(indexes.SearchIndex):
    """Subclass it, with haystack's Indexable, in an app's search_indexes.py."""

    # Sets the index's rows apart in the FTS5 table. Unique in the project, and permanent.
    slot: ClassVar[int]

    text = indexes.CharField(document=True)
    heading = indexes.CharField()
    whole_heading = indexes.CharField()
    keywords = indexes.CharField()
    number = indexes.IntegerField()

    def documents(self, ids: Collection[int]) -> Iterable[Document]:
        """One for each of `ids` that should be found."""
        raise NotImplementedError

    def identifier(self, pk: int) -> str:
        return f"{get_model_ct(self.get_model())}.{pk}"

    def full_prepare(self, document: Document) -> dict[str, Any]:
        headings = [heading for heading in document.headings if heading]
        heading = tokens.indexed(headings)
        identifier = self.identifier(document.pk)
        return {
            "id": identifier,
            "django_ct": identifier.rpartition(".")[0],
            "django_id": str(document.pk),
            "number": document.pk,
            "heading": heading,
            "text": f"{heading} {tokens.indexed(filter(None, document.text))}",
            "whole_heading": " ".join(dict.fromkeys(map(tokens.exact, headings))),
            "keywords": " ".join(map(tokens.keyword, dict.fromkeys(document.keywords))),
        }
