"""Brings the .po files under the given folders into line with the source. Needs GNU gettext.

A folder with a `locale` folder holds the messages of everything below it that has none of its own.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import polib

from tools.compile_translations import PACKAGES, ROOT

CATALOGUE = Path("locale/ja/LC_MESSAGES/django.po")
HEADERS = {
    "Language": "ja",
    "Content-Type": "text/plain; charset=UTF-8",
    "Plural-Forms": "nplurals=1; plural=0;",
}
_MAKE_MESSAGES = """
from django.core.management.commands.makemessages import Command
Command.xgettext_options += ["--keyword=N_", "--keyword=phrase", "--keyword=translated"]
Command().run_from_argv(["django", "makemessages", "--locale=ja", "--no-location", "--verbosity=0"])
"""


def owners(folders: list[str]) -> list[Path]:
    return [locale.parent for folder in folders for locale in sorted((ROOT / folder).rglob("locale"))]


def messages_in(owner: Path) -> polib.POFile:
    def others(folder: str, names: list[str]) -> list[str]:
        return [
            name
            for name in names
            if re.match("locale|__pycache__", name) or Path(folder, name, "locale").is_dir()
        ]

    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(owner, Path(scratch, "source"), ignore=others)
        (copy / "locale").mkdir()
        environment = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
        subprocess.run([sys.executable, "-P", "-c", _MAKE_MESSAGES], cwd=copy, env=environment, check=True)
        return polib.pofile(str(copy / CATALOGUE)) if (copy / CATALOGUE).exists() else polib.POFile()


def update(owner: Path) -> None:
    path = owner / CATALOGUE
    path.parent.mkdir(parents=True, exist_ok=True)
    catalogue = polib.pofile(str(path)) if path.exists() else polib.POFile()
    catalogue.merge(messages_in(owner))
    catalogue[:] = sorted((entry for entry in catalogue if not entry.obsolete), key=lambda entry: entry.msgid)
    for entry in catalogue:
        entry.msgstr_plural = {0: entry.msgstr_plural.get(0, "")} if entry.msgid_plural else {}
    catalogue.metadata, catalogue.wrapwidth = HEADERS, 0
    catalogue.save(str(path))
    print(f"{path.relative_to(ROOT)}: {len(catalogue.untranslated_entries())} to translate")


if __name__ == "__main__":
    for owner in owners(sys.argv[1:] or list(PACKAGES)):
        update(owner)
