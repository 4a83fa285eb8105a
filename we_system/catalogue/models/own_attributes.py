"""Attributes that a community defines for itself. Each definition is an entity, with history and undo."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from pyoxigraph import NamedNode, Triple

from shared.base import text
from shared.base.limits import MAX_TEXT
from shared.base.rdf_terms import FRBRER, LRMER, RDFS, SCHEMA, SKOS, XSD
from shared.changes.attributes.attribute import Attribute, Shown
from shared.changes.attributes.declared import Declared, Described, Naming
from shared.changes.attributes.kinds import Choice, Date, Flag, Language, Number, Text, Texts, Url, Urls
from shared.changes.attributes.links import Links
from shared.changes.attributes.terms import About, Coded, Describe, InLanguage, Node, Term

FIELD = "attributes"  # where a record has their values
_ENTITIES = {"work": _("Work"), "expression": _("Expression"), "agent": _("Agent")}
_DOMAINS = {"work": FRBRER.C1001, "expression": FRBRER.C1002, "agent": LRMER.E6}
_KINDS: dict[str, tuple[Any, type[Attribute[Any]], NamedNode]] = {
    "text": (_("Text"), Text, XSD.string),
    "number": (_("Number"), Number, XSD.decimal),
    "date": (_("Date"), Date, RDFS.Literal),
    "language": (_("Language"), Language, SCHEMA.Language),
    "url": ("URL", Url, RDFS.Resource),
}


class OwnAttribute(Described):
    """The definition of an attribute that a community has added."""

    collection = "attributes"
    declared = Declared(Naming("label"))

    label = Text(_("Label"), required=True, limit=100, help=_("Such as “School grade”."), rdf=RDFS.label)
    name = Text(
        _("Short name"),
        required=True,
        limit=40,
        help=_("For programs and imports, such as “grade”. It has letters, digits, “_” and “-”."),
        rdf=SKOS.notation,
    )
    label_ja = Text(_("Label in Japanese"), limit=100, rdf=InLanguage(SKOS.prefLabel, "ja"))
    label_en = Text(_("Label in English"), limit=100, rdf=InLanguage(SKOS.prefLabel, "en"))
    entity = Choice(_("Belongs to"), choices=_ENTITIES, default="work", rdf=Coded(RDFS.domain, _DOMAINS))
    kind = Choice(
        _("Kind of value"),
        choices={name: label for name, (label, _kind, _range) in _KINDS.items()},
        default="text",
        rdf=Coded(RDFS.range, {name: iri for name, (_label, _kind, iri) in _KINDS.items()}),
    )
    repeatable = Flag(_("A record may have several values"), rdf=SCHEMA.multipleValues)
    values = Texts(
        _("Values to choose from"),
        help=_("One on each line. Leave it empty to allow any value."),
        rdf=SCHEMA.itemListElement,
    )
    property = Url(
        _("RDF property"),
        help=_("Another library's attribute with the same property is taken to be the same."),
        rdf=RDFS.subPropertyOf,
    )
    matches = Urls(_("The same attribute in other libraries"), rdf=SKOS.closeMatch)

    def __str__(self) -> str:
        return (self.label_ja if get_language() == "ja" else self.label_en) or self.label

    @cached_property
    def field(self) -> str:
        """Gives its name in a form, a search and a choice of columns."""
        return f"{FIELD}.{self.name}"

    @cached_property
    def of_kind(self) -> Attribute[Any]:
        return _KINDS[self.kind][1](str(self), name=self.field)

    @cached_property
    def declaration(self) -> Attribute[Any]:
        """Checks and shows one value, as a built-in attribute would."""
        if not self.values:
            return self.of_kind
        folded = {text.fold(value): value for value in self.values}
        return Choice(
            str(self),
            name=self.field,
            choices={value: self.of_kind.shown(value).text for value in self.values},
            limit=MAX_TEXT,
            parse=lambda value: folded.get(text.fold(self.of_kind.checked_item(value))),
        )

    def as_json(self, value: str) -> Any:
        return (float(value) if "." in value else int(value)) if self.kind == "number" else value


class OwnValue(NamedTuple):
    """One value of an own attribute."""

    attribute: OwnAttribute
    value: str


class _OwnProperties(Term):
    """Each value under the attribute's own URL, and also under the property that the community chose."""

    def write(self, this: NamedNode, items: Sequence[OwnValue], node: Node, record: Any) -> Iterable[Triple]:
        for attribute, value in items:
            for predicate in filter(None, [attribute.url, attribute.property]):
                yield Triple(this, NamedNode(predicate), attribute.of_kind.node(value))

    def read(self, about: About, describe: Describe) -> list[Any]:
        return []  # the reader of a dump knows which of its predicates are such attributes


class OwnValues(Links):
    """The values of own attributes. In a State its items are {"target_id": the attribute, "value": text}."""

    def __init__(self) -> None:
        terms: dict[str, Any] = dict.fromkeys(("rdf", "lrm", "bibframe"), _OwnProperties())
        super().__init__(_("Our own attributes"), to=OwnAttribute, inherited=True, searched=True, **terms)

    def columns(self) -> dict[str, "models.Field[Any, Any]"]:
        return super().columns() | {"value": models.TextField()}

    def loaded(self, target: Any, *rest: Any) -> OwnValue:
        return OwnValue(target, *rest)

    def in_reply(self, items: Sequence[OwnValue]) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for attribute, value in items:
            given = attribute.as_json(value)
            values[attribute.name] = (
                [*values.get(attribute.name, []), given] if attribute.repeatable else given
            )
        details = [
            {
                "url": each.url,
                "name": each.name,
                "label": each.label,
                "property": each.property,
                "value": value,
            }
            for each, value in items
        ]
        return {self.name: values, self.details_name: details}

    def absorbed(self, own: Any, given: Any) -> Any:
        filled = OwnAttribute.objects.filter(pk__in=[item["target_id"] for item in own], repeatable=False)
        full = set(filled.values_list("pk", flat=True))
        return super().absorbed(own, [item for item in given if item["target_id"] not in full])

    def shown(self, item: Any) -> Shown:
        if isinstance(item, OwnValue):
            return item.attribute.of_kind.shown(item.value)
        return Shown(f"{OwnAttribute.objects.get(pk=item['target_id'])}: {item['value']}")


def own_attributes_of(model: type[Described]) -> list[OwnAttribute]:
    return list(OwnAttribute.objects.active().filter(entity=model._meta.model_name).order_by("pk"))
