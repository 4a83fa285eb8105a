from typing import NamedTuple

from django import template
from django.http import HttpRequest, QueryDict
from django.urls import reverse

from we_system.catalogue.models import OwnAttribute, Work
from we_system.catalogue.models.own_attributes import FIELD, own_attributes_of
from we_system.catalogue.queries.facets import own_facets
from we_system.lists.pages.printing import address_of
from we_system.lists.services.results import MOST_RESULTS

register = template.Library()


class ResultLinks(NamedTuple):
    """Where a list of Works can be downloaded and printed."""

    spreadsheet: str
    printable: str  # if the list is just that of one value of an own attribute
    limit: int


@register.simple_tag
def result_links(request: HttpRequest, by: str = "", value: object = "") -> ResultLinks:
    """A page that is no search names the parameter of `/works` that finds its Works."""
    parameters = QueryDict(mutable=True)
    for name, values in request.GET.lists():
        if any(values) and (name == "sort" or not (by or name in ("page", "per_page"))):
            parameters.setlist(name, values)
    if by:
        parameters[by] = str(value)
    spreadsheet = f"{reverse('works-spreadsheet')}?{parameters.urlencode()}".rstrip("?")
    criteria, printable = list(parameters.keys() - {"sort"}), ""
    if len(criteria) == 1 and criteria[0].startswith(f"{FIELD}."):
        named = (each for each in own_attributes_of(Work) if each.field == criteria[0])
        printable = next(
            (address_of(each, _in_full(each, str(parameters[each.field]))) for each in named), ""
        )
    return ResultLinks(spreadsheet, printable, MOST_RESULTS)


def _in_full(attribute: OwnAttribute, value: str) -> str:
    """A facet's link has a long text in a short form."""
    facets = (each for each in own_facets() if each.parameter == attribute.field and attribute.kind == "text")
    return next((each.labels([value])[value] for each in facets), value)
