"""What a Record has no field for, such as dimensions and price, read from the same file beside it."""

from pathlib import Path

from mi_hub_stub.profiles import nodes
from mi_hub_stub.profiles.nodes import Node
from mi_hub_stub.profiles.sources.marc_details import marc_details
from mi_hub_stub.profiles.sources.table_details import AREA_OF, table_details
from shared.biblio.files.formats import REPLY, format_of, is_table
from shared.biblio.readers import markup
from shared.biblio.readers.replies import parse_reply
from shared.biblio.records.decoding import codec_name
from shared.biblio.records.reading import Reading
from shared.biblio.records.record import Record
from shared.biblio.urls.canonical import canonical_or_empty


class Details:
    """Ask for a file's records in order."""

    def __init__(self, path: Path, reading: Reading) -> None:
        self.path, encoding = path, codec_name(reading.encoding)
        self._by_url = _reply_details(path, encoding) if format_of(path) is REPLY else None
        self._in_order = table_details(path, reading) if is_table(path) else marc_details(path, encoding)

    def of(self, record: Record) -> Node:
        if self._by_url is not None:
            return self._by_url.get(record.url, {})
        return next((details for place, details in self._in_order if place == record.place), {})


def _reply_details(path: Path, encoding: str | None) -> dict[str, Node]:
    document = parse_reply(path.read_bytes(), encoding)
    found: dict[str, Node] = {}
    for element in document.iter("{*}size", "{*}price") if isinstance(document, markup.Element) else ():
        owner = element.getparent()
        assert owner is not None
        url = canonical_or_empty(markup.attribute(owner, "about") or markup.first(owner, "link"))
        slot = "dimensions" if markup.name_of(element) == "size" else nodes.PRICE
        found.setdefault(url, {})[AREA_OF[slot]] = [{slot: [markup.text_of(element)]}]
    return found
