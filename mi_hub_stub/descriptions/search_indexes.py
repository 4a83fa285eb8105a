from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from haystack import indexes

from mi_hub_stub.descriptions.models import Description
from mi_hub_stub.descriptions.queries.searching import NAME_MARK
from shared.services.search import tokens
from shared.services.search.documents import Document, EntityIndex


@dataclass(slots=True)
class BookDocument(Document):
    """A book's search document, which also holds its people's names."""

    names: Sequence[str] = ()


class DescriptionIndex(EntityIndex, indexes.Indexable):
    """Indexes descriptions for search."""

    slot = 20

    def get_model(self) -> type[Description]:
        return Description

    def documents(self, ids: Collection[int]) -> Iterator[BookDocument]:
        for book in Description.objects.active().filter(pk__in=ids):
            texts, isbns = book.texts, book.isbns
            names = [book.responsibility, *(text.responsibility for text in texts)]
            names += [name for credit in book.headings for name in (credit.name, credit.reading)]
            yield BookDocument(
                book.pk,
                headings=[book.title, book.title_reading, book.uniform_title, *book.variant_titles],
                text=[
                    *(book.ncid, book.call_number, *isbns, *names, *book.isbd),
                    *(subject["term"] for subject in book.subjects),
                    *(text.title for text in texts),
                ],
                keywords=[f"ncid:{book.ncid}", *(f"isbn:{isbn}" for isbn in isbns)],
                names=names,
            )

    def full_prepare(self, document: Document) -> dict[str, Any]:
        assert isinstance(document, BookDocument)
        prepared = super().full_prepare(document)
        prepared["keywords"] += "".join(
            f" {NAME_MARK}{token}" for token in tokens.indexed(document.names).split()
        )
        return prepared
