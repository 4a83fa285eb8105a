from itertools import islice

from django.http import HttpRequest, HttpResponseBase

from sc_system.skosmos.api.answers import answer, endpoint, given, required
from sc_system.skosmos.queries import concepts
from sc_system.skosmos.queries.patterns import Pattern
from sc_system.skosmos.queries.results import Limits, results, within
from sc_system.themata.models import thema_items
from sc_system.themata.queries import finding, listing
from shared.base.errors import InputError, NotFound
from shared.services.search.tokens import MAX_QUERY_CHARACTERS

DEFAULT_HITS, MAX_HITS, MAX_OFFSET, MAX_FIELDS = 100, 1000, 100_000, 10


def _number(request: HttpRequest, name: str, default: int) -> int:
    value = given(request, name)
    if value and not (value.isascii() and value.isdecimal() and len(value) < 10):
        raise InputError(f"{name} parameter is invalid")
    return int(value or 0) or default


@endpoint
def search(request: HttpRequest, code: str = "") -> HttpResponseBase:
    query, offset = required(request, "query"), _number(request, "offset", 0)
    if len(query) > MAX_QUERY_CHARACTERS or offset > MAX_OFFSET:
        raise InputError(
            f"query can have at most {MAX_QUERY_CHARACTERS} characters, and offset be {MAX_OFFSET}"
        )
    codes = [code] if code else given(request, "vocab").split()
    scheme_ids = [concepts.scheme_coded(each).pk for each in dict.fromkeys(codes)] or listing.scheme_ids(None)
    limits = Limits(
        given(request, "lang"),
        given(request, "type").split(),
        given(request, "parent"),
        given(request, "group"),
        given(request, "unique").lower() in ("true", "1", "on", "yes"),
    )
    most = min(_number(request, "maxhits", DEFAULT_HITS), MAX_HITS)
    matches = list(islice(within(Pattern(query).nomens(scheme_ids), limits), offset, offset + most))
    language, fields = given(request, "labellang") or limits.language, given(request, "fields").split()
    return answer(request, {"uri": "", "results": results(matches, language, fields[:MAX_FIELDS])})


@endpoint
def lookup(request: HttpRequest, code: str) -> HttpResponseBase:
    """A preferred label comes before any other, and one written just so before one that differs in case."""
    scheme, label, language = concepts.scheme_coded(code), required(request, "label"), given(request, "lang")
    alike = (nomen for nomen in finding.labelled([label], [scheme.pk]) if Pattern(label).fits(nomen.text))
    matches = list(within(alike, Limits(language)))
    ranks = [(nomen.type != thema_items.PREFERRED, nomen.text != label) for nomen, _thema in matches]
    if not matches:
        raise NotFound(f"Could not find label '{label}'")
    best = {match[1]: match for match, rank in zip(matches, ranks, strict=True) if rank == min(ranks)}
    return answer(request, {"result": results(list(best.values()), language)})
