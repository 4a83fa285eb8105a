from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject
from django.utils.translation import get_language

from shared.base.instance import SC_PATH
from shared.changes.models import Cursor
from shared.changes.version import cached_until_a_change
from shared.services.links.hubs import linked_hubs
from shared.site.system import current_system


@dataclass
class PageFrame:
    """What every page shows around its content."""

    stuck_followers: set[str]
    credits: list[str]  # that the linked hubs ask for


@cached_until_a_change
def _frame(_language: str) -> PageFrame:
    stuck = Cursor.objects.exclude(error="").values_list("name", flat=True)
    credits = (str(hub.credit()) for hub in linked_hubs().values())
    return PageFrame({name.partition(":")[0] for name in stuck}, list(dict.fromkeys(filter(None, credits))))


def site(request: HttpRequest) -> dict[str, Any]:
    return {
        "system": current_system(),
        "base_url": settings.BASE_URL,
        "frame": SimpleLazyObject(lambda: _frame(get_language())),
        "other_half": _other_half(),
        # A library's readers meet one site, whichever of its two systems serves the page.
        "is_reader": bool(settings.LIBRARY_KEY)
        and not (hasattr(request, "user") and request.user.is_authenticated),
        "catalogue_path": (settings.FORCE_SCRIPT_NAME or "").removesuffix(SC_PATH),
        "library_name": settings.INSTANCE_NAME,
    }


def _other_half() -> str:
    """Gives, in a library, the path of the SC system's first page, or from there the WE system's."""
    if not settings.LIBRARY_KEY:
        return ""
    own = settings.FORCE_SCRIPT_NAME or ""
    return f"{own}{SC_PATH}/" if current_system().kind == "we" else f"{own.removesuffix(SC_PATH)}/"
