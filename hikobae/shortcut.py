"""A file on the desktop that starts `hikobae desktop` with a double click. The Windows zip brings its own."""

import shlex
import sys
from pathlib import Path

from platformdirs import user_desktop_path

from hikobae.running.processes import module_command
from shared.base.errors import InputError


def write_shortcut(folder: Path) -> Path:
    command = list(map(str, module_command("hikobae", "desktop", folder)))
    if sys.platform == "win32":
        quoted = " ".join(f'"{each}"' for each in command).replace("%", "%%")
        name, text = "Hikobae.bat", f"@echo off\nchcp 65001 >nul\n{quoted} || pause\n"
    elif sys.platform == "darwin":
        name, text = "Hikobae.command", f"#!/bin/sh\nexec {shlex.join(command)}\n"
    else:
        line = " ".join(map(_for_a_desktop_entry, command))
        name = "Hikobae.desktop"
        text = f"[Desktop Entry]\nType=Application\nName=Hikobae\nTerminal=true\nExec={line}\n"
    path = user_desktop_path() / name
    try:
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
        path.chmod(0o755)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}") from error
    return path


def _for_a_desktop_entry(argument: str) -> str:
    """Quotes an argument, and then escapes it as every value of such a file is."""
    quoted = "".join(f"\\{mark}" if mark in '"`$\\' else mark for mark in argument)
    return '"' + quoted.replace("\\", "\\\\").replace("%", "%%") + '"'
