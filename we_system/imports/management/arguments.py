"""The command-line arguments of an import. `hikobae library` takes them too, before Django is set up."""

import argparse
from collections.abc import Mapping
from typing import Any

from shared.biblio.files.batch import add_file_arguments

_FLAGS = {
    "dry_run": "list what would be added, changed and withdrawn, and write nothing",
    "complete": "the files hold all of the source's books, so withdraw those that they lack",
    "force": "go on even if more than a fifth of the source's books would be withdrawn",
    "replace_reused": "where a number now names another book, withdraw the old book and add the new one",
    "call_numbers": "take K120.8||51||1 and K120.8||51a||1 for one Work",
}
_VALUES = {
    "source": ("NAME", "the system that the files come from, if the library has several"),
    "opac_url": ("TEMPLATE", "a book's page in the library's own OPAC, with {id} for its number"),
    "stub": ("URL", "the hub stub that has these records, if several are linked"),
}


def add_import_arguments(parser: argparse.ArgumentParser, *, files_required: bool = True) -> None:
    add_file_arguments(parser, required=files_required)
    for name, (metavar, meaning) in _VALUES.items():
        parser.add_argument(_spelt(name), metavar=metavar, help=meaning)
    for name, meaning in _FLAGS.items():
        parser.add_argument(_spelt(name), action="store_true", help=meaning)


def as_command_line(options: Mapping[str, Any]) -> list[str]:
    """The options as `import` takes them. The files are left to the caller."""
    return [
        *(_spelt(name) for name in (*_FLAGS, "no_header") if options[name]),
        *(f"{_spelt(name)}={options[name]}" for name in (*_VALUES, "encoding") if options[name] is not None),
        *(f"--column={choice}" for choice in options["column"]),
    ]


def _spelt(name: str) -> str:
    return "--" + name.replace("_", "-")
