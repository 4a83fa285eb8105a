import socket
from argparse import ArgumentTypeError
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.management import BaseCommand, CommandParser
from django.db import connection

from shared.base.drives import is_on_a_network_drive
from shared.base.errors import InputError
from shared.site.serving import serve


def address(value: str) -> tuple[str, int]:
    host, _, port = value.rpartition(":")
    if not host or not port.isdecimal() or not 0 < int(port) < 65536:
        raise ArgumentTypeError(f"expected HOST:PORT, not {value!r}")
    return host, int(port)


class Command(BaseCommand):
    """Runs the web server and the background tasks."""

    help = "Serve the instance, with its background tasks"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--bind", type=address, metavar="HOST:PORT", help="default: the base URL's port, on loopback"
        )

    def handle(self, **options: Any) -> None:
        host, port = options["bind"] or ("127.0.0.1", urlsplit(settings.BASE_URL).port or 8000)
        try:
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            listener = socket.create_server((host.strip("[]"), port), family=family)
        except OSError as error:
            raise InputError(f"Cannot listen on {host}:{port}: {error.strerror}") from error
        if connection.vendor == "sqlite" and is_on_a_network_drive(settings.INSTANCE_FOLDER):
            self.stderr.write(
                f"{settings.INSTANCE_FOLDER} is on a network drive, where its database can be damaged. "
                "Move it to a disk of this machine."
            )
        serve(listener)
