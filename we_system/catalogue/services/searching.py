"""Finding Works by words, by book, by Thema and by facet."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from shared.base.errors import InputError, RemoteError
from shared.changes.attributes.checks import web_url
from shared.services.links import sc_client
from shared.services.links.models import Link
from shared.services.search.hits import search
from we_system.catalogue.models import Expression, Manifestation, Subject, ThemaLink, ThemaNeighbour, Work
from we_system.catalogue.models.naming import Key
from we_system.catalogue.models.own_attributes import FIELD
from we_system.catalogue.queries import facets
from we_system.catalogue.queries.loading import work_ids_in
from we_system.catalogue.queries.numbers import by_numbers
from we_system.catalogue.services import descriptions, themata, values

# Solr takes 1,024 clauses in a query.
MAX_THEMATA_WITH_WORDS = 500
MAX_WORKS_FOR_EXPRESSIONS = 500


@dataclass
class Found:
    ids: Any  # can be counted and sliced
    thema: sc_client.Thema | ThemaLink | None = None
    problems: list[str] = field(default_factory=list)


def _is_on(parameters: Mapping[str, Any], name: str) -> bool:
    return parameters.get(name, "") not in ("", "0", "false")


def _themata_like(parameters: Mapping[str, Any], found: Found) -> Any:
    url = themata.canonical(parameters["thema_url"], "thema_url")
    found.thema = ThemaLink.objects.filter(remote_url=url).first()
    neighbours = ThemaNeighbour.objects.filter(kind=ThemaNeighbour.MAPPED)
    urls = {url}
    if _is_on(parameters, "mapped"):
        urls |= set(neighbours.filter(url=url).values_list("thema__remote_url", flat=True))
        urls |= set(neighbours.filter(thema__remote_url=url).values_list("url", flat=True))
    if found.thema is None and (link := Link.holding(Link.SC, url)):
        # None of our Works has it, so only its SC system can say what it is called and mapped to.
        try:
            found.thema = sc_client.fetch(link, url)
            urls |= {found.thema.url, *(found.thema.mapped if _is_on(parameters, "mapped") else [])}
        except RemoteError as error:
            found.problems.append(str(error))
    wanted = Q(remote_url__in=urls)
    if _is_on(parameters, "narrower"):
        wanted |= Q(
            pk__in=ThemaNeighbour.objects.filter(kind=ThemaNeighbour.ANCESTOR, url__in=urls).values("thema")
        )
    return ThemaLink.objects.filter(wanted).values_list("pk", flat=True)


def find_works(parameters: Mapping[str, Any], *, for_facets: bool = False) -> Found:
    """Look-ups by book and by Thema alone use the database only, so they work while Solr is down."""
    query = parameters.get("query", "").strip()
    has_own = any(name.startswith(f"{FIELD}.") for name in parameters)
    offered = [*facets.BUILT_IN, *(facets.own_facets() if has_own else [])]
    filters = [
        [each.keyword(parameters[each.parameter])] for each in offered if parameters.get(each.parameter)
    ]
    found = Found(None)
    if parameters.get("authority_uri"):
        found.ids = _by_authority(
            Work, parameters, is_alone=not (query or filters or parameters.get("thema_url"))
        )
    elif parameters.get("manifestation_url"):
        if query or filters or parameters.get("thema_url"):
            raise InputError(
                _("manifestation_url cannot be combined with other criteria."), field="manifestation_url"
            )
        manifestation_id = descriptions.find_id(parameters["manifestation_url"])
        found.ids = work_ids_in(manifestation_id) if manifestation_id else []
    elif parameters.get("thema_url"):
        thema_ids = _themata_like(parameters, found)
        if query or filters:
            keywords = [f"subject:{pk}" for pk in thema_ids[: MAX_THEMATA_WITH_WORDS + 1]]
            if len(keywords) > MAX_THEMATA_WITH_WORDS:
                raise InputError(
                    _("Choose a narrower Thema to search for words within it."), field="thema_url"
                )
            found.ids = search(Work, query, [*filters, keywords])
        else:
            subjects = Subject.objects.filter(thema__in=thema_ids, work__status=Work.ACTIVE)
            found.ids = subjects.order_by("work_id").values_list("work_id", flat=True).distinct()
    elif query or filters or for_facets:
        found.ids = search(Work, query, filters, typing=_is_on(parameters, "typing"))
    else:
        found.ids = Work.objects.active().order_by("pk").values_list("pk", flat=True)
    return found


def find_expressions(parameters: Mapping[str, Any]) -> Any:
    """`query` finds the Expressions of the best MAX_WORKS_FOR_EXPRESSIONS Works."""
    found = Expression.objects.active().order_by("pk")
    if query := parameters.get("query", "").strip():
        found = found.filter(work__in=search(Work, query)[:MAX_WORKS_FOR_EXPRESSIONS])
    if parameters.get("work_url"):
        found = found.filter(work=values.our(Work, parameters["work_url"], "work_url"))
    if parameters.get("manifestation_url"):
        in_book = found.filter(
            embodiments__manifestation=descriptions.find_id(parameters["manifestation_url"]) or 0
        )
        found = in_book.order_by("embodiments__position")
    return found.values_list("pk", flat=True)


def find_manifestations(parameters: Mapping[str, Any]) -> Any:
    found = by_numbers(parameters)
    if found is not None and parameters.get("query", "").strip():
        raise InputError(_("A number cannot be combined with words."), field="query")
    return find_by_words(Manifestation, parameters) if found is None else found


def find_by_words(model: Any, parameters: Mapping[str, Any]) -> Any:
    if query := parameters.get("query", "").strip():
        return search(model, query, typing=_is_on(parameters, "typing"))
    return model.objects.active().order_by("pk").values_list("pk", flat=True)


def find_named(model: Any, parameters: Mapping[str, Any]) -> Any:
    if parameters.get("authority_uri"):
        return _by_authority(model, parameters, is_alone=not parameters.get("query", "").strip())
    return find_by_words(model, parameters)


def _by_authority(model: Any, parameters: Mapping[str, Any], *, is_alone: bool) -> Any:
    if not is_alone:
        raise InputError(_("authority_uri cannot be combined with other criteria."), field="authority_uri")
    keys = Key.all_of_uri(web_url(parameters["authority_uri"], "authority_uri"))
    return model.objects.filter(keys__key__in=keys).order_by("pk").values_list("pk", flat=True).distinct()
