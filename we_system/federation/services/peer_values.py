"""What a peer says of a record, as values of our attributes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from shared.changes.attributes.declared import Described
from shared.changes.attributes.links import Links
from shared.services.links.peers import Said
from we_system.catalogue.models.own_attributes import FIELD
from we_system.catalogue.services.attributes import entities_named
from we_system.catalogue.services.peer_attributes import taken_from


@dataclass
class PeerValues:
    """Converts what a peer says into values that our attributes accept."""

    given: dict[str, Any] = field(default_factory=dict)  # as the catalogue's services take them
    left_out: list[str] = field(default_factory=list)  # a sentence for each value that cannot be stored

    @classmethod
    def of(cls, model: type[Described], said: Said) -> "PeerValues":
        found = cls()
        for attribute in model.declared.having("copied"):
            if attribute.name == FIELD:
                found.given[FIELD], refused = taken_from(said, model)
                found.left_out += refused
            elif isinstance(attribute, Links):
                found.given[attribute.name] = found._names(attribute, said)
            else:
                found.given[attribute.name] = attribute.salvaged(said.values(attribute.name))
        return found

    def _names(self, links: Links, said: Said) -> list[str]:
        """The peer's Places are its own, so ours are found by name."""
        names = [Said.of(each).first("name") for each in said.objects(links.details_name)]
        names = [name for name in names if name and "://" not in name]
        unclear = [name for name in names if len(entities_named(links, name)) > 1]
        message = _("“%(name)s” was not copied, since several of our records have that name.")
        self.left_out += [message % {"name": name} for name in unclear]
        return [name for name in names if name not in unclear]


def credits_in(said: Said, roles: Mapping[str, str]) -> list[dict[str, str]]:
    """Gives the names that a record credits, each with its role if that is one of these."""
    return [
        {"name": each.first("name"), "role": each.first("role") if each.first("role") in roles else ""}
        for each in map(Said.of, said.objects("credits"))
        if each.first("name")
    ]


def flattened(given: Mapping[str, Any]) -> dict[str, Any]:
    """Gives the values with each of a community's own attributes as a field by itself."""
    own = {f"{FIELD}.{name}": value for name, value in given.get(FIELD, {}).items()}
    return {name: value for name, value in given.items() if name != FIELD} | own
