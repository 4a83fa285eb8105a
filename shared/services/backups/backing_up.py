"""Writing a backup."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.db import connection, transaction
from django.utils import timezone

from shared.base.errors import InputError
from shared.changes.registry import registry
from shared.services.backups import archive, schema, sequences, tables


@contextmanager
def _one_moment() -> Iterator[None]:
    """Every query sees the database as the first one did, and no writer waits."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    # Not atomic(), which would take the write lock.
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def back_up(path: Path) -> archive.Manifest:
    with archive.writing(path) as writer, _one_moment():
        applied = schema.applied()
        if unknown := schema.unknown(applied):
            raise InputError(
                f"A later release has changed the database ({unknown[0]}). Back up with that one."
            )
        manifest = archive.Manifest(
            release=version("hikobae"),
            system=registry().kind,
            base_url=settings.BASE_URL,
            made_at=timezone.now().isoformat(timespec="seconds"),
            migrations=sorted(map(list, applied)),
        )
        for model in tables.kept_models(apps):
            name, columns = model._meta.db_table, list(tables.fields_of(model))
            count = writer.write_rows(name, tables.read_rows(model))
            manifest.tables.append(archive.Table(name, columns, count, sequences.last_id(model)))
        writer.write_manifest(manifest)
    return manifest
