"""What a peer says of a record, as values of our attributes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import msgspec
from django.utils.translation import gettext as _

from shared.base.limits import MAX_ITEMS, MAX_TEXT
from shared.base.sequences import distinct
from shared.base.text import without_controls
from shared.base.vocabulary import CONTENT_TYPES
from shared.biblio.records.record import Record
from shared.biblio.urls.canonical import canonical_or_empty
from shared.changes.attributes.declared import Described
from shared.changes.attributes.links import Links
from shared.services.links.peers import Said
from we_system.catalogue.models import Agent, OwnAttribute
from we_system.catalogue.models.own_attributes import FIELD, own_attributes_of
from we_system.catalogue.services.attributes import entities_named
from we_system.catalogue.services.peer_attributes import taken_from

_MOST_SHELVES = 20


@dataclass
class PeerValues:
    """Converts what a peer says into values that our attributes accept."""

    given: dict[str, Any] = field(default_factory=dict)  # as the catalogue's services take them
    left_out: list[str] = field(default_factory=list)  # a sentence for each value that cannot be stored

    @classmethod
    def of(cls, model: type[Described], said: Said, own: list[OwnAttribute] | None = None) -> "PeerValues":
        """A caller who reads many records gives the model's own attributes."""
        found = cls()
        for attribute in model.declared.having("copied"):
            if attribute.name == FIELD:
                found.given[FIELD], refused = taken_from(
                    said, own_attributes_of(model) if own is None else own
                )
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


def credits_in(said: Said, roles: Mapping[str, str], work: Said | None = None) -> list[dict[str, Any]]:
    """Gives the names that a record credits, each with its role if that is one of these.

    What else is known of them comes from `work`, if the record is one of that Work's Expressions.
    """
    agents = {each.first("url"): each for each in map(Said.of, (work or said).objects("agent_details"))}
    return [
        {"name": each.first("name"), "role": each.first("role") if each.first("role") in roles else ""}
        | _about(agents.get(each.first("agent"), Said()))
        for each in map(Said.of, said.objects("credits"))
        if each.first("name")
    ]


def _about(agent: Said) -> dict[str, Any]:
    known: dict[str, Any] = {name: agent.first(name) for name in ("reading", "dates", "qualifier")}
    known |= {"uri": agent.first("authority_uris"), "collective": agent.first("type") == Agent.COLLECTIVE}
    known["variant_names"] = agent.texts("variant_names")
    return {name: value for name, value in known.items() if value}


def book_in(said: Said) -> dict[str, Any]:
    """Gives one of a Work's `book_details` as it is stored. A description that is no record is left out."""
    return {
        "url": canonical_or_empty(said.first("url")),
        "urls": list(filter(None, map(canonical_or_empty, said.texts("manifestation_urls")))),
        "has_one_work": said.first("work_count") in ("", "1"),
        "description": description_in(said),
        "shelves": distinct(_shelf(Said.of(each)) for each in said.objects("copies"))[:_MOST_SHELVES],
    }


def _shelf(copy: Said) -> str:
    return " ".join(filter(None, map(copy.first, ("source", "branch", "location", "call_number"))))


def description_in(said: Said) -> dict[str, Any]:
    try:
        record = msgspec.convert({"title": ""} | _cleaned(said.fields.get("description")), Record)
    except (msgspec.ValidationError, TypeError, RecursionError):
        return {}
    record.content_type = record.content_type if record.content_type in CONTENT_TYPES else ""
    record.isbns = [each for each in record.isbns if len(each) == 13 and each.isdecimal()]
    return record.as_stored()


def _cleaned(value: Any) -> Any:
    if isinstance(value, str):
        return without_controls(value[:MAX_TEXT])
    if isinstance(value, dict):
        return {_cleaned(name): _cleaned(each) for name, each in value.items()}
    return list(map(_cleaned, value[:MAX_ITEMS])) if isinstance(value, list) else value


def flattened(given: Mapping[str, Any]) -> dict[str, Any]:
    """Gives the values with each of a community's own attributes as a field by itself."""
    own = {f"{FIELD}.{name}": value for name, value in given.get(FIELD, {}).items()}
    return {name: value for name, value in given.items() if name != FIELD} | own
