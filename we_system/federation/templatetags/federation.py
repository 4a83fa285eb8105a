from typing import NamedTuple

from django import template

from shared.changes.models import Job
from shared.services.links.models import Link
from we_system.catalogue.models import Cached, RemoteWork, Work, WorkRelation
from we_system.catalogue.models.relation_types import SAME_AS
from we_system.federation.models import PeerCatalogue
from we_system.matching.queries import doubts

register = template.Library()


class PeerStatus(NamedTuple):
    """How our catalogue stands with one peer's."""

    link: Link
    job: Job | None
    shared: int  # Works of ours that are the same as one of its
    doubtful: int


@register.simple_tag
def peer_statuses() -> list[PeerStatus]:
    jobs = {each.link_id: each.job for each in PeerCatalogue.objects.select_related("job")}
    same = WorkRelation.objects.filter(type=SAME_AS, work__status=Work.ACTIVE)
    return [
        PeerStatus(
            link,
            jobs.get(link.pk),
            same.filter(target_url__startswith=f"{link.url}/").count(),
            doubts.with_peers().filter(right__in=RemoteWork.objects.filter(Cached.under(link.url))).count(),
        )
        for link in Link.of_kind(Link.PEER)
    ]
