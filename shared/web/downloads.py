"""A file as an answer that can be resumed."""

import os
import re
from collections.abc import Iterator
from typing import BinaryIO

from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.utils.cache import get_conditional_response

_CHUNK = 256 * 1024
_ONE_RANGE = re.compile(r"bytes=(?:(\d{1,18})-(\d{0,18})|-(\d{1,18}))", re.ASCII)


def accepts_gzip(request: HttpRequest) -> bool:
    offer = re.search(
        r"\bgzip\b *(?:; *q=([\d.]+))?", request.headers.get("Accept-Encoding", ""), re.IGNORECASE
    )
    return offer is not None and bool((offer[1] or "1").strip("0."))


def resumable(request: HttpRequest, file: BinaryIO, etag: str, headers: dict[str, str]) -> HttpResponseBase:
    """It closes the file."""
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
    return StreamingHttpResponse(
        _Part(file, part or range(size)), status=206 if part else 200, headers=headers
    )


def _range_of(request: HttpRequest, size: int) -> range | None:
    """None where the whole is to be sent, as it may be for several ranges."""
    match = _ONE_RANGE.fullmatch(request.headers.get("Range", ""))
    if match is None or (match[2] and int(match[2]) < int(match[1])):
        return None
    if match[3]:
        return range(max(size - int(match[3]), 0), size)
    return range(int(match[1]), min(int(match[2] or size) + 1, size))


class _Part:
    def __init__(self, file: BinaryIO, offsets: range) -> None:
        self._file, self._offsets, self.close = file, offsets, file.close

    def __iter__(self) -> Iterator[bytes]:
        for offset in self._offsets[::_CHUNK]:
            yield os.pread(self._file.fileno(), min(_CHUNK, self._offsets.stop - offset), offset)
