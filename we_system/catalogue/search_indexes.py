from collections.abc import Collection, Iterator, Mapping

from haystack.indexes import Indexable

from shared.changes.models import Entity
from shared.changes.undo import through_merges
from shared.services.search.documents import Document, EntityIndex
from we_system.catalogue.models import Agent, Manifestation, Place, TimeSpan, Work, WorkRelation
from we_system.catalogue.queries import documents, sql


class WorkIndex(EntityIndex, Indexable):
    """Indexes Works for search."""

    slot = 1
    is_fuzzy = is_ranked = is_sorted = True

    def get_model(self) -> type[Work]:
        return Work

    def documents(self, ids: Collection[int]) -> Iterator[Document]:
        return documents.of_works(ids)

    def also_changed(self, is_new: Mapping[int, bool]) -> Iterator[tuple[type[Entity], int]]:
        """A whole holds what its volumes say, and its title decides whether they are volumes."""
        for wanted, by in (("work_id", "target_id"), ("target_id", "work_id")):
            edited = [pk for pk in is_new if not is_new[pk]]
            yield from ((Work, pk) for pk in sql.column(WorkRelation, wanted, by=by, among=edited))


class ManifestationIndex(EntityIndex, Indexable):
    """Indexes Manifestations for search."""

    slot = 3

    def get_model(self) -> type[Manifestation]:
        return Manifestation

    def documents(self, ids: Collection[int]) -> Iterator[Document]:
        return documents.of_manifestations(ids)

    def also_changed(self, is_new: Mapping[int, bool]) -> Iterator[tuple[type[Entity], int]]:
        """A Work is found by the descriptions of its books, and by the copies of those that were merged into them."""
        survivor = through_merges()
        contents = sql.contents({survivor(Manifestation, pk) or pk for pk in is_new if not is_new[pk]})
        return ((Work, work_id) for of_book in contents.values() for _pk, work_id in of_book)


class NamedIndex(EntityIndex):
    """The base of the indexes of entities that go by a name."""

    is_fuzzy = is_of_names = True

    def documents(self, ids: Collection[int]) -> Iterator[Document]:
        return documents.of_named(self.get_model(), ids)


class AgentIndex(NamedIndex, Indexable):
    """Indexes Agents for search."""

    slot, is_sorted = 2, True

    def get_model(self) -> type[Agent]:
        return Agent


class PlaceIndex(NamedIndex, Indexable):
    """Indexes Places for search."""

    slot = 4

    def get_model(self) -> type[Place]:
        return Place


class TimeSpanIndex(NamedIndex, Indexable):
    """Indexes Time-spans for search."""

    slot = 5

    def get_model(self) -> type[TimeSpan]:
        return TimeSpan
