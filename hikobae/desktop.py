"""`hikobae desktop`: a library on a librarian's own PC, which is set up and looked after in the browser."""

import argparse
import threading
import time
import webbrowser
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

from hikobae.library import addresses
from hikobae.library.folder import AlreadyRunning, Folder
from hikobae.library.serving import Library
from hikobae.running.processes import until_told_to_stop
from hikobae.shortcut import write_shortcut
from shared.base.errors import InputError

_PORTS_TRIED = 100
_SECONDS_TO_START = 180
# In both languages, since no page has yet been able to ask.
_STARTING = "起動しています。ブラウザーが開くまでお待ちください。\nStarting. The browser will open."
_RUNNING = """
使っている間は、このウィンドウを閉じないでください。閉じると Hikobae が止まります。
Leave this window open while you work. Closing it stops Hikobae.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        metavar="DIR",
        type=Path,
        nargs="?",
        default=user_data_path("Hikobae", appauthor=False) / "library",
        help="default: %(default)s",
    )
    parser.add_argument(
        "--port", type=addresses.port_number, metavar="N", help="default: the first free one from 8000"
    )
    parser.add_argument(
        "--reset-password", action="store_true", help="open the page that sets a new password"
    )
    parser.add_argument(
        "--shortcut", action="store_true", help="only put a file that starts it on the desktop"
    )


def run(options: argparse.Namespace) -> int:
    folder = Folder(options.folder)
    folder.require_library_or_nothing()
    if options.shortcut:
        print(write_shortcut(folder.path))
        return 0
    print(_STARTING, flush=True)
    try:
        with folder.held():
            library = Library(folder, _place(folder, options.port), makes_administrator=False)
            with until_told_to_stop(library.stop):
                library.start()
                library.wait_until_answering()
                # Some browsers' commands return only when the browser is closed.
                arguments = (folder, options.reset_password)
                threading.Thread(target=_open_browser, args=arguments, daemon=True).start()
                library.announce_when_ready()
                print(f"\n  {library.place.browser_url}\n  {folder.path}\n{_RUNNING}", flush=True)
                library.keep_running()
    except AlreadyRunning:
        _open_browser(folder, options.reset_password)
    return 0


def _place(folder: Folder, port: int | None) -> addresses.ListenAddress:
    if not (port or folder.base_url):
        for candidate in range(addresses.DEFAULT_PORT, addresses.DEFAULT_PORT + _PORTS_TRIED):
            with suppress(InputError):
                return _place(folder, candidate)
    place = addresses.chosen(folder, None, None, port)
    place.require_free()
    return place


def _open_browser(folder: Folder, resets_password: bool) -> None:
    ends_at = time.monotonic() + _SECONDS_TO_START
    while not folder.start_url.exists():
        if time.monotonic() > ends_at:
            raise InputError(
                f"{folder} is running, and does not answer. Its logs are in {folder.path / 'logs'}."
            )
        time.sleep(0.2)
    url = folder.reset_page.as_uri() if resets_password else folder.start_url.read_text(encoding="utf-8")
    if not webbrowser.open(url):
        print(f"ブラウザーで開いてください / Open this in a browser: {url}", flush=True)
