"""An uploaded list and its marks, kept for some hours.

A list may name borrowers, so it waits in the instance's folder and stays out of the database and its backups.
"""

import json
import re
import secrets
import shutil
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from shared.base.errors import Conflict, NotFound
from shared.base.files import file_name, whole_file
from shared.biblio.records.read_options import ReadOptions
from shared.services.search import indexing
from shared.web import uploads
from we_system.lists.services.checking import check_list
from we_system.lists.services.findings import Finding
from we_system.lists.services.reading import GivenList, read_list

MOST_ROWS, MOST_MEGABYTES = 2000, 2
_TICKET = re.compile("[0-9a-f]{32}")
_STATE = "state.json"


@dataclass
class KeptList:
    """A kept file, with how it is read and what was found."""

    ticket: str
    path: Path
    reading: ReadOptions
    findings: list[Finding] | None = None  # until its columns are known

    def read(self) -> GivenList:
        return read_list(self.path, self.reading, MOST_ROWS)


def _root() -> Path:
    return settings.INSTANCE_FOLDER / "checked-lists"


def take(name: str, chunks: Iterable[bytes], encoding: str | None) -> KeptList:
    """Keeps an upload and checks it. A file that is refused is not kept."""
    sweep()
    ticket = secrets.token_hex(16)
    path = _root() / ticket / "file" / file_name(name[-60:])
    _root().mkdir(mode=0o700, exist_ok=True)
    path.parent.mkdir(parents=True)
    try:
        with whole_file(path) as file:
            file.writelines(chunks)
        return check(KeptList(ticket, path, ReadOptions(encoding)))
    except BaseException:
        remove(ticket)
        raise


def check(kept: KeptList) -> KeptList:
    given = kept.read()
    if indexing.is_far_behind():
        message = _(
            "The search index is being filled, so some Works cannot be found yet. Try again in a few minutes."
        )
        raise Conflict(message)
    kept.findings = check_list(given) if given.has_column("title", "isbn") else None
    reading = {name: getattr(kept.reading, name) for name in ("encoding", "columns", "no_header")}
    with whole_file(_root() / kept.ticket / _STATE) as file:
        file.write(json.dumps({"reading": reading, "findings": kept.findings}).encode())
    return kept


def find(ticket: str) -> KeptList:
    folder = _root() / ticket
    with suppress(FileNotFoundError, StopIteration):
        if _TICKET.fullmatch(ticket) and not _has_expired(folder):
            state: dict[str, Any] = json.loads((folder / _STATE).read_bytes())
            findings = state["findings"] and [Finding(*each) for each in state["findings"]]
            return KeptList(
                ticket, next((folder / "file").iterdir()), ReadOptions(**state["reading"]), findings
            )
    raise NotFound(_("The file is no longer on the server. Upload it again."))


def remove(ticket: str) -> None:
    shutil.rmtree(_root() / ticket, ignore_errors=True)


def sweep() -> None:
    for folder in _root().glob("*"):
        with suppress(FileNotFoundError):
            if _has_expired(folder):
                remove(folder.name)


def _has_expired(folder: Path) -> bool:
    return time.time() - folder.stat().st_mtime > uploads.HOURS_KEPT * 3600
