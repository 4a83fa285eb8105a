from collections.abc import Mapping
from typing import Any, ClassVar

from django.utils.translation import gettext as _
from rest_framework import serializers

from shared.base.limits import MAX_ITEMS, MAX_TEXT


class Text(serializers.CharField):
    """A field for a text of limited length."""

    def __init__(self, **options: Any) -> None:
        optional = not options.setdefault("required", False)
        super().__init__(**{"max_length": MAX_TEXT, "allow_blank": optional, **options})


def list_of(child: serializers.Field, **options: Any) -> serializers.ListField:
    return serializers.ListField(child=child, required=False, max_length=MAX_ITEMS, **options)


class Input(serializers.Serializer):
    """A request body. A misspelt field is refused, so that it is not lost unnoticed."""

    # Fields that are only read. They are passed over, so that what was fetched can be sent back.
    ignored: ClassVar[tuple[str, ...]] = ("id", "url")

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping):
            for name in data.keys() - self.fields.keys() - {"csrfmiddlewaretoken", *self.ignored}:
                message = _("%(name)r is not a field. The fields are: %(fields)s.")
                raise serializers.ValidationError(
                    {"body": [message % {"name": name, "fields": ", ".join(self.fields)}]}
                )
        return super().to_internal_value(data)

    @classmethod
    def read(cls, data: Any, *, partial: bool = False) -> dict[str, Any]:
        serializer = cls(data=data, partial=partial)
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)
