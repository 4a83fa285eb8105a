from collections.abc import Collection, Iterator

from haystack.indexes import Indexable

from shared.services.search.documents import Document, EntityIndex
from we_system.catalogue.models import Agent, Manifestation, Place, TimeSpan, Work
from we_system.catalogue.queries import documents


class WorkIndex(EntityIndex, Indexable):
    slot = 1

    def get_model(self) -> type[Work]:
        return Work

    def documents(self, ids: Collection[int]) -> Iterator[Document]:
        return documents.of_works(ids)


class ManifestationIndex(EntityIndex, Indexable):
    slot = 3

    def get_model(self) -> type[Manifestation]:
        return Manifestation

    def documents(self, ids: Collection[int]) -> Iterator[Document]:
        return documents.of_manifestations(ids)


class NamedIndex(EntityIndex):
    def documents(self, ids: Collection[int]) -> Iterator[Document]:
        return documents.of_named(self.get_model(), ids)


class AgentIndex(NamedIndex, Indexable):
    slot = 2

    def get_model(self) -> type[Agent]:
        return Agent


class PlaceIndex(NamedIndex, Indexable):
    slot = 4

    def get_model(self) -> type[Place]:
        return Place


class TimeSpanIndex(NamedIndex, Indexable):
    slot = 5

    def get_model(self) -> type[TimeSpan]:
        return TimeSpan
