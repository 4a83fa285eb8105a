"""What says that one of our Works and one of a peer's are the same: a book, their volumes, or the matcher."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress

from shared.base.database import batches, values_among
from shared.base.errors import HikobaeError
from shared.biblio.grouping.evidence import DOUBTFUL, SAME, Match
from shared.biblio.grouping.grouper import Grouper
from shared.biblio.grouping.same_book import same_title_and_volume
from shared.biblio.records.record import Record
from shared.biblio.urls.canonical import url_key
from shared.changes.models import Entity
from we_system.catalogue.models import Isbn, PeerBook, Work, WorkRelation
from we_system.catalogue.models.relation_types import HAS_PART
from we_system.catalogue.queries import sql
from we_system.catalogue.services import values
from we_system.federation.queries.their_works import TheirWork
from we_system.matching.queries.peer_links import Pair
from we_system.matching.queries.work_profiles import profiles_of, work_profiles
from we_system.matching.services import reasons

Evidence = dict[Pair, Match]
Theirs = Mapping[str, TheirWork]


def by_books(theirs: Theirs) -> Evidence:
    """Pairs the Works that are in one book, which is known by a URL, or by an ISBN under the same title."""
    found: Evidence = {}
    for urls in batches(theirs):
        shared = list(_shared_books({url: theirs[url] for url in urls}))
        contents = sql.contents({pk for _url, _book, pk, _reason in shared})
        titles = sql.titles({work for each in contents.values() for _text, work in each})
        for url, book, pk, reason in shared:
            works, facts = {work for _text, work in contents[pk]}, theirs[url].facts
            is_all_of_it = len(works) == 1 and book.has_one_work
            for work in works:
                # One library may have recorded a collection, and the other only a story in it.
                is_plain = is_all_of_it and len(book.record.contents) < 2
                if is_plain or _has_title(titles[work], [facts.title, *facts.other_titles]):
                    found[work, url] = Match(1.0, (reason,))
                elif is_all_of_it:
                    found.setdefault((work, url), Match(DOUBTFUL, (reason, reasons.IN_A_COLLECTION)))
    return found


def _shared_books(theirs: Theirs) -> Iterator[tuple[str, PeerBook, int, str]]:
    """Yields each of their books that we have too, with their Work's URL, our Manifestation's id and the reason."""
    books = [(url, book, list(map(url_key, book.urls))) for url in theirs for book in theirs[url].books]
    holders = sql.holders_of({key for _url, _book, keys in books for key in keys})
    isbns, with_isbn = {isbn for _url, book, _keys in books for isbn in book.record.isbns}, defaultdict(set)
    for isbn, pk in values_among(Isbn.objects.all(), "isbn", isbns, "isbn", "manifestation_id"):
        with_isbn[isbn].add(pk)
    ours = sql.described_books({pk for each in with_isbn.values() for pk in each})
    for url, book, keys in books:
        for pk in {pk for isbn in book.record.isbns for pk in with_isbn[isbn]} & ours.keys():
            if same_title_and_volume(Record.from_stored(ours[pk].description), book.record):
                yield url, book, pk, reasons.SAME_ISBN
        for pk, status in {holders[key] for key in keys if key in holders}:
            if status == Entity.ACTIVE:
                yield url, book, pk, reasons.SAME_BOOK_URL


def _has_title(title: str, among: Iterable[str]) -> bool:
    return any(same_title_and_volume(Record(title), Record(each)) for each in among if each)


def by_their_links(theirs: Theirs) -> Evidence:
    """Pairs the Works that the peer itself has marked as the same."""
    found = {}
    for url, work in theirs.items():
        for ours in filter(values.is_ours, work.same_as):
            with suppress(HikobaeError):
                found[values.our(Work, ours, "").pk, url] = Match(SAME, (reasons.LINKED_BY_THE_PEER,))
    return found


def by_volumes(theirs: Theirs, paired: Collection[Pair]) -> Evidence:
    """Pairs the wholes that have one title, and a volume in common."""
    wholes_of, ours_of = defaultdict[str, list[str]](list), defaultdict[int, list[str]](list)
    for url, work in theirs.items():
        for part in work.parts:
            wholes_of[part].append(url)
    for pk, url in paired:
        ours_of[pk] += wholes_of.get(url, ())
    holding = WorkRelation.objects.filter(type=HAS_PART, work__status=Work.ACTIVE)
    volumes = [pk for pk in ours_of if ours_of[pk]]
    return {
        (whole, url): Match(1.0, (reasons.SAME_VOLUMES,))
        for whole, title, pk in values_among(
            holding, "target_id", volumes, "work_id", "work__title", "target_id"
        )
        for url in ours_of[pk]
        if _has_title(title, [theirs[url].facts.title])
    }


def by_the_matcher(theirs: Theirs, our_ids: Collection[int], part_titles: Mapping[str, str]) -> Evidence:
    """Compares them as an import of the peer's books would."""
    if not (theirs and our_ids):
        return {}
    grouper, ours, their_urls = Grouper(), dict[int, int](), dict[int, str]()
    for ids in batches(our_ids):
        ours |= {grouper.add_existing(profile, pk): pk for pk, profile in work_profiles(ids)}
    for url, work in theirs.items():
        facts = work.facts._replace(
            part_titles=[part_titles[each] for each in work.parts if each in part_titles]
        )
        first, *others = nodes = list(map(grouper.add_profile, profiles_of(facts)))
        their_urls |= dict.fromkeys(nodes, url)
        for node in others:
            grouper.decide(first, node, True)
    doubts, found = grouper.group(), {}
    for one, other, match in doubts:
        for node, their_node in ((one, other), (other, one)):
            if grouper.work_of(node) in ours and their_node in their_urls:
                found[ours[grouper.work_of(node)], their_urls[their_node]] = match._replace(
                    score=min(match.score, SAME - 0.01)
                )
    for node, url in their_urls.items():
        if pk := ours.get(grouper.work_of(node)):
            found[pk, url] = Match(SAME, (reasons.MATCHED,))
    return found
