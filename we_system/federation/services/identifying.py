"""Gives a book the URL of a public hub's record of it, by which other libraries know it too."""

from collections.abc import Iterable

from django.db.models import Q

from shared.biblio.grouping.same_book import is_same_book
from shared.biblio.hubs.hub import Hub
from shared.biblio.records.record import Record
from shared.biblio.urls.canonical import canonical_or_empty, url_key
from shared.changes.editing import editing
from shared.changes.models import Revision
from shared.services.links.hubs import linked_hubs
from we_system.catalogue.models import Manifestation
from we_system.catalogue.services.descriptions import known_id
from we_system.catalogue.services.entity_types import MANIFESTATION

ACTION = "identify"


def public_hubs() -> list[Hub]:
    return [hub for hub in linked_hubs().values() if not hub.is_stub]


def is_at_a_hub(book: Manifestation, hubs: Iterable[Hub]) -> bool:
    return any(hub.record_url(url) for hub in hubs for url in (book.remote_url, *book.other_urls))


def identify(book: Manifestation, hub: Hub, found: Iterable[Record]) -> None:
    """Adds a URL if just one of the records that its ISBNs found is this book. In doubt, does nothing."""
    ours = Record.from_stored(book.description)
    agreeing = {url: each for each in found if (url := hub.record_url(each.url)) and is_same_book(ours, each)}
    if len(agreeing) != 1:
        return
    ((url, theirs),) = agreeing.items()
    with editing("", ACTION, note=hub.label) as editor:
        # It may have changed while the hub was asked.
        now = Manifestation.objects.active().filter(pk=book.pk).first()
        if not (now and now.record and is_same_book(now.record, theirs)) or is_at_a_hub(now, public_hubs()):
            return
        if not (
            _is_another_books(now, url, theirs)
            or _fits_another_book(now, ours, theirs)
            or _was_removed(now, url)
        ):
            editor.update(now, {"other_urls": [*now.other_urls, url]})


def _is_another_books(book: Manifestation, url: str, theirs: Record) -> bool:
    """Under any of the record's URLs. A deleted book keeps its own, so that it can come back."""
    urls = filter(None, map(canonical_or_empty, [url, *theirs.other_urls]))
    return any(known_id([each], deleted_too=True) not in (None, book.pk) for each in urls)


def _fits_another_book(book: Manifestation, ours: Record, theirs: Record) -> bool:
    """Says whether the record fits another book too, as a set's fits each volume. To give it to the first is a guess."""
    others = (
        Manifestation.objects.active().filter(isbns__isbn__in=theirs.isbns or ours.isbns).exclude(pk=book.pk)
    )
    return any(other.record and is_same_book(other.record, theirs) for other in others)


def _was_removed(book: Manifestation, url: str) -> bool:
    """Says whether an edit or an undo took the URL from this book, or from one that has been merged into it."""
    ids = Manifestation.objects.filter(Q(pk=book.pk) | Q(merged_into=book)).values_list("pk", flat=True)
    revisions = Revision.objects.filter(kind=MANIFESTATION.kind, entity_id__in=list(ids))
    for diff in revisions.exclude(change__action="import").values_list("diff", flat=True):
        earlier = [*diff.get("other_urls", [[]])[0], *diff.get("remote_url", [])[:1]]
        if url_key(url) in map(url_key, earlier):
            return True
    return False
