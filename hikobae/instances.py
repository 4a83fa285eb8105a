"""Starting Django for an instance folder."""

import os
import sys
from pathlib import Path

import django
from django.core.management import call_command, execute_from_command_line, get_commands
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import translation

from shared.base.database import exclusive
from shared.base.errors import InputError
from shared.base.instance import PACKAGES, Instance
from shared.base.messages import locale_language

_NEED_NO_SCHEMA = ("help", "check", "migrate", "makemigrations", "showmigrations", "sqlmigrate", "worker")


def set_up(folder: Path) -> None:
    instance = Instance.open(folder)
    os.environ["HIKOBAE_INSTANCE"] = str(instance.folder)
    os.environ["DJANGO_SETTINGS_MODULE"] = f"{PACKAGES[instance.kind]}.settings"
    django.setup()
    translation.activate(locale_language())  # HIKOBAE_LANGUAGE is for pages


def bring_database_up_to_date() -> None:
    try:
        executor = MigrationExecutor(connection)
    except DatabaseError as error:
        raise InputError(f"The database cannot be opened: {error}") from error
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        with exclusive("migrate"):
            call_command("migrate", verbosity=0, skip_checks=True)


def run_in_instance(folder: Path, command: str, arguments: list[str]) -> int:
    set_up(folder)
    if command != "help" and command not in get_commands():
        print(
            f"hikobae: {command!r} is not a command. `hikobae --instance DIR help` lists them.",
            file=sys.stderr,
        )
        return 2
    if command not in _NEED_NO_SCHEMA:
        bring_database_up_to_date()
    execute_from_command_line(["hikobae", command, *_without_checks(command), *arguments])
    return 0


def _without_checks(command: str) -> list[str]:
    """Django's checks load every page, which takes longer than most commands do. `serve` still runs them."""
    app = get_commands().get(command, "")
    is_ours = app.partition(".")[0] in ("shared", *PACKAGES.values())
    return ["--skip-checks"] if is_ours and command != "serve" else []
