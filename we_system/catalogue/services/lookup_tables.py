"""Keeps the look-up tables of Agents and Manifestations in line with their entities."""

from collections.abc import Iterable, Mapping

from django.utils.translation import gettext as _

from shared.base.database import batches, insert_rows, select
from shared.base.errors import Conflict
from shared.biblio.urls.canonical import canonical_or_empty, url_key
from shared.changes.models import Entity
from shared.changes.types import State
from we_system.catalogue.models import AgentKey, Cached, Isbn, Manifestation, ManifestationKey


def write_agent_keys(states: Mapping[int, State]) -> None:
    for batch in batches(states):
        AgentKey.objects.filter(agent_id__in=batch).delete()
    keys = {
        (pk, key)
        for pk, state in states.items()
        if state["status"] == Entity.ACTIVE
        for key in (
            *map(AgentKey.of_name, [state["name"], *state["variant_names"]]),
            *map(AgentKey.of_uri, state["authority_uris"]),
        )
    }
    insert_rows(AgentKey, ("agent_id", "key"), sorted(keys))


def holders_of(keys: Iterable[str]) -> dict[str, tuple[int, str]]:
    """The id and status of the Manifestation at each of these URL keys, where there is one."""
    sql = """SELECT k.key, m.id, m.status FROM catalogue_manifestationkey k
        JOIN catalogue_manifestation m ON m.id = k.manifestation_id WHERE k.key IN ({})"""
    return {key: (pk, status) for key, pk, status in select(sql, keys)}


def write_manifestation_keys(ids: list[int]) -> None:
    """A deleted link keeps its keys, so that linking the same book again brings back the same URL."""
    columns = "pk", "remote_url", "other_urls", "moved_to", "description", "host"
    for batch in batches(ids):
        ManifestationKey.objects.filter(manifestation_id__in=batch).delete()
        Isbn.objects.filter(manifestation_id__in=batch).delete()
    for batch in batches(ids):
        stated: dict[str, int] = {}
        heard: dict[str, int] = {}
        isbns = []
        links = Manifestation.objects.filter(pk__in=batch).exclude(status=Entity.MERGED)
        for pk, url, other_urls, moved_to, description, host in links.values_list(*columns):
            stated |= dict.fromkeys(map(url_key, [url, *other_urls]), pk)
            aliases = map(
                canonical_or_empty, [moved_to, description.get("url", ""), *description.get("other_urls", [])]
            )
            heard |= {alias.partition("://")[2]: pk for alias in aliases if alias}
            isbns += [(pk, isbn) for isbn in description.get("isbns", []) if len(isbn) == 13]
            if host != Cached.host_of(url):
                Manifestation.objects.filter(pk=pk).update(host=Cached.host_of(url))
        _claim(stated, heard)
        insert_rows(Isbn, ("manifestation_id", "isbn"), isbns)


def _claim(stated: dict[str, int], heard: dict[str, int]) -> None:
    """A URL that a cataloguer gave wins over one that a hub merely mentioned."""
    keys = heard | stated
    sql = "SELECT key, manifestation_id FROM catalogue_manifestationkey WHERE key IN ({})"
    for key, holder_id in select(sql, list(keys)):
        if key not in stated:
            del keys[key]
            continue
        holder = Manifestation.objects.get(pk=holder_id)
        if holder.status == Entity.ACTIVE and key in map(url_key, [holder.remote_url, *holder.other_urls]):
            raise Conflict(_("%(url)s already belongs to “%(title)s”.") % {"url": key, "title": holder})
        ManifestationKey.objects.filter(key=key).delete()
    insert_rows(ManifestationKey, ("key", "manifestation_id"), list(keys.items()))
