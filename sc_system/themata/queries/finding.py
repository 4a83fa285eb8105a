"""Search and type-ahead: notations that begin with the query, then labels and readings."""

from collections.abc import Collection, Sequence

from django.db.models import F

from sc_system.themata.models import (
    Entry,
    Nomen,
    Scheme,
    Thema,
    filing,
    notations,
    register_names,
)
from sc_system.themata.queries import addresses
from shared.base import text
from shared.base.database import batches
from shared.services.search.hits import Hits, search

# When a query is both a notation and a word, this many of the word's hits follow the notations.
MAX_HITS_AFTER_NOTATIONS = 1000
MAX_NOTATIONS = 1000


def _notations_beginning(query: str, scheme: Scheme | None) -> list[int]:
    key = notations.key(query)
    found = Thema.objects.active().filter(notation_key__gte=key, notation_key__lt=f"{key}g")
    if scheme:
        # As a sum, or the database would choose the scheme's index and read the whole scheme.
        found = found.alias(owner=F("scheme_id") + 0).filter(owner=scheme.pk)
    return list(found.order_by("notation_key").values_list("pk", flat=True)[:MAX_NOTATIONS])


def find(query: str, scheme: Scheme | None = None) -> Sequence[int] | Hits:
    """Gives the matching ids, best first."""
    query = query.strip()
    hits = search(Thema, query, [[f"scheme:{scheme.pk}"]] if scheme else [], typing=True)
    if not query:
        return hits
    if "://" in query and (named := addresses.ids_by_url([query])):
        return list(named.values())
    if by_notation := _notations_beginning(query, scheme):
        return list(dict.fromkeys([*by_notation, *hits[:MAX_HITS_AFTER_NOTATIONS]]))
    if len(hits):
        return hits
    # A built number, perhaps with its caption after it.
    return [thema.pk for thema in addresses.nearest_class(query.split()[0], scheme)]


def labelled(labels: Collection[str], scheme_ids: Sequence[int]) -> list[Nomen]:
    """The labels of Themata in force that are one of these, but for case, width, spaces and punctuation."""
    names = [register_names.name(register_names.LABELS, pk) for pk in scheme_ids]
    wanted, found = set(map(text.key, labels)), []
    for keys in batches({filing.key(each) for each in wanted if each}, 400):
        found += nomens_at(
            list(Entry.objects.filter(register__in=names, key__in=keys).values_list("thema", "position"))
        )
    # A key is cut short.
    return [nomen for nomen in found if text.key(nomen.text) in wanted]


def nomens_at(entries: Sequence[tuple[int, int]]) -> list[Nomen]:
    """Loads the Nomens in the order of the entries."""
    found = {
        (nomen.thema_id, nomen.position): nomen
        for ids in batches({pk for pk, _position in entries})
        for nomen in Nomen.objects.filter(thema__in=ids).order_by()
    }
    return [found[entry] for entry in entries if entry in found]
