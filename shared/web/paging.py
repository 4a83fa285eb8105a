from typing import Any

from django.conf import settings
from django.core.paginator import Page, Paginator
from django.http import HttpRequest
from django.utils.translation import gettext as _
from rest_framework.request import Request

from shared.base.errors import InputError, NotFound

PAGE_SIZE = 25
API_PAGE_SIZE = 100
MAX_PAGE_SIZE = 1000


def whole_number(request: HttpRequest | Request, name: str, default: int, maximum: int = 10**9) -> int:
    value = request.GET.get(name) or str(default)
    if not (value.isascii() and value.isdecimal() and len(value) < 19 and 1 <= int(value) <= maximum):
        message = _("“%(name)s” must be a whole number from 1 to %(maximum)d.")
        raise InputError(message % {"name": name, "maximum": maximum}, field=name)
    return int(value)


def page_of(request: HttpRequest | Request, items: Any, size: int = PAGE_SIZE) -> "Page[Any]":
    paginator = Paginator(items, whole_number(request, "per_page", size, MAX_PAGE_SIZE))
    number = whole_number(request, "page", 1)
    if number > paginator.num_pages:
        raise NotFound(_("There is no such page."))
    return paginator.page(number)


def listing(request: Request, page: "Page[Any]", results: list[Any]) -> dict[str, Any]:
    def link(number: int) -> str:
        query = request.GET.copy()
        query["page"] = str(number)
        return f"{settings.BASE_URL}{request.path_info}?{query.urlencode()}"

    return {
        "count": page.paginator.count,
        "next": link(page.number + 1) if page.has_next() else None,
        "previous": link(page.number - 1) if page.has_previous() else None,
        "results": results,
    }
