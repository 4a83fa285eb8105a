from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from mi_hub_stub.descriptions.models.identifiers import MAX_LENGTH
from mi_hub_stub.profiles.nodes import Node
from mi_hub_stub.profiles.written_names import by_slots
from shared.base.errors import InputError
from shared.base.limits import MAX_ITEMS, MAX_NOTE
from shared.biblio.records.values import cleaned
from shared.web.serializers import Input, Text

MAX_DEPTH = 5
_STRINGS = {"type": "array", "items": {"type": "string"}}
_AREAS = {
    "type": "object",
    "description": "Each area's occurrences, with the texts of their elements, by the vocabulary's names",
    "additionalProperties": {"type": "array", "items": {"type": ["object", "string"]}},
}


class Line(Text):
    """Takes one line of text."""

    def to_internal_value(self, data: Any) -> str:
        line = cleaned(super().to_internal_value(data))
        if not line and not self.allow_blank:
            self.fail("blank")
        return line


@extend_schema_field({"oneOf": [_STRINGS, {"type": "string", "description": "Several, split by `;`"}]})
class Several(serializers.ListField):
    """Takes a list of values."""

    def __init__(self) -> None:
        super().__init__(child=Line(), required=False, max_length=MAX_ITEMS)

    def to_internal_value(self, data: Any) -> list[str]:
        lines = data.replace("；", ";").split(";") if isinstance(data, str) else data
        return list(filter(None, super().to_internal_value(lines)))


@extend_schema_field(_AREAS)
class Areas(serializers.Field):
    """Takes the areas of a description."""

    def to_internal_value(self, data: Any) -> Node:
        try:
            return by_slots(self._node(data, 0))
        except InputError as error:
            raise serializers.ValidationError(str(error)) from error

    def _node(self, data: Any, depth: int) -> Node:
        if not isinstance(data, dict) or depth > MAX_DEPTH:
            raise serializers.ValidationError(_("Each area and element is a name with a list of values."))
        return {
            Line(required=True).run_validation(key): [
                Line(max_length=MAX_NOTE).run_validation(value)
                if isinstance(value, str)
                else self._node(value, depth + 1)
                for value in (values if isinstance(values, list) else [values])
            ]
            for key, values in data.items()
        }


class DescriptionInput(Input):
    """The request body that creates or edits a description."""

    ignored = ("url", "isbd")

    id = Line(max_length=MAX_LENGTH, help_text="Made up if it is left out")
    title = Line(help_text="Needed, unless `areas` has the title proper")
    responsibility = Line()
    creator = Several()
    contributor = Several()
    language = Several()
    content_type = Line()
    version = Line()
    publisher = Line()
    date = Line()
    isbn = Several()
    call_number = Line()
    subject = Several()
    title_reading = Line()
    uniform_title = Line()
    variant_titles = Several()
    contents = Several()
    areas = Areas(required=False)


class MergeInput(Input):
    """The request body that names the description to merge into."""

    ignored = ()

    into = Line(required=True, help_text="The URL or the id of the description that stays")


def _strings() -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField())


class DescriptionSchema(serializers.Serializer):
    """A description as the API gives it."""

    def get_fields(self) -> dict[str, serializers.Field]:
        lists = {name for name, field in DescriptionInput().fields.items() if isinstance(field, Several)}
        names = [*DescriptionInput().fields, *DescriptionInput.ignored]
        fields = {name: _strings() if name in lists else serializers.CharField() for name in names}
        return {**fields, "areas": Areas()}
