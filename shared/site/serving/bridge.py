"""Runs Django in a lane's thread, between a request that has arrived whole and an answer that is sent later."""

import asyncio
import tempfile
import time
from collections.abc import Awaitable, Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial
from typing import IO, Any

from django.conf import settings

from shared.site.serving.lanes import Lane, lane_of
from shared.site.serving.requests import PATIENCE, Abandoned, Bodies, Environ, Receive, environ_of
from shared.web.wsgi import application, without_prefix

Send = Callable[[dict[str, Any]], Awaitable[None]]
_TURN_SECONDS = 0.02
_CHUNK = 256 * 1024


@dataclass
class Answer:
    status: int = 500
    headers: Iterable[tuple[bytes, bytes]] = ()
    body: bytes = b""
    rest: Iterator[bytes] | None = None  # of a long one. Taking from it needs no database
    close: Callable[[], object] = int
    sent: int = 0

    def begin(self, status: str, headers: list[tuple[str, str]], failure: object = None) -> None:
        self.status = int(status[:3])
        self.headers = [(name.encode("latin-1"), value.strip().encode("latin-1")) for name, value in headers]

    def go_on_with(self, file: IO[bytes]) -> None:
        self.rest, self.close = iter(partial(file.read, _CHUNK), b""), file.close


def _answer(environ: Environ, lane: Lane) -> Answer:
    answer = Answer()
    response: Any = application(environ, answer.begin)
    if response.streaming and environ["REQUEST_METHOD"] != "HEAD":
        # A file, or another server's reply, is read as the client takes it.
        if lane in (Lane.DUMP, Lane.GATEWAY) or hasattr(response, "file_to_stream"):
            answer.rest, answer.close = iter(response), response.close
            return answer
        answer.go_on_with(spool := tempfile.SpooledTemporaryFile(_CHUNK))  # noqa: SIM115
        with closing(response):
            for chunk in response:
                spool.write(chunk)
        spool.seek(0)
        return answer
    with closing(response):
        answer.body = b"" if response.streaming else response.content
    if (
        not response.has_header("Content-Length")
        and not response.streaming
        and answer.status not in (204, 304)
    ):
        answer.headers = [*answer.headers, (b"Content-Length", b"%d" % len(answer.body))]
    return answer


class Bridge:
    """An ASGI application."""

    def __init__(self) -> None:
        self._threads = {lane: ThreadPoolExecutor(lane.value[1], lane.value[0]) for lane in Lane}
        self._bodies, self._turn = Bodies(), asyncio.Lock()

    async def _in_turn(self, environ: Environ, lane: Lane) -> Answer:
        """Quick reads go one by one, since threads that take the interpreter from each other are all slower."""
        start = partial(
            asyncio.get_running_loop().run_in_executor, self._threads[lane], _answer, environ, lane
        )
        if lane is not Lane.READING:
            return await start()
        async with self._turn:
            await asyncio.wait([answering := start()], timeout=_TURN_SECONDS)
        return await answering

    async def __call__(self, scope: dict[str, Any], receive: Receive, send: Send) -> None:
        began, environ = time.monotonic(), environ_of(scope)
        lane = lane_of(scope["method"], without_prefix(environ["PATH_INFO"]), environ["QUERY_STRING"])
        try:
            await self._bodies.add_to(environ, receive)
            answer = await self._in_turn(environ, lane)
        except (Abandoned, TimeoutError):
            answer = Answer(408, [(b"Connection", b"close"), (b"Content-Length", b"0")])
        finally:
            environ["wsgi.input"].close()
        await send({"type": "http.response.start", "status": answer.status, "headers": answer.headers})
        if answer.rest is None:
            await send({"type": "http.response.body", "body": answer.body})
            answer.sent = len(answer.body)
        else:
            await _send_in_parts(answer, answer.rest, receive, send)
        _log(scope, environ, answer, began)


async def _send_in_parts(answer: Answer, parts: Iterator[bytes], receive: Receive, send: Send) -> None:
    async def departure() -> None:
        while (await receive())["type"] != "http.disconnect":
            pass

    gone = asyncio.create_task(departure())
    try:
        with suppress(TimeoutError):
            while not gone.done() and (part := await asyncio.to_thread(next, parts, None)) is not None:
                async with asyncio.timeout(5 * PATIENCE):
                    await send({"type": "http.response.body", "body": part, "more_body": True})
                answer.sent += len(part)
            await send({"type": "http.response.body"})
    finally:
        gone.cancel()
        await asyncio.to_thread(answer.close)


def _log(scope: dict[str, Any], environ: Environ, answer: Answer, began: float) -> None:
    client = environ.get("HTTP_X_FORWARDED_FOR", "-") if settings.PROXIES else environ["REMOTE_ADDR"]
    target = scope["raw_path"].decode("latin-1") + (f"?{query}" if (query := environ["QUERY_STRING"]) else "")
    request = f"{scope['method']} {target} {environ['SERVER_PROTOCOL']}".replace('"', "%22")
    when, taken = time.strftime("%d/%b/%Y:%H:%M:%S %z"), 1000 * (time.monotonic() - began)
    with suppress(OSError):  # a full disk must not stop readers
        print(f'{client} [{when}] "{request}" {answer.status} {answer.sent} {taken:.0f}ms', flush=True)
