"""Finding Works by words, by book, by Thema, by facet and in other libraries."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from django.db.models import Count, Q
from django.utils.translation import gettext as _

from shared.base.errors import InputError, RemoteError
from shared.services.links import sc_client
from shared.services.links.asking import Answer
from shared.services.links.models import Link
from shared.services.links.peers import PeerWorks
from shared.services.search import corrections, fuzzy, orders
from shared.services.search.hits import EVERYTHING, Filters, Hits, refuse_long
from shared.services.search.indexing import index_of
from shared.services.search.solr import SearchUnavailable
from we_system.catalogue.models import Agent, Subject, ThemaLink, ThemaNeighbour, Work
from we_system.catalogue.models.own_attributes import FIELD
from we_system.catalogue.queries import copies, facets, series, subjects
from we_system.catalogue.queries.documents import IN_NO_BOOK, VOLUME
from we_system.catalogue.queries.loading import work_ids_in
from we_system.catalogue.services import descriptions, peer_search, themata
from we_system.catalogue.services.searching import by_authority, is_on, isbns_in

SORTS = (orders.TITLE, orders.OLDEST, orders.NEWEST)
_MOST_THEMATA_LISTED = 500
AGENTS_SHOWN = 3
MOST_THEMATA_COUNTED = 50


@dataclass
class SearchOutcome:
    """The outcome of a search for Works."""

    # It can be counted and sliced. With peers, its items are peer_search.Joined.
    ids: Any = field(default_factory=list)
    hits: Hits | None = None  # ours in their own order, if they came from the index
    corrected: str = ""  # the query that was searched for instead
    thema: sc_client.Thema | ThemaLink | None = None
    answers: list[Answer[PeerWorks]] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


def _thema_urls(parameters: Mapping[str, Any], found: SearchOutcome) -> set[str]:
    """Gives the URL of the Thema, with those of the Themata mapped to it if they are asked for."""
    url = themata.canonical(parameters["thema_url"], "thema_url")
    found.thema = ThemaLink.objects.filter(remote_url=url).first()
    neighbours = ThemaNeighbour.objects.filter(kind=ThemaNeighbour.MAPPED)
    urls = {url}
    if is_on(parameters, "mapped"):
        urls |= set(neighbours.filter(url=url).values_list("thema__remote_url", flat=True))
        urls |= set(neighbours.filter(thema__remote_url=url).values_list("url", flat=True))
    is_enough = is_on(parameters, "exact") and not is_on(parameters, "mapped")
    if found.thema is None and not is_enough and (link := Link.holding(Link.SC, url)):
        # None of our Works has it, so only its SC system can say what it is called and mapped to.
        try:
            found.thema = sc_client.fetch(link, url)
            urls |= {found.thema.url, *(found.thema.mapped if is_on(parameters, "mapped") else [])}
        except RemoteError as error:
            found.problems.append(str(error))
    return urls


def _thema_ids(urls: set[str], *, narrower: bool) -> Any:
    wanted = Q(remote_url__in=urls)
    if narrower:
        wanted |= Q(
            pk__in=ThemaNeighbour.objects.filter(kind=ThemaNeighbour.ANCESTOR, url__in=urls).values("thema")
        )
    return ThemaLink.objects.filter(wanted).values_list("pk", flat=True)


def _filters(parameters: Mapping[str, Any]) -> list[list[str]]:
    has_own = any(name.startswith(f"{FIELD}.") for name in parameters)
    offered = [*facets.BUILT_IN, series.FACET, *(facets.own_facets() if has_own else [])]
    chosen = ((each, parameters[each.parameter]) for each in offered if parameters.get(each.parameter))
    return [
        facets.holder_keywords(value) if each is facets.HELD_BY else [each.keyword(value)]
        for each, value in chosen
    ]


def _left_out(parameters: Mapping[str, Any]) -> list[str]:
    """Gives the keywords of the Works that are not to be listed."""
    volumes = [] if is_on(parameters, "volumes") else [VOLUME]
    return [*volumes, IN_NO_BOOK] if is_on(parameters, "for_readers") else volumes


def _by_words(parameters: Mapping[str, Any], query: str, filters: Filters, found: SearchOutcome) -> None:
    is_typing = is_on(parameters, "typing")
    find = partial(fuzzy.find, Work, filters=filters, typing=is_typing, without=_left_out(parameters))
    found.ids = found.hits = find(query, codes=isbns_in(query))
    if query and not len(found.hits) and not (is_typing or isbns_in(query) or is_on(parameters, "exact")):
        # A query that is right, and that only a facet rules out, needs no correcting.
        is_right = filters and len(fuzzy.find(Work, query))
        if not is_right and (correction := corrections.likeliest(index_of(Work), query, find)):
            found.corrected, found.hits = correction
            found.ids = found.hits


def _on_themata(parameters: Mapping[str, Any], query: str, filters: Filters, found: SearchOutcome) -> None:
    urls, narrower = _thema_urls(parameters, found), is_on(parameters, "narrower")
    if query or filters or is_on(parameters, "for_readers"):
        own = (f"subject:{pk}" for pk in _thema_ids(urls, narrower=False))
        keywords = list(map(subjects.keyword_under, sorted(urls)) if narrower else own)
        try:
            _by_words(dict(parameters.items(), exact="1"), query, [*filters, keywords], found)
            len(found.ids)  # a server that is down shows itself here, where the database can stand in
            return
        except SearchUnavailable:
            if query or filters:
                raise
            found.ids, found.hits = [], None
    thema_ids = _thema_ids(urls, narrower=narrower)
    if first := list(thema_ids[: _MOST_THEMATA_LISTED + 1]):
        # PostgreSQL takes a subquery for half of all Themata, and would read every Work.
        wanted = first if len(first) <= _MOST_THEMATA_LISTED else thema_ids
        rows = Subject.objects.filter(thema__in=wanted, work__status=Work.ACTIVE)
        found.ids = rows.order_by("work_id").values_list("work_id", flat=True).distinct()


def _with_peers(parameters: Any, query: str, found: SearchOutcome) -> None:
    """What a correction finds, here or there, is given only if no library has the query as it was typed."""
    refuse_long(query)
    peers = peer_search.chosen_peers(parameters.getlist("peer"))
    asking = peer_search.Asking(peers, query, exact=is_on(parameters, "exact"))
    _by_words(parameters, query, (), found)
    found.answers = asking.answers()
    replies = [(answer.link, answer.value) for answer in found.answers if answer.value and answer.value.works]
    if (len(found.ids) and not found.corrected) or any(not reply.corrected for _link, reply in replies):
        if found.corrected:
            found.ids, found.hits, found.corrected = [], None, ""
        replies = [(link, reply) for link, reply in replies if not reply.corrected]
    found.corrected = found.corrected or next((reply.corrected for _link, reply in replies), "")
    found.ids = peer_search.JoinedList(found.ids, replies)


def _members_in_order(parameters: Mapping[str, Any]) -> list[int] | None:
    """Gives None if no series is asked for, and for a reader if it is a publisher's, which is only a filter."""
    if not parameters.get("series"):
        return None
    if (found := series.find(series.key_in(parameters["series"]))) is None:
        return []
    is_a_filter = is_on(parameters, "for_readers") and not found.is_read_in_order
    return None if is_a_filter else [each.work_id for each in found.members]


