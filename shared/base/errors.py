"""Failures that are reported to the user: as a 4xx or 502 over HTTP, as exit status 1 by a command."""


class HikobaeError(Exception):
    status = 400

    def __init__(self, message: object, *, field: str = "") -> None:
        super().__init__(str(message))
        self.field = field


class InputError(HikobaeError):
    """The input was at fault. The message names the place and the cause."""


class NotFound(HikobaeError):
    status = 404


class Conflict(HikobaeError):
    """The request is well formed, and the records as they now stand do not allow it."""

    status = 409


class Gone(HikobaeError):
    status = 410


class Stale(HikobaeError):
    """Someone else changed the record after it was read."""

    status = 412


class TooLarge(InputError):
    status = 413


class Moved(Exception):
    """The record lives on at another URL."""

    def __init__(self, url: str) -> None:
        super().__init__(url)
        self.url = url


class RemoteError(HikobaeError):
    """Another system did not give what was asked of it."""

    status = 502


class RemoteUnavailable(RemoteError):
    """Down, slow or answering rubbish: worth asking again."""


class RemoteMissing(RemoteError):
    """The other system answered that it has no such record."""

    status = 400


class NotLinked(RemoteError):
    """The URL belongs to no linked system, so it was not contacted."""

    status = 400
