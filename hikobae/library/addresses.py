"""Where a library is: its public URL, the port that it listens on, and the loopback ports of its parts."""

import argparse
import errno
import socket
from contextlib import ExitStack
from dataclasses import dataclass
from urllib.parse import urlsplit

from hikobae.library.folder import Folder
from shared.base.errors import InputError
from shared.base.instance import ENGINE_PATH, SC_PATH, checked_base_url
from shared.base.library_state import is_this_machine

DEFAULT_PORT = 8000
LOOPBACK = "127.0.0.1"
_EVERY_ADDRESS = {"0.0.0.0": LOOPBACK, "::": "::1"}


def port_number(value: str) -> int:
    if not value.isdecimal() or not 0 < int(value) < 65536:
        raise argparse.ArgumentTypeError(f"{value!r} is not a port: give a number from 1 to 65535")
    return int(value)


def _with_port(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


@dataclass(frozen=True)
class ListenAddress:
    """A library's public URL, and the host and port on which it listens."""

    base_url: str
    host: str
    port: int

    @property
    def bind(self) -> str:
        return _with_port(self.host, self.port)

    @property
    def local_origin(self) -> str:
        return "http://" + _with_port(_EVERY_ADDRESS.get(self.host, self.host), self.port)

    @property
    def browser_url(self) -> str:
        """Gives the base URL, unless that names an address that this machine had and has lost."""
        parts = urlsplit(self.base_url)
        is_direct = self.host in _EVERY_ADDRESS and (parts.scheme, parts.port) == ("http", self.port)
        if is_direct and not is_this_machine(parts.hostname or ""):
            return f"http://localhost:{self.port}{parts.path}"
        return self.base_url

    def require_free(self) -> None:
        family = socket.AF_INET6 if ":" in self.host else socket.AF_INET
        try:
            socket.create_server((self.host, self.port), family=family).close()
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                raise InputError(
                    f"Port {self.port} is in use. Stop the program that has it, or choose another with --port."
                ) from error
            raise InputError(
                f"Cannot listen on {self.bind}: {error.strerror}. See --host and --port."
            ) from error


def chosen(folder: Folder, base_url: str | None, host: str | None, port: int | None) -> ListenAddress:
    """What is given, else what the last run had, else the default."""
    memory, settled = folder.recall(), folder.base_url
    base_url = checked_base_url(base_url) if base_url else settled
    if settled and base_url != settled:
        raise InputError(
            f"The URLs of {folder} start with {settled}. To change that, run this first: "
            f"hikobae --instance {folder}/we move_base {base_url}"
        )
    host = (host or memory.host or LOOPBACK).strip("[]")
    if not base_url:
        if host in _EVERY_ADDRESS:
            raise InputError("Give --base-url too: the address by which other machines reach the library.")
        port = port or memory.port or DEFAULT_PORT
        return ListenAddress(f"http://{_with_port(host, port)}", host, port)
    parts = urlsplit(base_url)
    # An https port is the proxy's own.
    own_port = parts.port if parts.scheme == "http" else None
    had_own_port = own_port and own_port == memory.port and parts.hostname in (LOOPBACK, "localhost")
    if had_own_port and port not in (None, own_port):
        raise InputError(
            f"The URLs of {folder} start with {base_url}, and would lead nowhere on port {port}. "
            "Leave --port out, or change its address with move_base."
        )
    if folder.has_just_moved and own_port:
        return ListenAddress(base_url, host, port or own_port)
    return ListenAddress(base_url, host, port or memory.port or own_port or DEFAULT_PORT)


class Parts:
    """The SC system and the engine get free loopback ports at each start. They are known by their URLs."""

    def __init__(self, place: ListenAddress) -> None:
        with ExitStack() as held:
            listeners = [held.enter_context(socket.create_server((LOOPBACK, 0))) for _ in range(3)]
            ports = [port for each in listeners if (port := each.getsockname()[1]) != place.port]
        self.sc_port, self.engine_port = ports[:2]
        base, prefix = place.base_url, urlsplit(place.base_url).path
        self.urls = {"we": base, "sc": base + SC_PATH, "sparql": base + ENGINE_PATH}
        self.local_urls = {
            "we": place.local_origin + prefix,
            "sc": f"http://{LOOPBACK}:{self.sc_port}{prefix}{SC_PATH}",
            "sparql": f"http://{LOOPBACK}:{self.engine_port}",
        }

    def routes(self, *names: str) -> str:
        """Gives the routes to these parts as HIKOBAE_ROUTES takes them."""
        return " ".join(f"{self.urls[name]}={self.local_urls[name]}" for name in names)
