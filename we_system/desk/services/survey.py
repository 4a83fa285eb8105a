"""All that the desk shows about one book, gathered from the hub, the peers and the SC systems under one deadline."""

from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial

from shared.base.outbound import ParallelCalls
from shared.biblio.records.record import Record
from shared.services.links import sc_client
from shared.services.links.asking import Answer, answer_from
from shared.services.links.hubs import linked_hubs
from shared.services.links.models import Link
from shared.services.links.peers import PeerWorks, find_works
from shared.services.search.solr import SearchUnavailable
from we_system.catalogue.models import Manifestation
from we_system.catalogue.pages.summaries import WorkSummary, summaries
from we_system.catalogue.queries.loading import work_ids_in
from we_system.catalogue.services import descriptions
from we_system.catalogue.services.descriptions import Book
from we_system.matching.services.suggestions import Suggestion, suggest

MAX_CLASS_NUMBERS = 6
MAX_ISBNS = 2


@dataclass
class Survey:
    """What the desk has found out about one book."""

    book: Book
    link: Manifestation | None
    ours: list[WorkSummary]
    suggestions: list[Suggestion]
    peers: list[Answer[PeerWorks]]
    themata: list[sc_client.Thema]  # for the hub's class numbers
    problems: list[str]


def _class_numbers(record: Record | None) -> list[tuple[str, str]]:
    subjects = record.subjects if record else []
    numbers = [
        (each.scheme, each.term) for each in subjects if each.scheme and any(map(str.isdigit, each.term))
    ]
    return list(dict.fromkeys(numbers))[:MAX_CLASS_NUMBERS]


def survey(url: str) -> Survey:
    parallel = ParallelCalls()
    url = descriptions.checked_url(url, linked_hubs())
    peers = list(Link.objects.filter(kind=Link.PEER))

    def ask_peers(book_url: str) -> dict[Link, Future[PeerWorks]]:
        return {
            peer: parallel.start(partial(find_works, peer, "manifestation_url", book_url)) for peer in peers
        }

    asked = [ask_peers(url)]
    (book,) = descriptions.look_up([url], parallel.remaining, even_if_known=True)
    # A peer may know the book only by its URL at another hub.
    asked += [ask_peers(other) for other in book.urls[:3] if other != url]
    link = descriptions.known_link(book.urls)
    book.record = book.record or (link.record if link else None)
    isbns = book.record.isbns[:MAX_ISBNS] if book.record else []
    asked += [{peer: parallel.start(partial(_with_isbn, peer, isbn)) for peer in peers} for isbn in isbns]
    classes = [
        (sc, parallel.start(partial(sc_client.search, sc, {"scheme": scheme, "notation": notation})))
        for scheme, notation in _class_numbers(book.record)
        for sc in Link.objects.filter(kind=Link.SC)
    ]
    ours = summaries(work_ids_in(link.pk)) if link else []
    problems = []
    try:
        suggestions = suggest(book.record, deadline=parallel.remaining) if book.record else []
    except SearchUnavailable as error:
        suggestions, problems = [], [str(error)]
    peer_answers = [
        _best([answer_from(peer, parallel.result(each[peer])) for each in asked]) for peer in peers
    ]
    class_answers = [answer_from(sc, parallel.result(call)) for sc, call in classes]
    problems += dict.fromkeys(f"{answer.link}: {answer.error}" for answer in class_answers if answer.error)
    shown = {work.url for answer in peer_answers if answer.value for work in answer.value.works}
    here = {summary.work.id for summary in ours}
    return Survey(
        book,
        link,
        ours,
        [each for each in suggestions if each.work_id not in here and each.url not in shown],
        peer_answers,
        [thema for answer in class_answers for thema in answer.value or []],
        problems,
    )


def _with_isbn(peer: Link, isbn: str) -> PeerWorks:
    """A search also finds a whole by the ISBN of its volume, and that is in no book itself."""
    found = find_works(peer, "query", isbn, also={"exact": "1", "volumes": "1"})
    works = [each for each in found.works if each.manifestation_urls != []]
    return PeerWorks(len(works), works)


def _best(answers: list[Answer[PeerWorks]]) -> Answer[PeerWorks]:
    """Gives the first answer that has a Work, so a URL goes before an ISBN. No Work is said only if all say so."""
    return min(
        answers, key=lambda answer: (not (answer.value and answer.value.works), answer.value is not None)
    )
