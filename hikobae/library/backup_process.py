"""Makes a running library's backup. It is a process of its own, so that the library can stop it."""

import signal
import sys
from contextlib import suppress
from pathlib import Path

from hikobae.library.daily_backups import make
from hikobae.library.folder import Folder
from shared.base.errors import HikobaeError

if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with suppress(KeyboardInterrupt):
            make(Folder(Path(sys.argv[1])))
    except HikobaeError as error:
        sys.exit(str(error))
