"""Which requests are costly to answer, and so are throttled for visitors who are not signed in."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.http import HttpRequest

View = TypeVar("View", bound=Callable[..., Any])

_LARGE_PAGE_SIZE, _LATE_PAGE = 600, 100


def costly(view: View, when: Callable[[HttpRequest], bool] = lambda request: True) -> View:
    """Marks a view function or a view class as costly, for all of its requests or for some."""
    view.is_costly = when  # type: ignore[attr-defined]
    return view


def is_costly(request: HttpRequest, view: Callable[..., Any]) -> bool:
    """Says whether the view is marked, or the query asks any list for peers, a large page or a late one."""
    when = getattr(getattr(view, "view_class", view), "is_costly", None)
    query = request.GET
    is_search = bool(query.keys() - {"page", "per_page"})
    return (
        bool(when and when(request))
        or "peer" in query
        or _number(query.get("per_page", "")) >= _LARGE_PAGE_SIZE
        or (is_search and _number(query.get("page", "")) >= _LATE_PAGE)
    )


def _number(value: str) -> int:
    try:
        return int(value)
    except ValueError:
        return 0
