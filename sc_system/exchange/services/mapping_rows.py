"""Puts the mappings of an SSSOM file on their Themata. A mapping that is here already stays as it is."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from django.utils.translation import gettext as _

from sc_system.exchange.services.writing import Writer
from sc_system.mappings.services.sssom import MappingRow
from sc_system.themata import models
from sc_system.themata.models import thema_items
from sc_system.themata.queries import representation, sql
from sc_system.themata.services import checks
from shared.base.database import batches
from shared.base.errors import InputError

MAX_WARNINGS = 20


def store(writer: Writer, given: Sequence[MappingRow], warn: Callable[[str], None]) -> int:
    """Returns how many were added."""
    here = writer.ids_by_url({url for row in given for url in (row.subject, row.mapping["url"])})
    wanted, strangers = defaultdict(list), []
    for row in given:
        owner, mapping = row.subject, row.mapping
        if owner not in here:
            inverse = {"type": thema_items.inverse(mapping["type"]), "url": owner, "label": row.subject_label}
            owner, mapping = mapping["url"], mapping | inverse
        if owner not in here:
            strangers.append(_("%(place)s: neither side is a Thema of this system.") % {"place": row.place})
        elif row.is_denied:
            writer.reject(here[owner], checks.iri(mapping["url"], "url"))
        elif here[owner] != here.get(mapping["url"]):
            wanted[here[owner]].append(mapping)
    if strangers and len(strangers) == len(given):
        raise InputError(strangers[0])
    for message in strangers[:MAX_WARNINGS]:
        warn(message)
    if len(strangers) > MAX_WARNINGS:
        warn(_("The same goes for %(number)d more rows.") % {"number": len(strangers) - MAX_WARNINGS})
    return sum(_add(writer, {pk: wanted[pk] for pk in batch}) for batch in batches(wanted))


def _add(writer: Writer, wanted: dict[int, list[thema_items.Item]]) -> int:
    stored, shown = (
        sql.items(models.Mapping, thema_items.BLANK_MAPPING, wanted),
        representation.mappings(list(wanted)),
    )
    new = {}
    for pk, mappings in wanted.items():
        known = set(map(thema_items.mapping_key, shown[pk]))
        new[pk] = list(
            {key: each for each in mappings if (key := thema_items.mapping_key(each)) not in known}.values()
        )
    writer.update_themata({pk: {"mappings": stored[pk] + new[pk]} for pk in new})
    return sum(map(len, new.values()))
