"""What a Record has no field for, such as dimensions and price."""

from collections.abc import Callable
from functools import partial
from typing import Any

from mi_hub_stub.profiles import nodes
from mi_hub_stub.profiles.nodes import Node
from mi_hub_stub.profiles.sources.marc_details import marc_details
from mi_hub_stub.profiles.sources.table_details import AREA_OF, table_details
from shared.biblio.readers import markup
from shared.biblio.readers.marc_fields import Fields
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.records.record import Record
from shared.biblio.tables.catalogue_table import TableRow
from shared.biblio.urls.canonical import canonical_or_empty


class Details:
    """Listens to a reader, and gives the details of the record that it has just read."""

    def __init__(self, reading: ReadOptions) -> None:
        self._reading = reading
        self._heard: tuple[Record | None, object] = None, None
        self._whole: object = None  # the table's layout or the reply, for which `_learnt` was worked out
        self._learnt: Any = None

    def hear(self, record: Record, source: object) -> None:
        self._heard = record, source

    def of(self, record: Record) -> Node:
        source = self._heard[1] if self._heard[0] is record else None
        if isinstance(source, Fields):
            return {} if source.tagged("200") else marc_details(source)
        if isinstance(source, TableRow):
            return self._once(source.layout, partial(table_details, reading=self._reading))(source.cells)
        if isinstance(source, markup.Element):
            return self._once(source, _reply_details).get(record.url, {})
        return {}

    def _once(self, whole: Any, learn: Callable[[Any], Any]) -> Any:
        if whole is not self._whole:
            self._whole, self._learnt = whole, learn(whole)
        return self._learnt


def _reply_details(document: markup.Element) -> dict[str, Node]:
    found: dict[str, Node] = {}
    for element in document.iter("{*}size", "{*}price"):
        owner = element.getparent()
        assert owner is not None
        url = canonical_or_empty(markup.attribute(owner, "about") or markup.first(owner, "link"))
        slot = "dimensions" if markup.name_of(element) == "size" else nodes.PRICE
        found.setdefault(url, {})[AREA_OF[slot]] = [{slot: [markup.text_of(element)]}]
    return found
