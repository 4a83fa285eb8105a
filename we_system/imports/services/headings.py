"""The Thema that a subject heading or a genre term means. A doubtful one is left unlinked."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from urllib.parse import quote

from shared.base import outbound, text
from shared.biblio.records.record import Subject
from shared.services.links import sc_client
from shared.services.links.models import Link
from shared.services.links.sc_client import Thema

GENRE = "genre"  # in the place of a scheme
Question = Callable[
    [Link], list[tuple[str, Thema]]
]  # gives Themata, each with a name under which it is found
_MAX_QUERY_BYTES = 3000  # a server takes a request line of 4,094
_CLASSIFICATION = re.compile(r"(ndc|ndlc|ddc|udc|lcc|nlm)[\W_]*\d*", re.IGNORECASE)
_OF_GENRES = ("ndlgft", "lcgft", "genreforms")
_WELL_KNOWN = (*_OF_GENRES, "ndlsh", "bsh", "lcsh", "mesh")
# Systems differ in how they write a subdivision, and in the stop at the end.
_OF_NO_ACCOUNT = re.compile(r"[\s\-‐–—―−─]+|\.$")


def is_classification(scheme: str) -> bool:
    return _CLASSIFICATION.fullmatch(scheme) is not None


def form(heading: str) -> str:
    return _OF_NO_ACCOUNT.sub("", text.fold(heading))


def questions(subjects: Iterable[Subject]) -> Iterator[Question]:
    """Gives the requests that look these headings up, many to a request."""
    listed = list(subjects)
    for parameter, values in (
        ("label", {each.term for each in listed}),
        ("source", {each.uri for each in listed}),
    ):
        yield from (partial(_ask, parameter=parameter, values=each) for each in in_queries(parameter, values))


def in_queries(parameter: str, values: Iterable[str]) -> Iterator[list[str]]:
    """Divides the values of a repeated parameter into lists that each fit into one request."""
    batch, size = list[str](), 0
    for value in sorted(values):
        length = len(quote(value, safe="")) + len(parameter) + 2
        if batch and size + length > _MAX_QUERY_BYTES:
            yield batch
            batch, size = [], 0
        if value and length <= _MAX_QUERY_BYTES:
            batch, size = [*batch, value], size + length
    if batch:
        yield batch


def _ask(link: Link, parameter: str, values: list[str]) -> list[tuple[str, Thema]]:
    found, has_more = sc_client.page(
        link, {parameter: values, "per_page": 1000}, outbound.BACKGROUND_DEADLINE
    )
    # From a part of the answer, one of two namesakes would seem to be the only one.
    usable = [] if has_more else [each for each in found if not each.withdrawn]
    return [(name, replace(each, data={})) for each in usable for name in _names(each)]


def _names(thema: Thema) -> set[str]:
    """The caption of a class is no heading."""
    labels = [] if is_classification(thema.scheme) else thema.labels
    return {
        thema.source,
        *(f"{'preferred' if kind == 'preferred' else 'other'}:{form(label)}" for kind, label in labels),
    }


def meant(subject: Subject, found: Mapping[str, list[Thema]]) -> Thema | None:
    """Finds the Thema by its URI, else by a preferred label, else by another. In each, its own vocabulary comes first."""
    if subject.uri and found.get(subject.uri):
        return found[subject.uri][0]
    by_label = [found.get(f"{kind}:{form(subject.term)}", []) for kind in ("preferred", "other")]
    for fits in (_is_its_own, _may_be_its_own):
        for themata in by_label:
            if fitting := [thema for thema in themata if fits(subject.scheme, text.key(thema.scheme))]:
                return fitting[0] if len(fitting) == 1 else None
    return None


def _is_its_own(stated: str, code: str) -> bool:
    return code.startswith(_OF_GENRES) if stated == GENRE else bool(stated) and stated in code


def _may_be_its_own(stated: str, code: str) -> bool:
    """A library's own list may be called anything, and may be what its records mean."""
    return not code.startswith(_WELL_KNOWN if stated else _OF_GENRES)
