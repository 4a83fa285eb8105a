"""Where a hub stub serves the book of a record that it was loaded with."""

import hashlib
from urllib.parse import quote

from shared.biblio.hubs.hub import Hub
from shared.biblio.records.record import Record


def stub_url(stub: Hub, record: Record) -> str | None:
    """Gives the record's URL at the stub, or None if its id cannot stand in a URL."""
    url = f"{stub.base}/ncid/{quote(record.manifestation_id or record.id or _made_id(record), safe='')}"
    return url if stub.record_url(url) == url else None


def _made_id(record: Record) -> str:
    names = [credit.name for credit in record.creators]
    facts = [record.full_title, *names, record.edition, record.publisher, record.date, *record.isbns]
    seed = record.url or "\n".join(facts)
    return "HK" + hashlib.blake2b(seed.encode(), digest_size=6).hexdigest().upper()
