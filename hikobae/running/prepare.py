"""Sets one instance up. It runs as a process of its own, since a process can load only one Django project.

Its orders come as JSON on standard input, which keeps the password out of the process list.
"""

import json
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

from hikobae import instances
from shared.base.errors import HikobaeError


def prepare(folder: str, **orders: Any) -> None:
    instances.set_up(Path(folder))
    instances.bring_database_up_to_date()
    # It uses models, which Django lets nobody import before it is set up.
    import_module("hikobae.running.initial_data").load_initial_data(**orders)


if __name__ == "__main__":
    try:
        prepare(**json.load(sys.stdin))
    except HikobaeError as error:
        sys.exit(str(error))
