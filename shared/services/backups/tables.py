"""Rows as JSON values, which mean the same on SQLite and on PostgreSQL."""

import base64
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from django.apps.registry import Apps
from django.db import connections, models

from shared.base.database import batches, insert_rows

Model = type[models.Model]
Conversions = dict[int, Callable[[Any], Any]]
# Sign-ins are short-lived, and the search index is rebuilt.
# Migrations make the rest afresh, and Hikobae's roles do not use it.
_LEFT_OUT = ("axes", "contenttypes", "search", "sessions", "accounts.sentform", "accounts.unsentform")
_AS_THEY_ARE = (
    models.IntegerField,
    models.FloatField,
    models.BooleanField,
    models.CharField,
    models.TextField,
)


def kept_models(apps: Apps) -> list[Model]:
    return [
        model
        for model in apps.get_models(include_auto_created=True)
        if model._meta.app_label not in _LEFT_OUT
        and model._meta.label_lower not in _LEFT_OUT
        and not (model._meta.app_label == "auth" and model._meta.model_name != "user")
        and not model._meta.proxy
    ]


def fields_of(model: Model) -> dict[str, "models.Field[Any, Any]"]:
    return {str(field.column): field for field in model._meta.concrete_fields}


def _is_plain(field: "models.Field[Any, Any]") -> bool:
    return isinstance(field.target_field if isinstance(field, models.ForeignKey) else field, _AS_THEY_ARE)


def _batch_size(model: Model) -> int:
    holds_files = any(isinstance(field, models.BinaryField) for field in model._meta.concrete_fields)
    return 10 if holds_files else 2000


def _converted(rows: Iterable[Sequence[Any]], conversions: Conversions) -> Iterator[list[Any]]:
    for row in map(list, rows):
        for position, convert in conversions.items():
            if row[position] is not None:
                row[position] = convert(row[position])
        yield row


def _as_text(value: Any) -> str:
    """Gives the value in the form that the field's to_python reads."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def read_rows(model: Model) -> Iterator[list[Any]]:
    fields = fields_of(model).values()
    conversions: Conversions = {
        position: _as_text
        for position, field in enumerate(fields)
        if not _is_plain(field) and not isinstance(field, models.JSONField)
    }
    rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in fields))
    return _converted(rows.iterator(_batch_size(model)), conversions)


def write_rows(model: Model, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    def for_database(field: "models.Field[Any, Any]") -> Callable[[Any], Any]:
        database = connections["default"]
        return lambda value: field.get_db_prep_save(field.to_python(value), database)

    fields = map(fields_of(model).__getitem__, columns)
    conversions = {
        position: for_database(field) for position, field in enumerate(fields) if not _is_plain(field)
    }
    for batch in batches(_converted(rows, conversions), _batch_size(model)):
        insert_rows(model, columns, batch)
