"""Responses that are sent from a file."""

import os
import re
import tempfile
from typing import IO, BinaryIO

from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.utils.cache import get_conditional_response

_SPOOLED_IN_MEMORY = 256 * 1024
_ONE_RANGE = re.compile(r"bytes=(?:(\d{1,18})-(\d{0,18})|-(\d{1,18}))", re.ASCII)


def accepts_gzip(request: HttpRequest) -> bool:
    offer = re.search(
        r"\bgzip\b *(?:; *q=([\d.]+))?", request.headers.get("Accept-Encoding", ""), re.IGNORECASE
    )
    return offer is not None and bool((offer[1] or "1").strip("0."))


def resumable(request: HttpRequest, file: BinaryIO, etag: str, headers: dict[str, str]) -> HttpResponseBase:
    """Answers with the file or with the range that was asked for, and closes it."""
    size = os.fstat(file.fileno()).st_size
    validators = {
        "ETag": etag,
        "Accept-Ranges": "bytes",
        "Cache-Control": "public, max-age=0, must-revalidate",
    }
    part = _range_of(request, size) if request.headers.get("If-Range", etag) == etag else None
    if bodiless := get_conditional_response(request, etag):
        file.close()
        return HttpResponse(status=bodiless.status_code, headers=validators)
    if part is not None and not part:
        file.close()
        return HttpResponse(status=416, headers=validators | {"Content-Range": f"bytes */{size}"})
    headers = headers | validators | {"Content-Length": str(len(part or range(size)))}
    if part:
        headers["Content-Range"] = f"bytes {part.start}-{part.stop - 1}/{size}"
        file.seek(part.start)
    # A WSGI server sends no more than Content-Length.
    return _file_response(file, 206 if part else 200, headers)


def _range_of(request: HttpRequest, size: int) -> range | None:
    """Gives the range to send, or None where the whole is to be sent, as it may be for several ranges."""
    match = _ONE_RANGE.fullmatch(request.headers.get("Range", ""))
    if match is None or (match[2] and int(match[2]) < int(match[1])):
        return None
    if match[3]:
        return range(max(size - int(match[3]), 0), size)
    return range(int(match[1]), min(int(match[2] or size) + 1, size))


def spooled(response: StreamingHttpResponse) -> StreamingHttpResponse:
    """Reads a streamed response into a temporary file, which the server then sends without holding a thread."""
    if isinstance(response, FileResponse):
        return response
    file = tempfile.SpooledTemporaryFile(_SPOOLED_IN_MEMORY)  # noqa: SIM115  (the new response closes it)
    for chunk in response:
        file.write(chunk)
    size = file.tell()
    file.seek(0)
    whole = _file_response(file, response.status_code, {"Content-Length": str(size), **response.headers})
    whole.cookies = response.cookies
    return whole


def _file_response(file: IO[bytes], status: int, headers: dict[str, str]) -> FileResponse:
    """Sends the file from its present position, with these headers in place of any that Django would guess."""
    response = FileResponse(file, status=status)
    for name in ("Content-Type", "Content-Disposition"):
        del response[name]
    for name, value in headers.items():
        response[name] = value
    return response
