"""A book's page, with the Works that every trusted WE system has for it."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from mi_hub_stub.descriptions.models import Description
from mi_hub_stub.descriptions.pages.reading import book_context
from mi_hub_stub.descriptions.services import library_profile
from mi_hub_stub.gathering.pages.trust import is_trusted
from mi_hub_stub.gathering.services import clusters
from mi_hub_stub.language import page_language
from shared.services.links.asking import Answer, ask_all
from shared.services.links.models import Link
from shared.services.links.peers import PeerWorks, find_works

SHOWN_AT_ONCE = 10


@dataclass
class PeerAnswer:
    """A linked WE system, with its answer about the book."""

    link: Link
    answer: Answer[PeerWorks] | None  # none if the reader does not trust it, since it is then not asked


def _gathered(request: HttpRequest, url: str) -> dict[str, Any]:
    links = list(Link.objects.filter(kind=Link.PEER))
    trusted = [link for link in links if is_trusted(request, link)]
    answers = {
        answer.link: answer
        for answer in ask_all(trusted, lambda link: find_works(link, "manifestation_url", url))
    }
    lists = {link: answer.value for link, answer in answers.items() if answer.value}
    joined = clusters(((link, work) for link, found in lists.items() for work in found.works), links)
    return {
        "sources": [PeerAnswer(link, answers.get(link)) for link in links],
        "asked": trusted,
        "silent": [link for link, answer in answers.items() if answer.error],
        "cut_short": [link for link, found in lists.items() if found.count > len(found.works)],
        "cluster_count": len(joined),
        "clusters": joined[:SHOWN_AT_ONCE],
        "more_clusters": joined[SHOWN_AT_ONCE:],
    }


def book_page(request: HttpRequest, ncid: str) -> HttpResponse:
    book = Description.find(ncid=ncid)
    profile = library_profile.chosen() if request.user.is_authenticated else None
    violations = [
        one.say(page_language(), with_key=False) for one in library_profile.violations_of(book, profile)
    ]
    context = book_context(book) | _gathered(request, book.url) | {"violations": violations}
    return render(request, "descriptions/book.html", context)
