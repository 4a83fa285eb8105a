"""Loading a backup into an empty instance, wholly or not at all."""

import logging
from pathlib import Path

from django.apps import apps
from django.apps.registry import Apps
from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import DatabaseError, connection
from haystack import connections

from shared.base.database import exclusive
from shared.base.errors import InputError, RemoteError
from shared.base.instance import OWN_RULES_FILE, own_rules_file
from shared.base.transactions import write_transaction
from shared.changes.models import Change, Cursor, Entity
from shared.changes.registry import registry
from shared.services.accounts.models import Token
from shared.services.backups import archive, schema, sql, tables
from shared.services.links.models import Link
from shared.services.links.relocating import relocate
from shared.services.rdf import sync
from shared.services.search import indexing

logger = logging.getLogger(__name__)


def restore(path: Path, skipped_ids: int, *, has_moved: bool = False) -> archive.Manifest:
    """`skipped_ids` passes over those that the lost instance may have given out after the backup."""
    with archive.reading(path) as reader, exclusive(indexing.CURSOR):
        _require_fit(reader, has_moved)
        own_rules = reader.file(OWN_RULES_FILE)
        if not settings.SEARCH_FOLLOWS_AT_ONCE:
            # Raises now, and not after the commit, if Solr is away or the collection is another's.
            connections["default"].get_backend().is_ours()
        try:
            # Before the transaction, inside which SQLite ignores it. The keys are checked after loading.
            with connection.constraint_checks_disabled(), write_transaction():
                _require_empty()
                _load_and_migrate(reader)
                _skip_ids(skipped_ids)
                if reader.manifest.base_url != settings.BASE_URL:
                    relocate(reader.manifest.base_url, settings.BASE_URL)
                _restart_followers()
        except (DatabaseError, ValidationError, ValueError) as error:
            raise InputError(f"{path} cannot be loaded, and nothing was changed: {error}") from error
        if own_rules and not (place := own_rules_file(settings.INSTANCE_FOLDER)).exists():
            place.write_bytes(own_rules)
        try:
            indexing.rebuild()
        except RemoteError as error:
            _restart_followers()
            logger.warning("%s The search index will be rebuilt by `serve`.", error)
    return reader.manifest


def _migrations(reader: archive.Reader) -> set[schema.Migration]:
    return {(app, name) for app, name in reader.manifest.migrations}


def _require_fit(reader: archive.Reader, has_moved: bool) -> None:
    path, manifest, kind = reader.path, reader.manifest, registry().kind
    if manifest.system != kind:
        raise InputError(
            f"{path} is a backup of the system {manifest.system!r}, and this instance is {kind!r}."
        )
    if manifest.base_url not in (settings.BASE_URL, *settings.FORMER_BASE_URLS) and not has_moved:
        raise InputError(
            f"{path} is a backup of {manifest.base_url}, and this instance is {settings.BASE_URL}. "
            f"Make the instance with --base-url {manifest.base_url}, or give --moved if the library has moved since."
        )
    if unknown := schema.unknown(_migrations(reader)):
        raise InputError(
            f"{path} was made by Hikobae {manifest.release}, whose migration {unknown[0]} this release lacks. Upgrade it."
        )


def _require_empty() -> None:
    # Other tables can have rows from the start: a migration may add some, and serving writes cursors.
    filled = [
        model
        for model in tables.kept_models(apps)
        if issubclass(model, Entity | Change | User | Token | Link) and model._base_manager.exists()
    ]
    if filled:
        names = ", ".join(sorted(str(model._meta.verbose_name_plural) for model in filled)[:6])
        raise InputError(
            f"This instance is not empty: it has {names}. Restore into one that `init` has just made."
        )


def _load_and_migrate(reader: archive.Reader) -> None:
    if _migrations(reader) == schema.applied():
        _load(reader, apps)
    else:
        _load(reader, schema.remake_as_of(_migrations(reader)))
        schema.migrate_to_present()


def _load(reader: archive.Reader, models_then: Apps) -> None:
    models = {model._meta.db_table: model for model in tables.kept_models(models_then)}
    found = {table.name: set(table.columns) for table in reader.manifest.tables}
    expected = {name: set(tables.fields_of(model)) for name, model in models.items()}
    if differing := sorted(name for name in found | expected if found.get(name) != expected.get(name)):
        raise InputError(
            f"{reader.path} is damaged: the table {differing[0]} is not as its migrations made it."
        )
    for table in reader.manifest.tables:
        sql.clear(table.name)
        tables.write_rows(models[table.name], table.columns, reader.rows(table))
    connection.check_constraints()
    for table in reader.manifest.tables:
        sql.continue_after(models[table.name], table.last_id)
        sql.analyse(table.name)


def _skip_ids(count: int) -> None:
    # Not revisions: the feed's pages are ranges of their ids, and its readers notice a restored past.
    for model in tables.kept_models(apps):
        if issubclass(model, Entity | Change):
            sql.continue_after(model, sql.last_id(model) + count)


def _restart_followers() -> None:
    engines = map(sync.cursor_name, Link.objects.filter(kind=Link.SPARQL))
    Cursor.objects.filter(name__in=[indexing.CURSOR, Cursor.HEARTBEAT, *engines]).delete()
