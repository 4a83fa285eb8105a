"""Asks every trusted WE system for its Works of a book."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest

from mi_hub_stub.gathering.clusters import clusters
from mi_hub_stub.gathering.trust import is_trusted
from shared.services.links.asking import Answer, ask_all
from shared.services.links.models import Link
from shared.services.links.peers import PeerWorks, find_works

SHOWN_AT_ONCE = 10


@dataclass
class Source:
    link: Link
    answer: Answer[PeerWorks] | None  # none if the reader does not trust it, since it is then not asked


def gathered(request: HttpRequest, url: str) -> dict[str, Any]:
    links = list(Link.objects.filter(kind=Link.PEER))
    trusted = [link for link in links if is_trusted(request, link)]
    answers = {
        answer.link: answer
        for answer in ask_all(trusted, lambda link: find_works(link, "manifestation_url", url))
    }
    lists = {link: answer.value for link, answer in answers.items() if answer.value}
    joined = clusters(((link, work) for link, found in lists.items() for work in found.works), links)
    return {
        "sources": [Source(link, answers.get(link)) for link in links],
        "asked": trusted,
        "silent": [link for link, answer in answers.items() if answer.error],
        "cut_short": [link for link, found in lists.items() if found.count > len(found.works)],
        "cluster_count": len(joined),
        "clusters": joined[:SHOWN_AT_ONCE],
        "more_clusters": joined[SHOWN_AT_ONCE:],
    }
