"""Rewrites the stored URLs of a system that has moved: this one, or a linked one."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from typing import Any

from django.apps import apps
from django.db import IntegrityError, models, transaction
from django.db.models.functions import Cast

from shared.base.database import id_batches
from shared.base.instance import ENGINE_PATH, PACKAGES
from shared.changes.editing import Editor, editing, refreshing
from shared.changes.models import Entity
from shared.changes.registry import registry
from shared.services.links.models import Link

ACTION = "relocate"
_HOLDS_A_URL = re.compile(r"(.*_)?(url|iri|moved_to|source)")
_ROWS_AT_A_TIME = 300


def relocate(old: str, new: str) -> None:
    """The log is rewritten too, so that earlier changes still undo. It can be cut short and run again."""
    rewritten = _rewriter(old, new)
    # Links last, since a link that is still the old one says that there is work left.
    for model in sorted(filter(_is_ours, apps.get_models()), key=lambda model: model is Link):
        if fields := [field.attname for field in model._meta.concrete_fields if _may_hold_urls(field)]:
            for ids in id_batches(_mentioning(model, fields, old), _ROWS_AT_A_TIME):
                with editing("", ACTION, note=f"{old} → {new}") as editor:
                    rows = model._default_manager.filter(pk__in=ids)
                    _follow_up(editor, model, [row for row in rows if _rewrite(row, fields, rewritten)])
    with refreshing():
        pass  # the rewritten rows of other tables, such as the links, have logged nothing


def _rewriter(old: str, new: str) -> Callable[[Any], Any]:
    """Other systems may live under the old URL and stay there. A library's own parts move with it."""
    linked = set(Link.objects.values_list("url", flat=True))
    staying = set() if old + ENGINE_PATH in linked else {url for url in linked if url.startswith(f"{old}/")}
    spared = tuple(f"{url}/" for url in (*staying, new) if url.startswith(f"{old}/"))

    def rewritten(value: Any) -> Any:
        if isinstance(value, list):
            return list(map(rewritten, value))
        if isinstance(value, dict):
            return {rewritten(name): rewritten(each) for name, each in value.items()}
        is_moved = isinstance(value, str) and f"{value}/".startswith(f"{old}/") and " " not in value
        return new + value.removeprefix(old) if is_moved and not f"{value}/".startswith(spared) else value

    return rewritten


def _is_ours(model: type[models.Model]) -> bool:
    return model.__module__.partition(".")[0] in ("shared", PACKAGES[registry().kind])


def _may_hold_urls(field: "models.Field[Any, Any]") -> bool:
    is_named_so = isinstance(field, models.TextField) and _HOLDS_A_URL.fullmatch(field.name)
    return bool(is_named_so) or isinstance(field, models.JSONField)


def _mentioning(model: type[models.Model], fields: list[str], url: str) -> "models.QuerySet[Any]":
    as_text = {f"{name}_as_text": Cast(name, models.TextField()) for name in fields}
    mentions = models.Q(*((f"{name}__contains", url) for name in as_text), _connector=models.Q.OR)
    return model._default_manager.alias(**as_text).filter(mentions)


def _rewrite(row: models.Model, fields: list[str], rewritten: Callable[[Any], Any]) -> bool:
    values = {name: new for name in fields if (new := rewritten(getattr(row, name))) != getattr(row, name)}
    # Where we know a record by its new URL already, the old row stays, and is found to have moved.
    with suppress(IntegrityError), transaction.atomic():
        return bool(values and type(row)._default_manager.filter(pk=row.pk).update(**values))
    return False


def _follow_up(editor: Editor, model: type[models.Model], rows: Collection[models.Model]) -> None:
    for entity_type in registry().entity_types:
        owners = [each.owner for each in entity_type.lists.values() if each.model is model]
        if issubclass(model, Entity) and entity_type.model is model:
            owners = ["pk"]
        if ids := {getattr(row, owner) for row in rows for owner in owners}:
            entity_type.derive(entity_type.read(ids))
            editor.touch(entity_type.model, ids)
    if follow_up := registry().after_relocation.get(model):
        follow_up(editor, [row.pk for row in rows])
