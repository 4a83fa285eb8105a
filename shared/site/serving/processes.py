"""gunicorn keeps the web processes running, and with them the worker."""

import asyncio
import gc
import logging
import os
import resource
import subprocess
import sys
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.db import connections
from django.urls import get_resolver
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol
from uvicorn_worker import UvicornWorker

from shared.site.serving.bridge import Bridge
from shared.site.serving.requests import PATIENCE

logger = logging.getLogger(__name__)
MAX_HEAD_BYTES = 64 * 1024


class Protocol(HttpToolsProtocol):
    """uvicorn sets no limit to the size of a request's head, or to the time that it may take."""

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._head_bytes: int | None = 0
        self._patience = self.loop.call_later(PATIENCE, transport.close)

    def connection_lost(self, exc: Exception | None) -> None:
        self._patience.cancel()
        super().connection_lost(exc)

    def data_received(self, data: bytes) -> None:
        super().data_received(data)
        if self._head_bytes is not None and not self.transport.is_closing():
            self._head_bytes += len(data)
            if self._head_bytes > MAX_HEAD_BYTES:
                self.send_400_response(
                    f"A request's address and headers can have {MAX_HEAD_BYTES} bytes at most."
                )
            elif self._patience.cancelled():
                self._patience = self.loop.call_later(PATIENCE, self.transport.close)

    def on_message_begin(self) -> None:
        super().on_message_begin()
        self._head_bytes = 0

    def on_headers_complete(self) -> None:
        self._head_bytes = None
        self._patience.cancel()
        super().on_headers_complete()


class WebProcess(UvicornWorker):
    CONFIG_KWARGS = {
        "http": Protocol,
        "interface": "asgi3",
        "timeout_graceful_shutdown": 4,
        **dict.fromkeys(("access_log", "proxy_headers", "server_header"), False),
        "lifespan": "off",
        "ws": "none",
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.config.timeout_notify = 0  # each second

    async def callback_notify(self) -> None:
        if os.getppid() != self.ppid:  # nobody is left to stop this process
            os._exit(1)
        await super().callback_notify()


class Supervisor(Arbiter):
    _worker: "subprocess.Popen[bytes] | None" = None

    def manage_workers(self) -> None:
        super().manage_workers()
        if self._worker is None or self._worker.poll() is not None:
            if self._worker:
                logger.warning("The process of the background tasks had ended, and is started again")
            # It watches this process and ends with it, however that ends.
            command = ["-m", "django", "worker", "--skip-checks", "--parent", str(os.getpid())]
            self._worker = subprocess.Popen([sys.executable, "-P", *command])

    def stop(self, graceful: bool = True) -> None:
        if self._worker:
            self._worker.terminate()
        super().stop(graceful)
        if self._worker:
            self._worker.wait()


class Server(BaseApplication):
    def __init__(self, address: str) -> None:
        self._address = address
        super().__init__()

    def load_config(self) -> None:
        configuration = {
            "bind": self._address,
            "workers": settings.WEB_PROCESSES,
            "worker_class": WebProcess,
            "preload_app": True,
            # Otherwise one process takes all of the connections that arrive together.
            "reuse_port": sys.platform == "linux",
            "graceful_timeout": 5,
            "keepalive": 5,
            "control_socket_disable": True,
            "loglevel": "WARNING" if settings.LOG_LEVEL == "INFO" else settings.LOG_LEVEL,
        }
        for name, value in configuration.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        get_resolver().url_patterns  # noqa: B018  (loaded once, before the fork)
        connections.close_all()
        # The collector need not look through all that is loaded, again and again.
        gc.freeze()
        gc.set_threshold(20_000)
        # After each query, a writer who holds the lock waits this long for a busy reader to hand over.
        sys.setswitchinterval(0.0005)
        return Bridge()

    def run(self) -> None:
        with suppress(ValueError, OSError):  # each client takes a file descriptor
            most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
            resource.setrlimit(resource.RLIMIT_NOFILE, (min(most, 65536), most))
        Supervisor(self).run()
