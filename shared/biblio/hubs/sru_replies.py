"""The envelope of an SRU reply, and the quoting of its query language."""

import re
from collections.abc import Callable
from typing import Any

from shared.base import safe_xml
from shared.base.errors import InputError
from shared.biblio.hubs.hub import SearchPage
from shared.biblio.readers import markup
from shared.biblio.readers.markup import Element
from shared.biblio.records.record import Record

# NDL Search reports an empty result as a system error with this message.
_NO_SUCH_RECORD = "record does not exist"
_PAST_THE_LAST_RECORD = "info:srw/diagnostic/1/61"


def cql_term(words: str) -> str:
    """The words as one quoted term, in which nothing is an operator or a wildcard."""
    return '"' + re.sub(r'(["\\*?^])', r"\\\1", words) + '"'


def read_sru(root: Any, record_of: Callable[[Element], Record | None]) -> SearchPage | None:
    """Reads an SRU reply. It gives None for anything else, or if `record_of` does not know the records' schema."""
    if not isinstance(root, Element) or markup.name_of(root) != "searchRetrieveResponse":
        return None
    payloads = [_payload(data) for data in markup.children(root, "records/record/recordData")]
    payloads = [payload for payload in payloads if markup.name_of(payload) != "diagnostic"]
    records = [record for payload in payloads if (record := record_of(payload))]
    if payloads and not records:
        return None
    for diagnostic in () if records else markup.children(root, "diagnostics/diagnostic"):
        message = markup.first(diagnostic, "message", "details", "uri")
        if message.lower() != _NO_SUCH_RECORD and markup.first(diagnostic, "uri") != _PAST_THE_LAST_RECORD:
            raise InputError(f"the hub reported an error: {message}")
    return SearchPage(markup.number(root, "numberOfRecords") or len(records), records)


def _payload(data: Element) -> Element:
    """A record is packed either as XML or as a string of escaped XML."""
    return data[0] if len(data) else safe_xml.parse((data.text or "").encode(), "utf-8")
