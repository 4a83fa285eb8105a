"""The shapes of the API's requests and answers."""

from typing import Any

from rest_framework import serializers

from sc_system.themata.models import Thema, thema_items
from sc_system.themata.services import checks
from shared.base.limits import MAX_ITEMS, MAX_NOTE
from shared.web.serializers import Input, Text, list_of

_KINDS = (Thema.CONCEPT, Thema.COLLECTION, Thema.STAND_IN)


class _Urls(serializers.ListField):
    def __init__(self, **options: Any) -> None:
        super().__init__(child=Text(required=True), required=False, max_length=MAX_ITEMS, **options)

    def to_internal_value(self, data: Any) -> Any:
        # XML cannot tell an empty list from an empty text.
        return super().to_internal_value([] if data == "" else data)


class _Confidence(serializers.FloatField):
    def run_validation(self, data: Any = serializers.empty) -> Any:
        value = super().run_validation(None if data == "" else data)
        return value if value == value else self.fail("invalid")


class _Item(Input):
    ignored = ()

    def to_internal_value(self, data: Any) -> Any:
        # A PATCH makes every field optional, but an item of a list is always given whole.
        values = super().to_internal_value(data)
        for name, field in self.fields.items():
            if field.required and name not in values:
                raise serializers.ValidationError({name: [field.error_messages["required"]]})
        return values


class NomenSchema(_Item):
    """One name or notation of a Thema."""

    type = serializers.ChoiceField(list(thema_items.NOMEN_TYPES))
    text = Text(required=True, max_length=MAX_NOTE)
    reading = Text()
    language = Text(help_text="A BCP 47 tag, such as ja")
    script = Text(help_text="An ISO 15924 code, such as Kana")
    scheme = Text(help_text="Where this Nomen is established. By default, its Thema's scheme")
    status = serializers.ChoiceField(list(thema_items.NOMEN_STATUSES), required=False)
    valid_from = Text(help_text="1995, 1995-08 or 1995-08-25")
    valid_until = Text()


class NoteSchema(_Item):
    """One note on a Thema."""

    type = serializers.ChoiceField(list(thema_items.NOTE_TYPES), required=False)
    text = Text(required=True, max_length=MAX_NOTE)
    language = Text()


class MappingSchema(_Item):
    """One mapping from a Thema to a concept elsewhere."""

    type = serializers.ChoiceField(list(thema_items.MAPPING_TYPES))
    url = Text(required=True)
    label = Text()  # type: ignore[assignment]
    justification = Text(help_text="A term of SEMAPV, such as ManualMappingCuration")
    confidence = _Confidence(required=False, allow_null=True, min_value=0, max_value=1)
    comment = Text(max_length=MAX_NOTE)
    derived = serializers.BooleanField(required=False, help_text="Follows from another mapping. Not stored")


class ShortNomenSchema(_Item):
    """A Thema's notation, scheme and main label."""

    term = Text(help_text="The notation")
    scheme = Text()
    label = Text(help_text="The main caption")  # type: ignore[assignment]


class ThemaInput(Input):
    """The request body that creates or edits a Thema."""

    ignored = ("id", "url", "narrower", "ancestors", "context", "scheme_name")

    scheme = Text(help_text="A code. By default, the scheme of the first broader Thema, or the first scheme")
    kind = serializers.ChoiceField(_KINDS, required=False)
    source = Text(help_text="Its IRI where it came from, or the Thema that a stand-in stands for")  # type: ignore[assignment]
    type = Text()
    nomen = ShortNomenSchema(required=False)
    nomens = list_of(NomenSchema())
    notes = list_of(NoteSchema())
    mappings = list_of(MappingSchema())
    broader = _Urls()
    related = _Urls()
    members = _Urls()
    withdrawn = serializers.BooleanField(required=False)
    replaced_by = _Urls()


class ThemaSchema(ThemaInput):
    """A Thema as the API gives it."""

    id = serializers.IntegerField()
    url = serializers.CharField()
    scheme_name = serializers.CharField(help_text="What to show for its scheme: the code, or else the title")
    narrower = serializers.ListField(child=serializers.CharField())
    ancestors = serializers.ListField(child=serializers.CharField(), help_text="Nearest first")
    context = serializers.ListField(child=serializers.CharField(), help_text="Labels above it, from the top")  # type: ignore[assignment]


class SchemeInput(Input):
    """The request body that creates or edits a scheme."""

    ignored = ("id", "url", "source")

    code = serializers.RegexField(f"^{checks.CODE.pattern}$")
    title = Text(required=True)
    description = Text(max_length=MAX_NOTE)


class SchemeSchema(SchemeInput):
    """A scheme as the API gives it."""

    id = serializers.IntegerField()
    url = serializers.CharField()
    source = Text()  # type: ignore[assignment]
