from typing import Any

from django.conf import settings
from django.http import HttpRequest

from shared.base.instance import SC_PATH
from shared.changes.models import Cursor
from shared.site.system import current_system


def site(request: HttpRequest) -> dict[str, Any]:
    def stuck_followers() -> set[str]:
        names = Cursor.objects.exclude(error="").values_list("name", flat=True)
        return {name.partition(":")[0] for name in names}

    return {
        "system": current_system(),
        "base_url": settings.BASE_URL,
        "stuck_followers": stuck_followers,
        "other_half": _other_half(),
    }


def _other_half() -> str:
    """In a library, the path of the SC system's first page, or from there the WE system's."""
    if not settings.LIBRARY_KEY:
        return ""
    own = settings.FORCE_SCRIPT_NAME or ""
    return f"{own}{SC_PATH}/" if current_system().kind == "we" else f"{own.removesuffix(SC_PATH)}/"
