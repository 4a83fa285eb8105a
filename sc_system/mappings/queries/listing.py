from collections.abc import Mapping as Parameters
from typing import Any

from django.db.models import QuerySet

from sc_system.themata.models import Mapping, Scheme, Thema
from sc_system.themata.queries import addresses


def scheme_in(parameters: Parameters[str, Any]) -> Scheme | None:
    return addresses.scheme_coded(code) if (code := parameters.get("scheme")) else None


def stated(parameters: Parameters[str, Any]) -> QuerySet[Mapping]:
    scheme = scheme_in(parameters)
    found = Mapping.objects.filter(thema__status=Thema.ACTIVE, **{"thema__scheme": scheme} if scheme else {})
    return found.order_by("thema_id", "position")
