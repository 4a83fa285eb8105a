"""Finding Expressions, Manifestations, Agents, Places and Time-spans."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.biblio.records.values import isbns, narrow
from shared.changes.attributes.checks import web_url
from shared.services.search import fuzzy, tokens
from shared.services.search.expressions import within
from shared.services.search.hits import first_ids, search
from we_system.catalogue.models import Expression, Manifestation, Work
from we_system.catalogue.models.naming import Key
from we_system.catalogue.queries import sql
from we_system.catalogue.queries.numbers import by_numbers
from we_system.catalogue.queries.own_filters import own_filter
from we_system.catalogue.services import descriptions, values

MAX_WORKS_FOR_EXPRESSIONS = 500
BOOKS_SHOWN = 2
_MOST_NAMED = 100  # since each of many sources may have its own record of one book


def is_on(parameters: Mapping[str, Any], name: str) -> bool:
    return parameters.get(name, "") not in ("", "0", "false")


def find_expressions(parameters: Mapping[str, Any]) -> Any:
    """`query` finds the Expressions of the best MAX_WORKS_FOR_EXPRESSIONS Works."""
    found = Expression.objects.active().filter(own_filter(Expression, parameters)).order_by("pk")
    if query := parameters.get("query", "").strip():
        found = found.filter(work__in=fuzzy.find(Work, query)[:MAX_WORKS_FOR_EXPRESSIONS])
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
    return _by_words(Manifestation, parameters, search) if found is None else found


def find_named(model: Any, parameters: Mapping[str, Any]) -> Any:
    condition, has_words = own_filter(model, parameters), bool(parameters.get("query", "").strip())
    if parameters.get("authority_uri"):
        return by_authority(model, parameters, is_alone=not (has_words or condition))
    found = _by_words(model, parameters, fuzzy.find)
    if not condition:
        return found
    if not has_words:
        return found.filter(condition)
    wanted = set(model.objects.filter(condition).values_list("pk", flat=True))
    return [pk for pk in found[: len(found)] if pk in wanted]


def _by_words(model: Any, parameters: Mapping[str, Any], find: Any) -> Any:
    if query := parameters.get("query", "").strip():
        return find(model, query, typing=is_on(parameters, "typing"))
    return model.objects.active().order_by("pk").values_list("pk", flat=True)


def by_authority(model: Any, parameters: Mapping[str, Any], *, is_alone: bool) -> Any:
    if not is_alone:
        message = _("%(name)s cannot be combined with other criteria.") % {"name": "authority_uri"}
        raise InputError(message, field="authority_uri")
    keys = Key.all_of_uri(web_url(parameters["authority_uri"], "authority_uri"))
    return model.objects.filter(keys__key__in=keys).order_by("pk").values_list("pk", flat=True).distinct()


def isbns_in(query: str) -> list[str]:
    """Gives the ISBNs of a query that is nothing but a number."""
    return [] if narrow(query).upper().removeprefix("ISBN").strip("0123456789X-: ") else isbns(query)


def books_named(query: str) -> list[int]:
    """Finds the books with this ISBN, or with just this title and several Works in them."""
    if numbers := isbns_in(query):
        return list(by_numbers({"isbn": numbers[0]})[:_MOST_NAMED])  # type: ignore[index]
    ids = first_ids(Manifestation, within("whole_heading", tokens.exact(query)), _MOST_NAMED)
    contents = sql.contents(ids)
    return [pk for pk in ids if len({work for _expression, work in contents[pk]}) > 1]
