"""Failures that are reported to the user: as a 4xx or 502 over HTTP, as exit status 1 by a command."""

import errno


class HikobaeError(Exception):
    """The base of all failures that are told to the user."""

    status = 400

    def __init__(self, message: object, *, field: str = "") -> None:
        super().__init__(str(message))
        self.field = field


class InputError(HikobaeError):
    """The input was at fault. The message names the place and the cause."""


class NotFound(HikobaeError):
    """The record or page does not exist."""

    status = 404


class Conflict(HikobaeError):
    """The request is well formed, and the records as they now stand do not allow it."""

    status = 409


class Gone(HikobaeError):
    """The record has been deleted."""

    status = 410


class Stale(HikobaeError):
    """Someone else changed the record after it was read."""

    status = 412


class TooLarge(InputError):
    """The input is past a stated limit."""

    status = 413


class Moved(Exception):
    """The record lives on at another URL."""

    def __init__(self, url: str) -> None:
        super().__init__(url)
        self.url = url


class RemoteError(HikobaeError):
    """Another system did not give what was asked of it."""

    status = 502
    is_still_coming = False


class RemoteUnavailable(RemoteError):
    """Down, slow or answering rubbish: worth asking again."""


class RemoteBusy(RemoteUnavailable):
    """It has asked to be left alone for a while."""

    seconds: float | None = None  # if it has said how long


class NotAskedNow(RemoteUnavailable):
    """We are holding back, so this says nothing new of the other system's health."""


class StillWaiting(NotAskedNow):
    """It has been asked, and its answer will be kept for whoever asks next."""

    is_still_coming = True


class RemoteMissing(RemoteError):
    """The other system answered that it has no such record."""

    status = 400


class NotLinked(RemoteError):
    """The URL belongs to no linked system, so it was not contacted."""

    status = 400


def is_for_a_full_disk(error: BaseException | None) -> bool:
    """Says whether the system, SQLite or PostgreSQL has reported a full disk, however the error was wrapped."""
    while error is not None:
        codes = (getattr(error, name, None) for name in ("errno", "sqlite_errorname", "pgcode"))
        if any(code in (errno.ENOSPC, errno.EDQUOT, "SQLITE_FULL", "53100") for code in codes):
            return True
        error = error.__cause__ or error.__context__
    return False
