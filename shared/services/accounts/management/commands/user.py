import getpass
import sys
from argparse import BooleanOptionalAction
from typing import Any

from django.core.management import BaseCommand, CommandParser

from shared.services.accounts.users import ADMINISTRATOR, CATALOGUER, save_user


class Command(BaseCommand):
    """Creates or changes a user."""

    help = "Create or change a user"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("user", metavar="USER")
        parser.add_argument("--role", choices=[CATALOGUER, ADMINISTRATOR])
        parser.add_argument(
            "--password", action="store_true", help="ask for one, or read it from standard input"
        )
        parser.add_argument(
            "--active", action=BooleanOptionalAction, help="whether the user may sign in and use tokens"
        )
        sources = parser.add_mutually_exclusive_group()
        sources.add_argument("--source", metavar="NAME", help="let a cataloguer import this source only")
        sources.add_argument(
            "--any-source", dest="source", action="store_const", const="", help="let them import any again"
        )

    def handle(self, **options: Any) -> None:
        password = None
        if options["password"]:
            password = getpass.getpass() if sys.stdin.isatty() else sys.stdin.readline().rstrip("\r\n")
        given = {name: options[name] for name in ("role", "active", "source")}
        user = save_user(options["user"], password=password, **given)
        if password and (tokens := ", ".join(map(str, user.tokens.order_by("pk")))):
            self.stderr.write(f"These API tokens stay valid: {tokens}. To revoke them: token {user} --revoke")
