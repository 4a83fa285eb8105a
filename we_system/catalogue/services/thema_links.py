"""Linking many Themata at once, as an import does. One at a time, each would take a change of its own."""

from collections.abc import Collection
from dataclasses import fields
from typing import Any

from shared.base.database import insert_rows
from shared.base.transactions import write_transaction
from shared.services.links.sc_client import Thema
from we_system.catalogue.models import ThemaLink, ThemaNeighbour
from we_system.catalogue.services import themata

_KEPT = {each.name for each in fields(Thema)} & {each.name for each in ThemaLink._meta.concrete_fields}


def _columns(thema: Thema) -> dict[str, Any]:
    return {name: getattr(thema, name) for name in _KEPT} | ThemaLink.after_answer()


def link_to_all(found: Collection[Thema]) -> dict[str, int]:
    """Gives the id of the link to each Thema by its URL."""
    with write_transaction():
        known = ThemaLink.objects.filter(remote_url__in=[thema.url for thema in found])
        links = {link.remote_url: link for link in known}
        for thema in found:
            if (link := links.get(thema.url)) and link.differs_from(_columns(thema)):
                themata.remember(link, thema)
        new = [thema for thema in found if thema.url not in links]
        made = ThemaLink.objects.bulk_create(
            ThemaLink(remote_url=thema.url, host=ThemaLink.host_of(thema.url), **_columns(thema))
            for thema in new
        )
        neighbours = [
            (link.pk, kind, url)
            for link, thema in zip(made, new, strict=True)
            for kind, urls in (
                (ThemaNeighbour.ANCESTOR, thema.ancestors),
                (ThemaNeighbour.MAPPED, thema.mapped),
            )
            for url in urls
        ]
        insert_rows(ThemaNeighbour, ("thema_id", "kind", "url"), neighbours)
    return {link.remote_url: link.pk for link in (*links.values(), *made)}
