"""Which migrations a database has had, and making its tables as an earlier release had them."""

from collections.abc import Collection

from django.apps.registry import Apps
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from shared.services.backups import sql

Migration = tuple[str, str]


def applied() -> set[Migration]:
    return set(MigrationExecutor(connection).loader.applied_migrations)


def unknown(migrations: Collection[Migration]) -> list[str]:
    """Gives the migrations that only another release has."""
    shipped = MigrationExecutor(connection).loader.disk_migrations
    squashed = {tuple(old) for migration in shipped.values() for old in migration.replaces}
    return sorted(".".join(key) for key in migrations if key not in shipped and key not in squashed)


def remake_as_of(migrations: Collection[Migration]) -> Apps:
    """Drops every table, since not every migration can be reversed. Returns the models of that time."""
    if connection.vendor == "postgresql":
        models = (
            MigrationExecutor(connection).loader.project_state().apps.get_models(include_auto_created=True)
        )
        ours = [*(model._meta.db_table for model in models), "django_migrations"]
    else:
        # With the search tables, which have no model. Each sorts before the tables that go with it.
        ours = sorted(connection.introspection.table_names())
    sql.drop(ours)
    executor = MigrationExecutor(connection, _after_each_migration)
    graph = executor.loader.graph
    plan = executor.migration_plan(graph.leaf_nodes(), clean_start=True)
    past = [(step, backwards) for step, backwards in plan if (step.app_label, step.name) in migrations]
    return executor.migrate([], plan=past).apps


def migrate_to_present() -> None:
    executor = MigrationExecutor(connection, _after_each_migration)
    executor.migrate(executor.loader.graph.leaf_nodes())
    # Nothing is left to apply, but Django's own apps fill their tables at the end of this command.
    call_command("migrate", verbosity=0, skip_checks=True)


def _after_each_migration(action: str, *_details: object) -> None:
    """A restore is one transaction, and PostgreSQL alters no table whose keys still wait to be checked."""
    if action == "apply_success" and connection.vendor == "postgresql":
        connection.check_constraints()
