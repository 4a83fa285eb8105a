"""The copies of books, and the libraries and branches that hold them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from shared.biblio.records.record import Copy
from shared.changes.registry import registry
from shared.changes.version import cached_until_a_change
from we_system.catalogue.models import Source
from we_system.catalogue.queries.listings_sql import Listed, held_listings


class HeldCopy(NamedTuple):
    """One copy of a book, with the source that lists it. Any part may be empty."""

    number: str
    source: str
    branch: str
    location: str
    call_number: str


class Library(NamedTuple):
    """A source, by the name that readers know it by."""

    name: str
    branches: list[str]


def copies_of(manifestation_ids: Iterable[int]) -> dict[int, list[HeldCopy]]:
    """Gives each Manifestation's copies. A named source that says nothing of its copies holds one."""
    return {
        pk: [
            HeldCopy(copy.number, listed.source, *copy[1:])
            for listed in listings
            for copy in listed.copies or [Copy()] * bool(listed.source)
        ]
        for pk, listings in held_listings(manifestation_ids).items()
    }


def holder_names(listings: Sequence[Listed]) -> set[str]:
    """Gives the sources and the branches. The source with no name is among them, as an empty string."""
    branches = {copy.branch for listed in listings for copy in listed.copies if copy.branch}
    return branches.union(listed.source for listed in listings)


def shown_name(source: str) -> str:
    """The source with no name is the library that runs this system."""
    return source or registry().name


@cached_until_a_change
def _sources() -> list[tuple[str, list[str], str]]:
    return list(Source.objects.order_by("pk").values_list("name", "branches", "opac_url"))


def opac_templates() -> list[str]:
    return [template for _name, _branches, template in _sources() if template]


def has_several_sources() -> bool:
    return len(_sources()) > 1


def libraries() -> list[Library]:
    return [Library(shown_name(name), sorted(branches)) for name, branches, _template in _sources()]


def known_names() -> list[str]:
    """Gives the names of all sources and branches, some of which may hold nothing now."""
    return list(dict.fromkeys(name for each in libraries() for name in (each.name, *each.branches)))