def _require_alone(name: str, *others: object) -> None:
    if any(others):
        raise InputError(_("%(name)s cannot be combined with other criteria.") % {"name": name}, field=name)


def find_works(parameters: Mapping[str, Any], *, for_facets: bool = False) -> SearchOutcome:
    """Look-ups by book and by Thema alone use the database only, so they work while Solr is down."""
    query, filters, found = parameters.get("query", "").strip(), _filters(parameters), SearchOutcome()
    order, thema_url = checked_order(parameters), parameters.get("thema_url")
    if parameters.get("manifestation_url"):
        _require_alone("manifestation_url", query, filters, thema_url)
        manifestation_id = descriptions.find_id(parameters["manifestation_url"])
        found.ids = work_ids_in(manifestation_id) if manifestation_id else []
    elif parameters.get("authority_uri"):
        found.ids = by_authority(Work, parameters, is_alone=not (query or filters or thema_url))
    elif parameters.get("peer") and query:
        _require_alone("peer", filters, thema_url, order)
        _with_peers(parameters, query, found)
        return found
    elif thema_url:
        _on_themata(parameters, query, filters, found)
    elif len(filters) == 1 and not query and (members := _members_in_order(parameters)) is not None:
        found.ids = members
    elif query or filters or order or for_facets:
        _by_words(parameters, query, filters, found)
    else:
        found.ids = Work.objects.active().order_by("pk").values_list("pk", flat=True)
    if order or found.hits is not None:
        found.ids = orders.Sorted(index_of(Work), found.ids, order)
    return found


def checked_order(parameters: Mapping[str, Any]) -> str:
    if (order := parameters.get("sort", "")) not in ("", *SORTS):
        raise InputError(_("“sort” is one of: %(names)s") % {"names": ", ".join(SORTS)}, field="sort")
    return order


def counts_under(thema_urls: Sequence[str], parameters: Mapping[str, Any]) -> dict[str, int]:
    """Counts the Works on each Thema and on its narrower ones. While the search server is down it gives no counts."""
    everything, left_out = Hits(Work, EVERYTHING), _left_out(parameters)
    with suppress(SearchUnavailable):
        return {
            url: len(everything.filtered([[subjects.keyword_under(url)]]).without(left_out))
            for url in thema_urls[:MOST_THEMATA_COUNTED]
        }
    return {}


def libraries_with_books() -> list[copies.Library]:
    """Gives the sources and branches that hold something, or all of them while the search server is down."""

    def holds_any(name: str) -> bool:
        return bool(Hits(Work, EVERYTHING).filtered([facets.holder_keywords(name)]))

    with suppress(SearchUnavailable):
        holding = (each for each in copies.libraries() if holds_any(each.name))
        return [each._replace(branches=list(filter(holds_any, each.branches))) for each in holding]
    return copies.libraries()


def agents_named(query: str, *, typing: bool = False) -> list[Agent]:
    """Gives, of the Agents that the query names or while `typing` begins to name, the ones with most Works."""
    ids = fuzzy.named_by(Agent, query, 4 * AGENTS_SHOWN)
    ids += fuzzy.beginning_with(index_of(Agent), query) if typing else []
    if not ids:
        return []
    found = Agent.objects.active().filter(pk__in=ids)
    if len(ids) > 1:
        found = found.annotate(created=Count("work_credits")).order_by("-created", "pk")
    return list(found[:AGENTS_SHOWN])
