"""Keeps Solr up to date, and fills the collection again whenever it is found new or emptied."""

import time

from haystack import connections

from shared.base.errors import RemoteError
from shared.changes.models import Cursor, Revision
from shared.services.search import indexing

CHECK_EVERY_SECONDS = 3.0


class Follower:
    """The background task that feeds Solr from the change log."""

    def __init__(self) -> None:
        self._next_check = 0.0

    def __call__(self) -> None:
        # Always before writing, so that nothing goes into another instance's collection.
        position = Cursor.position_of(indexing.CURSOR)
        is_behind = position != Revision.newest()
        if not is_behind and time.monotonic() < self._next_check:
            return
        self._next_check = time.monotonic() + CHECK_EVERY_SECONDS
        try:
            if not connections["default"].get_backend().is_ours() or position is None:
                indexing.rebuild()
            elif is_behind:
                indexing.catch_up()
            else:
                Cursor.report(indexing.CURSOR, "")
        except RemoteError as error:
            Cursor.report(indexing.CURSOR, str(error))
