import time
from collections import Counter
from collections.abc import Iterator

from shared.base.outbound import PAGE_DEADLINE, origin
from shared.base.text import as_caption
from shared.biblio.urls.canonical import canonical_or_empty
from shared.services.links.models import Link
from shared.services.rdf.engine import linked_engine
from shared.services.rdf.related_books import Walk
from we_system.catalogue.models import ThemaLink, ThemaNeighbour, Work
from we_system.catalogue.queries import subjects
from we_system.catalogue.queries.loading import SubjectView, WorkView, load_works
from we_system.federation.queries.related import sql
from we_system.federation.queries.related.paths import BOOKS_PER_KIND, Related, Step, step, work_step

THEMATA = 12

Paths = dict[str, tuple[str, list[Step]]]  # by Thema URL: the kind, and the steps to it


def _name(subject: SubjectView) -> str:
    return f"{subject.term} {as_caption(subject.label)}".strip()


def _mapped_pairs(subjects: list[SubjectView]) -> list[tuple[str, str]]:
    """Gives the URL of each subject with that of a Thema which is mapped to it, in either direction."""
    if not subjects:
        return []
    mappings = ThemaNeighbour.objects.filter(kind=ThemaNeighbour.MAPPED)
    outward = mappings.filter(thema__in=[each.thema_id for each in subjects])
    inward = mappings.filter(url__in=[each.url for each in subjects])
    return [
        *outward.values_list("thema__remote_url", "url")[: 4 * THEMATA],
        *inward.values_list("url", "thema__remote_url")[: 4 * THEMATA],
    ]


def subject_paths(works: list[WorkView]) -> Paths:
    """The book's own Themata, those mapped to them, and those that Works on them have in another scheme."""
    paths: Paths = {}
    own = list({each.url: (work, each) for work in reversed(works) for each in work.subjects}.values())[
        :THEMATA
    ]
    for work, subject in own:
        paths[subject.url] = (
            "same-subject",
            [work_step(work), step("subject", subject.url, _name(subject))],
        )
    pairs = _mapped_pairs([subject for _work, subject in own])
    mapped = ThemaLink.objects.filter(remote_url__in=[url for _own, url in pairs]) if pairs else ()
    names = {each.remote_url: each for each in mapped}
    for own_url, url in sorted(pairs, key=lambda pair: pair[1] not in names)[:THEMATA]:
        paths.setdefault(
            url, ("mapped-subject", [*paths[own_url][1], step("mapped_to", url, names.get(url, url))])
        )
    for _work, subject in own:
        for bridge in load_works(sql.works_on(subject.url)):
            for other in bridge.subjects:
                if other.scheme != subject.scheme and len(paths) < 3 * THEMATA:
                    steps = [
                        work_step(bridge),
                        step("subject", other.url, _name(other)),
                    ]
                    paths.setdefault(other.url, ("linked-subject", [*paths[subject.url][1], *steps]))
    return paths


def ours(paths: Paths) -> Iterator[Related]:
    counts: Counter[str] = Counter()
    ids = (
        dict(ThemaLink.objects.filter(remote_url__in=paths).values_list("remote_url", "pk")) if paths else {}
    )
    for thema_url, (kind, via) in paths.items():
        # Twice what is shown, since some will already have been reached by a shorter path.
        if counts[kind] >= 2 * BOOKS_PER_KIND:
            continue
        says_little = thema_url in ids and subjects.weight(ids[thema_url]) < 1
        for pk, title, url, book_title in sql.books_on(thema_url):
            counts[kind] += 1
            yield Related(
                url,
                book_title or title,
                kind,
                [*via, step("work", Work.url_of(pk), title)],
                says_little=says_little,
            )


def at_peers(paths: Paths) -> Iterator[Related]:
    engine, peers = linked_engine(), [link.url for link in Link.of_kind(Link.PEER)]
    if not (engine and peers):
        return
    for book in Walk(engine, time.monotonic() + PAGE_DEADLINE).books_on(paths, peers):
        if origin(book.work) and (url := canonical_or_empty(book.url)):
            kind, via = paths[book.thema]
            yield Related(url, book.title, kind, [*via, step("work", book.work, book.title)])
