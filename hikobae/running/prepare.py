"""Sets one instance up. It runs as a process of its own, since a process can load only one Django project.

Its orders come as JSON on standard input, which keeps the password out of the process list.
"""

import json
import sys
from collections.abc import Sequence
from pathlib import Path

from hikobae import instances
from shared.errors import HikobaeError


def prepare(
    folder: str,
    links: list[list[str]],
    user: str = "",
    password: str = "",
    token: str = "",
    files: Sequence[str] = (),
) -> None:
    instances.set_up(Path(folder))
    instances.bring_database_up_to_date()

    from django.core.management import call_command

    from shared.accounts.models import Token
    from shared.accounts.users import ADMINISTRATOR, save_user
    from shared.links.linking import link

    if user:
        account = save_user(user, role=ADMINISTRATOR, password=password, active=True)
        if token:
            Token.objects.filter(user=account).delete()
            Token.issue(account, token)
    for kind, url, name in links:
        link(kind, url, name)
    if files:
        call_command("import", *files)


if __name__ == "__main__":
    try:
        prepare(**json.load(sys.stdin))
    except HikobaeError as error:
        sys.exit(str(error))
