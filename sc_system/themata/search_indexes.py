from collections.abc import Collection, Iterable

from haystack import indexes

from sc_system.themata.models import Nomen, Thema
from sc_system.themata.queries import sql
from shared.services.search.documents import Document, EntityIndex


class ThemaIndex(EntityIndex, indexes.Indexable):
    """Indexes Themata for search."""

    slot = 10

    def get_model(self) -> type[Thema]:
        return Thema

    def documents(self, ids: Collection[int]) -> Iterable[Document]:
        found = Nomen.objects.filter(thema__in=ids).order_by().values_list("thema_id", "text", "reading")
        names = sql.grouped((pk, name) for pk, *both in found for name in both if name)
        themata = Thema.objects.active().filter(pk__in=ids).order_by("pk")
        for pk, notation, scheme_id in themata.values_list("pk", "notation", "scheme_id"):
            # The notation is looked up in the database, by its start: as words, 35 would find 375.35.
            yield Document(
                pk, [name for name in names[pk] if name != notation], keywords=[f"scheme:{scheme_id}"]
            )
