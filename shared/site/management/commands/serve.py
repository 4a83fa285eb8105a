import os
import socket
import subprocess
import sys
from argparse import ArgumentTypeError
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.management import BaseCommand, CommandParser
from django.db import connections
from django.urls import get_resolver
from gunicorn.app.base import BaseApplication

from shared.base.errors import InputError
from shared.web.wsgi import application


def address(value: str) -> tuple[str, int]:
    host, _, port = value.rpartition(":")
    if not host or not port.isdecimal() or not 0 < int(port) < 65536:
        raise ArgumentTypeError(f"expected HOST:PORT, not {value!r}")
    return host, int(port)


class Server(BaseApplication):
    def __init__(self, configuration: dict[str, Any]) -> None:
        self.configuration = configuration
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.configuration.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        get_resolver().url_patterns  # noqa: B018  (loaded once, before the fork)
        connections.close_all()
        return application


class Command(BaseCommand):
    help = "Serve the instance, with its background tasks"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--bind", type=address, metavar="HOST:PORT", help="default: the base URL's port, on loopback"
        )

    def handle(self, **options: Any) -> None:
        host, port = options["bind"] or ("127.0.0.1", urlsplit(settings.BASE_URL).port or 8000)
        try:
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            socket.create_server((host.strip("[]"), port), family=family).close()
        except OSError as error:
            raise InputError(f"Cannot listen on {host}:{port}: {error.strerror}") from error
        # The worker watches this process and ends with it, however it ends.
        worker = subprocess.Popen(
            [sys.executable, "-P", "-m", "django", "worker", "--skip-checks", "--parent", str(os.getpid())]
        )

        def stop_worker(_server: object) -> None:
            worker.terminate()
            worker.wait()

        client = "%({x-forwarded-for}i)s" if settings.PROXIES else "%(h)s"
        configuration = {
            "bind": f"{host}:{port}",
            "workers": settings.WEB_PROCESSES,
            "worker_class": "gthread",
            "threads": 8,
            "preload_app": True,
            "graceful_timeout": 5,
            "limit_request_line": 8190,
            "control_socket_disable": True,
            "loglevel": settings.LOG_LEVEL,
            "accesslog": "-",
            "access_log_format": f'{client} %(t)s "%(r)s" %(s)s %(b)s %(M)sms',
            "on_exit": stop_worker,
        }
        Server(configuration).run()
