"""Narrows a list of Expressions or Agents by the values of a community's own attributes."""

from collections.abc import Mapping
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from shared.base.errors import InputError
from we_system.catalogue.models import Expression, Work
from we_system.catalogue.models.own_attributes import FIELD, own_attributes_of


def own_filter(model: Any, parameters: Mapping[str, Any]) -> Q:
    """Gives the condition of all `attributes.NAME` parameters. An Expression also has its Work's attributes."""
    condition = Q()
    for name in parameters:
        if name.startswith(f"{FIELD}.") and parameters[name]:
            condition &= _having(model, name, parameters[name])
    return condition


def _having(model: Any, name: str, value: str) -> Q:
    owners = {"pk": model, "work": Work} if model is Expression else {"pk": model}
    for column, owner in owners.items():
        for attribute in own_attributes_of(owner):
            if attribute.field == name:
                rows = owner.declared.links[FIELD].table.filter(target=attribute)
                wanted = rows.filter(value=attribute.of_kind.checked(value))
                return Q(**{f"{column}__in": wanted.values("owner_id")})
    message = _("“%(name)s” is not one of our attributes for this kind of record. They are: %(names)s")
    names = ", ".join(each.name for owner in owners.values() for each in own_attributes_of(owner))
    raise InputError(message % {"name": name.partition(".")[2][:50], "names": names or "—"}, field=name[:60])
