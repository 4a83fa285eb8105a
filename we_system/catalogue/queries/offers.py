"""What the home page offers a reader who has nothing to search for. Each looks only at the latest records."""

from collections import Counter

from shared.changes.version import cached_until_a_change
from we_system.catalogue.models import Listing, Manifestation, SeriesStatement, Subject, ThemaLink, Work
from we_system.catalogue.queries import series, sql

SHOWN = 8
_LOOKED_AT, _BOOKS_LOOKED_AT, _SERIES_LOOKED_AT = 10_000, 100, 20


@cached_until_a_change
def fullest_subjects() -> list[ThemaLink]:
    latest = (
        Subject.objects.filter(work__status=Work.ACTIVE).order_by("-pk").values_list("thema_id", flat=True)
    )
    ids = [pk for pk, _count in Counter(latest[:_LOOKED_AT]).most_common(SHOWN)]
    links = ThemaLink.objects.in_bulk(ids)
    return [links[pk] for pk in ids if links[pk].label]


@cached_until_a_change
def longest_series() -> list[tuple[str, str, int]]:
    """Gives the key, title and size of some series to read in order."""
    latest = SeriesStatement.objects.filter(is_publishers=False).order_by("-pk").values_list("key", flat=True)
    keys = [key for key, _count in Counter(latest[:_LOOKED_AT]).most_common(_SERIES_LOOKED_AT)]
    found = filter(None, (series.find(key, 2 * series.MOST_READ_IN_ORDER) for key in keys))
    return [
        (each.key, each.title, len(each.members))
        for each in found
        if each.is_read_in_order and each.members[1:]
    ][:SHOWN]


@cached_until_a_change
def new_arrivals() -> list[int]:
    """Gives a Work for each of the latest books. Those of a source's first import were on the shelves already."""
    books = list(
        Manifestation.objects.active().order_by("-pk").values_list("pk", flat=True)[:_BOOKS_LOOKED_AT]
    )
    listings = Listing.objects.order_by("pk")
    came_in = list(
        listings.filter(manifestation__in=books).values_list("manifestation_id", "source_id", "change__job")
    )
    first_jobs = {
        source: listings.filter(source=source).values_list("change__job", flat=True).first()
        for source in {source for _book, source, _job in came_in}
    }
    old = {book for book, source, job in came_in if job == first_jobs[source]}
    contents = sql.contents(books)
    return list(dict.fromkeys(contents[pk][0][1] for pk in books if pk not in old and contents[pk]))[:SHOWN]
