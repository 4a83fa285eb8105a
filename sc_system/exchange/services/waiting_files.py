"""An uploaded vocabulary, kept between its preview and its import."""

import re
import secrets
import shutil
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from shared.base.files import file_name
from shared.web import uploads

_TICKET = re.compile("scheme-[0-9a-f]{32}")


def keep(name: str, chunks: Iterable[bytes]) -> str:
    """Gives the ticket by which it is found again."""
    ticket = f"scheme-{secrets.token_hex(16)}"
    uploads.keep(uploads.root() / ticket / file_name(name[-60:]), chunks)
    return ticket


def path_of(ticket: str) -> Path | None:
    return next((uploads.root() / ticket).glob("*"), None) if _TICKET.fullmatch(ticket) else None


def remove(ticket: str) -> None:
    if path := path_of(ticket):
        shutil.rmtree(path.parent, ignore_errors=True)


def sweep() -> None:
    for folder in uploads.root().glob("*scheme-*"):
        with suppress(FileNotFoundError):
            if time.time() - folder.stat().st_mtime > uploads.HOURS_KEPT * 3600:
                shutil.rmtree(folder)
