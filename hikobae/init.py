"""`hikobae init`: makes an instance folder."""

import argparse
import secrets
import sys
from pathlib import Path

from hikobae import instances
from shared.base.errors import InputError
from shared.base.files import write_whole
from shared.base.instance import PACKAGES, SECRET_KEY_FILE, SETTINGS_FILE, checked_base_url


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("system", choices=PACKAGES)
    parser.add_argument("folder", metavar="DIR", type=Path)
    parser.add_argument(
        "--base-url", required=True, metavar="URL", help="the start of every URL that it gives out"
    )
    parser.add_argument("--name", default="", help="shown on its pages")


def write_instance(system: str, folder: Path, base_url: str, name: str = "") -> None:
    settings = {
        "HIKOBAE_SYSTEM": system,
        "HIKOBAE_BASE_URL": checked_base_url(base_url),
        "HIKOBAE_NAME": " ".join(name.split()),
    }
    try:
        if folder.exists() and any(folder.iterdir()):
            raise InputError(f"{folder} is not empty")
        folder.mkdir(0o700, parents=True, exist_ok=True)  # Windows heeds this mode, and not chmod's
        folder.chmod(0o700)
        write_whole(folder / SECRET_KEY_FILE, secrets.token_urlsafe(50), private=True)
        lines = "".join(f"{setting}={value}\n" for setting, value in settings.items())
        (folder / SETTINGS_FILE).write_text(lines, encoding="utf-8")
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}") from error


def run(options: argparse.Namespace) -> int:
    write_instance(options.system, options.folder, options.base_url, options.name)
    instances.set_up(options.folder)
    instances.bring_database_up_to_date()
    print(f"Made {options.folder}. Start it with: hikobae --instance {options.folder} serve", file=sys.stderr)
    return 0
