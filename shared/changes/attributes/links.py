"""Attributes that point to other entities. Each is kept in a table of its own, which it makes."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from django.db import models
from pyoxigraph import NamedNode

from shared.base.database import batches
from shared.changes.attributes.attribute import Attribute, Shown
from shared.changes.models import Row
from shared.changes.types import Rows


@dataclass(eq=False, kw_only=True)
class Links(Attribute[Any]):
    """An attribute that links to entities. In a State its items are ids, and once loaded they are the entities."""

    to: Any  # the model
    rows: Rows = field(init=False)

    several = True

    def columns(self) -> dict[str, "models.Field[Any, Any]"]:
        return {"target": models.ForeignKey(self.to, models.PROTECT, related_name="+")}

    def store(self, model: Any) -> None:
        columns = self.columns()
        owner = models.ForeignKey(model, models.CASCADE, related_name="+")
        name = model.__name__ + self.name.title().replace("_", "")
        table = type(name, (Row,), {"__module__": model.__module__, "owner": owner, **columns})
        self.rows = Rows(table, "owner_id", tuple(column.attname for column in columns.values()))

    @property
    def details_name(self) -> str:
        """Gives the name of the list in a reply that says more about each item."""
        return f"{self.name.removesuffix('s')}_details"

    @property
    def table(self) -> Any:
        return self.rows.model._default_manager

    def load(self, owner_ids: Collection[int]) -> dict[int, list[Any]]:
        table = self.table.order_by("position").values_list("owner_id", *self.rows.columns)
        rows = [row for batch in batches(owner_ids) for row in table.filter(owner_id__in=batch)]
        targets = self.to.objects.in_bulk({row[1] for row in rows})
        found = defaultdict(list)
        for owner_id, target_id, *rest in rows:
            found[owner_id].append(self.loaded(targets[target_id], *rest))
        return found

    def loaded(self, target: Any, *rest: Any) -> Any:
        return target

    def owners(self, target_ids: Collection[int]) -> "models.QuerySet[Any, int]":
        table = self.table.filter(target_id__in=target_ids, owner__status="active")
        return table.order_by("owner_id").values_list("owner_id", flat=True).distinct()

    def in_reply(self, items: Any) -> dict[str, Any]:
        details = [{"url": each.url, "name": str(each)} for each in items]
        return {self.name: [each["url"] for each in details], self.details_name: details}

    def shown(self, item: Any) -> Shown:
        entity = self.to.objects.get(pk=item) if isinstance(item, int) else item
        return Shown(str(entity), entity.get_absolute_url())

    def node(self, item: Any) -> NamedNode:
        return NamedNode(item.url)
