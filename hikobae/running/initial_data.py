"""Gives an instance its first user, its links and its first files."""

from collections.abc import Sequence

from django.core.management import call_command

from shared.services.accounts.models import Token
from shared.services.accounts.users import ADMINISTRATOR, save_user
from shared.services.links.linking import link
from shared.services.links.models import Link
from shared.services.links.moves import follow


def load_initial_data(
    links: list[list[str]],
    user: str = "",
    password: str = "",
    token: str = "",
    files: Sequence[str] = (),
    moves: Sequence[list[str]] = (),
) -> None:
    if user:
        account = save_user(user, role=ADMINISTRATOR, password=password, active=True)
        if token:
            Token.objects.filter(user=account).delete()
            Token.issue(account, token)
    for old, new in moves:
        if Link.objects.filter(url=old).exists():
            follow(old, new)
    for kind, url, name in links:
        link(kind, url, name)
    if files:
        call_command("import", *files)
