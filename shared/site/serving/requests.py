"""Takes a whole request from the event loop, and puts it as WSGI does."""

import asyncio
import io
import sys
import tempfile
from collections.abc import Awaitable, Callable
from typing import IO, Any
from urllib.parse import unquote_to_bytes

from django.conf import settings

Environ = dict[str, Any]
Receive = Callable[[], Awaitable[dict[str, Any]]]

PATIENCE = 60  # seconds in which a client must send or take something
MAX_UPLOAD_BYTES = 1024**3  # each page has a lower limit of its own, and says more about it
_UPLOADS_AT_ONCE = 4
_UNPREFIXED = ("CONTENT_TYPE", "CONTENT_LENGTH")


class Abandoned(Exception):
    """The client has gone, or has fallen silent."""


def environ_of(scope: dict[str, Any]) -> Environ:
    host, port = scope["server"]
    environ: Environ = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote_to_bytes(scope["raw_path"]).decode("latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_NAME": host,
        "SERVER_PORT": str(port),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "REMOTE_ADDR": scope["client"][0] if scope["client"] else "",
        "wsgi.url_scheme": "http",
        "wsgi.input": io.BytesIO(),
        "wsgi.errors": sys.stderr,
    }
    for raw_name, raw_value in scope["headers"]:
        if b"_" not in raw_name:  # it could pass for the header with a hyphen there
            name, value = raw_name.decode("latin-1").upper().replace("-", "_"), raw_value.decode("latin-1")
            name = name if name in _UNPREFIXED else f"HTTP_{name}"
            between = "; " if name == "HTTP_COOKIE" else ","
            environ[name] = f"{environ[name]}{between}{value}" if name in environ else value
    return environ


class Bodies:
    def __init__(self) -> None:
        self._uploads = asyncio.Semaphore(_UPLOADS_AT_ONCE)

    async def add_to(self, environ: Environ, receive: Receive) -> None:
        """One that is too large is left unread. The application sees its length, and refuses it."""
        length = int(environ.get("CONTENT_LENGTH") or 0)
        if not length and "HTTP_TRANSFER_ENCODING" not in environ:
            return
        if length <= settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            await _read(environ, receive, io.BytesIO(), settings.DATA_UPLOAD_MAX_MEMORY_SIZE)
        elif length <= MAX_UPLOAD_BYTES and _is_a_users_upload(environ):
            async with self._uploads:
                await _read(environ, receive, tempfile.TemporaryFile(), length)  # noqa: SIM115


def _is_a_users_upload(environ: Environ) -> bool:
    has_credentials = (
        settings.SESSION_COOKIE_NAME in environ.get("HTTP_COOKIE", "")
        or "HTTP_AUTHORIZATION" in environ
        or "HTTP_X_HIKOBAE_USER" in environ
    )
    return has_credentials and environ.get("CONTENT_TYPE", "").startswith("multipart/form-data")


async def _read(environ: Environ, receive: Receive, body: IO[bytes], limit: int) -> None:
    environ["wsgi.input"], has_more = body, True
    while has_more and body.tell() <= limit:
        async with asyncio.timeout(PATIENCE):
            message = await receive()
        if message["type"] != "http.request":
            raise Abandoned
        body.write(message.get("body", b""))
        has_more = message.get("more_body", False)
    environ["CONTENT_LENGTH"] = str(body.tell())
    environ.pop("HTTP_TRANSFER_ENCODING", None)
    body.seek(0)
