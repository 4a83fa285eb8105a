"""The Themata for a book's class numbers, at the linked SC systems."""

from collections.abc import Sequence

from mi_hub_stub.descriptions.models.heading_lines import is_class_number
from shared.base import outbound
from shared.biblio.records.record import Subject
from shared.services.links import sc_client
from shared.services.links.asking import Answer, ask_all
from shared.services.links.models import Link

MOST_NUMBERS = 3
DEADLINE = outbound.PAGE_DEADLINE / 2  # the rest is for the SPARQL engine


def themata_for(subjects: Sequence[Subject]) -> list[Answer[list[str]]]:
    numbers = [subject for subject in subjects if is_class_number(subject)][:MOST_NUMBERS]
    if not numbers:
        return []
    links = Link.objects.filter(kind=Link.SC)
    return ask_all(links, lambda link: [url for number in numbers for url in _ask(link, number)], DEADLINE)


def _ask(link: Link, number: Subject) -> list[str]:
    scheme = "ndc9" if number.scheme == "ndc" else number.scheme
    params = {"scheme": scheme, "notation": number.term}
    return [thema.url for thema in sc_client.search(link, params, DEADLINE)[:1]]
