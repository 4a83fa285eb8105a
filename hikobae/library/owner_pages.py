"""The ways into the pages that are only for whoever can read the library's folder."""

from contextlib import suppress

from django.utils.html import format_html

from hikobae.library.folder import Folder
from shared.base.files import write_whole
from shared.base.library_state import owner_key

# A form, so that the key is in no address, and so in no log and no browser's history.
_RESET_PAGE = """<!doctype html>
<html lang="ja"><meta charset="utf-8"><title>Hikobae</title>
<form method="post" action="{}/reset-password" style="margin: 4em; text-align: center">
<input type="hidden" name="key" value="{}">
<button style="font-size: 1.3em; padding: 1em">パスワードを設定し直す<br><span lang="en">Set a new password</span></button>
</form></html>
"""


def write(folder: Folder, url: str, library_key: str) -> None:
    write_whole(
        folder.reset_page, format_html(_RESET_PAGE, url, owner_key(library_key, "reset")), private=True
    )
    write_whole(folder.start_url, f"{url}/setup?key={owner_key(library_key, 'setup')}", private=True)


def remove(folder: Folder) -> None:
    for path in (folder.reset_page, folder.start_url):
        with suppress(OSError):
            path.unlink()
