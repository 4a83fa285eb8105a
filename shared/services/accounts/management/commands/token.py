from typing import Any

from django.core.management import BaseCommand, CommandParser

from shared.base.errors import InputError
from shared.services.accounts.models import Token
from shared.services.accounts.users import save_user


class Command(BaseCommand):
    """Issues or revokes a user's API token."""

    help = "Print a new API token for USER, who is created if need be"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("user", metavar="USER")
        parser.add_argument("--revoke", action="store_true", help="revoke all of the user's tokens instead")

    def handle(self, **options: Any) -> None:
        if not options["revoke"]:
            self.stdout.write(Token.issue(save_user(options["user"])))
        elif not Token.objects.filter(user__username=options["user"]).delete()[0]:
            raise InputError(f"{options['user']} has no tokens")
