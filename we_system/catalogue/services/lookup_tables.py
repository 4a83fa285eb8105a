"""Keeps the look-up tables in line with their entities."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from shared.base.database import batches, insert_rows
from shared.base.errors import Conflict
from shared.biblio.urls.canonical import canonical_or_empty, url_key
from shared.changes.models import Entity
from shared.changes.types import State
from we_system.catalogue.models import Cached, Isbn, Manifestation, ManifestationKey, SeriesStatement
from we_system.catalogue.models.naming import AUTHORITY_URIS, Key, Named
from we_system.catalogue.models.works import SERIES_CORRECTIONS
from we_system.catalogue.queries.sql import column, holders_of


def write_keys(model: Any, states: Mapping[int, State]) -> None:
    """A Work is found by its title through the search index, so it has keys for its authority URIs alone."""
    relation = model._meta.get_field("keys")
    table, owner = relation.related_model, relation.field.attname
    for batch in batches(column(table, "id", by=owner, among=states)):
        table.objects.filter(pk__in=batch).delete()
    keys = set()
    for pk, state in states.items():
        if state["status"] == Entity.ACTIVE:
            keys |= {(pk, Key.of_uri(uri)) for uri in state[AUTHORITY_URIS]}
            if issubclass(model, Named):
                keys |= {(pk, Key.of_name(name["text"])) for name in model.declared.names(state)}
    insert_rows(table, (owner, "key"), sorted(keys))


def write_series_corrections(states: Mapping[int, State]) -> None:
    for batch in batches(column(SeriesStatement, "id", by="work_id", among=states)):
        SeriesStatement.objects.filter(pk__in=batch).delete()
    rows = [
        (pk, *row)
        for pk, state in states.items()
        if state["status"] == Entity.ACTIVE
        for row in SeriesStatement.rows(state[SERIES_CORRECTIONS], {})
    ]
    insert_rows(SeriesStatement, ("work_id", *SeriesStatement.COLUMNS), rows)


def write_manifestation_keys(ids: list[int]) -> None:
    """A deleted link keeps its keys, so that linking the same book again brings back the same URL."""
    columns = "pk", "remote_url", "other_urls", "moved_to", "description", "host"
    for batch in batches(ids):
        ManifestationKey.objects.filter(manifestation_id__in=batch).delete()
        Isbn.objects.filter(manifestation_id__in=batch).delete()
        SeriesStatement.objects.filter(manifestation_id__in=batch).delete()
    for batch in batches(ids):
        stated: dict[str, int] = {}
        heard: dict[str, int] = {}
        isbns, in_series = [], []
        links = Manifestation.objects.filter(pk__in=batch).exclude(status=Entity.MERGED)
        for pk, url, other_urls, moved_to, description, host in links.values_list(*columns):
            stated |= dict.fromkeys(map(url_key, [url, *other_urls]), pk)
            aliases = map(
                canonical_or_empty, [moved_to, description.get("url", ""), *description.get("other_urls", [])]
            )
            heard |= {alias.partition("://")[2]: pk for alias in aliases if alias}
            isbns += [(pk, isbn) for isbn in description.get("isbns", []) if len(isbn) == 13]
            in_series += [
                (pk, *row) for row in SeriesStatement.rows(description.get("series", ()), description)
            ]
            if host != Cached.host_of(url):
                Manifestation.objects.filter(pk=pk).update(host=Cached.host_of(url))
        _claim(stated, heard)
        insert_rows(Isbn, ("manifestation_id", "isbn"), isbns)
        insert_rows(SeriesStatement, ("manifestation_id", *SeriesStatement.COLUMNS), in_series)


def _claim(stated: dict[str, int], heard: dict[str, int]) -> None:
    """A URL that a cataloguer gave wins over one that a hub merely mentioned."""
    keys = heard | stated
    for key, (holder_id, _status) in holders_of(list(keys)).items():
        if key not in stated:
            del keys[key]
            continue
        holder = Manifestation.objects.get(pk=holder_id)
        if holder.status == Entity.ACTIVE and key in map(url_key, [holder.remote_url, *holder.other_urls]):
            raise Conflict(_("%(url)s already belongs to “%(title)s”.") % {"url": key, "title": holder})
        ManifestationKey.objects.filter(key=key).delete()
    insert_rows(ManifestationKey, ("key", "manifestation_id"), list(keys.items()))
