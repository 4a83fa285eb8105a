from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.contrib.auth.middleware import get_user
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from shared.base import visits
from shared.base.instance import SC_PATH
from shared.biblio.hubs.hub import Hub
from shared.changes.models import Cursor
from shared.changes.version import kept_until_a_change
from shared.services.links.hubs import linked_hubs
from shared.site.system import current_system


@dataclass
class Frame:
    """What every page shows around its content."""

    stuck_followers: set[str]
    hubs: list[Hub]

    def credits(self) -> list[str]:
        return list(dict.fromkeys(filter(None, (hub.credit() for hub in self.hubs))))


@kept_until_a_change
def _frame() -> Frame:
    names = Cursor.objects.exclude(error="").values_list("name", flat=True)
    return Frame({name.partition(":")[0] for name in names}, list(linked_hubs().values()))


def site(request: HttpRequest) -> dict[str, Any]:
    # A page asks about its user a dozen times, and each look through the lazy object raises an exception.
    visitor = {"user": get_user(request)} if visits.current().version and hasattr(request, "session") else {}
    return visitor | {
        "system": current_system(),
        "base_url": settings.BASE_URL,
        "frame": SimpleLazyObject(_frame),
        "other_half": _other_half(),
    }


def _other_half() -> str:
    """In a library, the path of the SC system's first page, or from there the WE system's."""
    if not settings.LIBRARY_KEY:
        return ""
    own = settings.FORCE_SCRIPT_NAME or ""
    return f"{own}{SC_PATH}/" if current_system().kind == "we" else f"{own.removesuffix(SC_PATH)}/"
