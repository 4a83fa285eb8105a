"""Writing a backup."""

from importlib.metadata import version
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.utils import timezone

from shared.base.errors import InputError
from shared.base.instance import OWN_RULES_FILE, own_rules_file
from shared.changes.registry import registry
from shared.services.backups import archive, schema, sql, tables


def back_up(path: Path) -> archive.Manifest:
    with archive.writing(path) as writer, sql.one_moment():
        applied = schema.applied()
        if unknown := schema.unknown(applied):
            raise InputError(
                f"A later release has changed the database ({unknown[0]}). Back up with that one."
            )
        manifest = archive.Manifest(
            release=version("hikobae"),
            system=registry().kind,
            base_url=settings.BASE_URL,
            former_base_urls=settings.FORMER_BASE_URLS,
            made_at=timezone.now().isoformat(timespec="seconds"),
            migrations=sorted(map(list, applied)),
        )
        for model in tables.kept_models(apps):
            name, columns = model._meta.db_table, list(tables.fields_of(model))
            count = writer.write_rows(name, tables.read_rows(model))
            manifest.tables.append(archive.Table(name, columns, count, sql.last_id(model)))
        if (own_rules := own_rules_file(settings.INSTANCE_FOLDER)).is_file():
            writer.write_file(OWN_RULES_FILE, own_rules.read_bytes())
        writer.write_manifest(manifest)
    return manifest
