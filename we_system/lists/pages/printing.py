"""The public list of the Works that have one value of an own attribute."""

from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from shared.base.errors import InputError, NotFound
from shared.services.search.indexing import index_of
from shared.services.search.orders import TITLE, in_order
from shared.web.costly import costly
from shared.web.paging import page_of
from we_system.catalogue.models import OwnAttribute, Work
from we_system.lists.queries.listed_works import ids_with_value, listed_works

PAGE_SIZE = 500


def address_of(attribute: OwnAttribute, value: str) -> str:
    return f"{reverse('printable-list', args=[attribute.pk])}?{urlencode({'value': value})}"


@costly
@require_safe
def printable_list(request: HttpRequest, pk: int) -> HttpResponse:
    attribute = OwnAttribute.find(pk=pk)
    if attribute.entity != "work":
        raise NotFound(_("Only an attribute of Works makes a list."))
    if not (value := attribute.of_kind.checked(request.GET.get("value", ""))):
        raise InputError(_("Give the list's name as “value”."), field="value")
    page = page_of(request, in_order(index_of(Work), set(ids_with_value(attribute, value)), TITLE), PAGE_SIZE)
    context = {
        "attribute": attribute,
        "value": value,
        "heading": attribute.of_kind.shown(value).text,
        "page": page,
        "works": listed_works(list(page)),
    }
    return render(request, "lists/printable.html", context)
