"""The fields of a request body and of the API's description that follow from declared attributes."""

from typing import Any, ClassVar

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from shared.changes.attributes import kinds
from shared.changes.attributes.attribute import Attribute
from shared.changes.attributes.declared import Described
from shared.changes.attributes.links import Links
from shared.changes.attributes.titles import Titles
from shared.web.serializers import Input, Text, list_of
from we_system.catalogue.models.own_attributes import OwnValues


class VariantTitleInput(Input):
    """Another title of a Work."""

    text = Text(required=True)
    language = Text()
    reading = Text()


@extend_schema_field({"type": "object", "additionalProperties": {}})
class OwnValuesField(serializers.DictField):
    """Takes the values of a community's own attributes, by name."""

    def to_internal_value(self, data: Any) -> dict[str, Any]:
        return {} if data in ([], "") else super().to_internal_value(data)  # as XML gives an empty element


def _field(attribute: Attribute[Any]) -> serializers.Field:
    if isinstance(attribute, OwnValues):
        return OwnValuesField(
            required=False, help_text="By name, as /attributes defines them. null removes one"
        )
    if isinstance(attribute, Links):
        return list_of(Text(required=True), help_text="URLs. A name finds its record, or makes one")
    if isinstance(attribute, Titles):
        return list_of(VariantTitleInput())
    if isinstance(attribute, kinds.Flag):
        return serializers.BooleanField(required=False)
    if isinstance(attribute, kinds.Choice):
        return Text() if attribute.parse else serializers.ChoiceField(list(attribute.choices), required=False)
    if attribute.several:
        return list_of(Text(required=True, max_length=attribute.limit))
    help_text = kinds.Language.__doc__ if isinstance(attribute, kinds.Language) else None
    return Text(required=attribute.required, max_length=attribute.limit, help_text=help_text)


class DeclaredInput(Input):
    """Has a field for each attribute of its model, beside those that a subclass lists."""

    model: ClassVar[type[Described]]
    is_reply: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        cls.ignored = (*cls.ignored, *(links.details_name for links in cls.model.declared.links.values()))

    def get_fields(self) -> dict[str, serializers.Field]:
        fields = {name: _field(attribute) for name, attribute in self.model.declared.items()}
        for links in self.model.declared.links.values() if self.is_reply else ():
            fields[links.details_name] = serializers.ListField(child=serializers.DictField())
        return fields | super().get_fields()
