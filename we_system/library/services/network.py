"""Opening a library to the other machines of its network, and closing it again."""

import re
import socket
from urllib.parse import urlsplit

from django.conf import settings
from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.base.library_state import Restart, is_this_machine
from we_system.library.services.state import library_state

_LOOPBACK, _EVERY_ADDRESS = "127.0.0.1", "0.0.0.0"


def is_open() -> bool:
    return library_state().recall().host not in (_LOOPBACK, "localhost", "::1")


def usual_name() -> str:
    """Gives the machine's name, which outlasts an address that the network lends it."""
    return urlsplit(settings.BASE_URL).hostname or "" if is_open() else socket.gethostname().lower()


def open_as(host: str) -> str:
    """Asks for the restart, and gives the new base URL."""
    host = host.lower()
    is_private = host == "localhost" or host.startswith("127.")
    if is_private or not re.fullmatch(r"[a-z0-9]([a-z0-9.-]*[a-z0-9])?", host) or not is_this_machine(host):
        message = _("Give this PC's name or IP address on the network, such as library-pc or 192.168.1.20.")
        raise InputError(message, field="host")
    return _move(host, _EVERY_ADDRESS)


def close() -> str:
    return _move(_LOOPBACK, _LOOPBACK)


def _move(name: str, listen_on: str) -> str:
    state = library_state()
    base_url = f"http://{name}:{state.recall().port}{urlsplit(settings.BASE_URL).path}"
    state.ask_for(Restart(host=listen_on, base_url=base_url))
    return base_url
