"""The processes of `serve`: waitress in each web process, all on one socket, and a worker for background tasks."""

import logging
import multiprocessing
import signal
import socket
import sys
import threading
from contextlib import suppress
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

from django.conf import settings
from django.utils.module_loading import import_string
from waitress.server import create_server

from shared.site import child_process

if sys.platform != "win32":
    import resource

logger = logging.getLogger(__name__)

MAX_HEAD_BYTES = 64 * 1024
MAX_BODY_BYTES = 256 * 1024**2  # each page has a lower limit of its own, and says more about it
IDLE_SECONDS = 60  # after which a client that sends and takes nothing is dropped
_MOST_CONNECTIONS, _MOST_CONNECTIONS_ON_WINDOWS = 4000, 500


def serve(listener: socket.socket) -> None:
    """Serves until it is told to stop. This process is the first web process, and keeps the others running."""
    children: list[tuple[object, ...]] = [("shared.site.background.run_forever",)]
    children += [(f"{__name__}.run_web_process", listener)] * (settings.WEB_PROCESSES - 1)
    stopping = threading.Event()
    supervisors = [threading.Thread(target=_keep_running, args=(each, stopping)) for each in children]
    for thread in supervisors:
        thread.start()
    try:
        run_web_process(listener)
    finally:
        stopping.set()
        for thread in supervisors:
            thread.join()


def run_web_process(listener: socket.socket) -> None:
    # waitress lets the requests that it is running finish when it meets SystemExit.
    signal.signal(signal.SIGTERM, lambda *_signal: sys.exit())
    create_server(
        import_string("shared.web.wsgi.logged_application"),
        sockets=[listener],
        threads=settings.WEB_THREADS,
        connection_limit=_connection_limit(),
        asyncore_use_poll=True,
        channel_timeout=IDLE_SECONDS,
        cleanup_interval=5,
        max_request_header_size=MAX_HEAD_BYTES,
        max_request_body_size=MAX_BODY_BYTES,
        recv_bytes=64 * 1024,
        # Above the largest response that is built in memory, so that no thread waits for a slow client.
        outbuf_high_watermark=128 * 1024**2,
        clear_untrusted_proxy_headers=False,  # HIKOBAE_PROXIES says how many of them to believe
        log_socket_errors=False,
        ident="Hikobae",
    ).run()


def _connection_limit() -> int:
    """Gives as many as the system allows. A connection can take three file descriptors, and a thread three."""
    if sys.platform == "win32":
        return _MOST_CONNECTIONS_ON_WINDOWS
    wanted = 3 * (_MOST_CONNECTIONS + settings.WEB_THREADS)
    allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    with suppress(ValueError, OSError):
        raised = wanted if most == resource.RLIM_INFINITY else min(wanted, most)
        resource.setrlimit(resource.RLIMIT_NOFILE, (raised, most))
        allowed = raised
    return max(allowed // 3 - settings.WEB_THREADS, 100)


def _keep_running(call: tuple[object, ...], stopping: threading.Event) -> None:
    while not stopping.is_set():
        # Spawned on every system, since a fork would share threads and database connections.
        child = multiprocessing.get_context("spawn").Process(target=child_process.run, args=call)
        child.start()
        while child.is_alive() and not stopping.is_set():
            wait([child.sentinel], timeout=0.2)
        _end(child)
        if not stopping.wait(1):
            logger.warning("The process of %s had ended, and is started again", call[0])


def _end(child: BaseProcess) -> None:
    child.terminate()
    child.join(6)
    child.kill()
    child.join()
