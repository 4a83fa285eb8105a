"""Compiles every .po file. A build hook for wheels, and a script for a checkout."""

from pathlib import Path
from typing import Any

import polib
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("shared", "we_system", "sc_system", "mi_hub_stub")


def catalogues() -> list[Path]:
    return sorted(source for package in PACKAGES for source in (ROOT / package).rglob("*.po"))


def compile_translations() -> None:
    for source in catalogues():
        compiled = source.with_suffix(".mo")
        if not compiled.exists() or compiled.stat().st_mtime < source.stat().st_mtime:
            polib.pofile(str(source)).save_as_mofile(str(compiled))


def get_build_hook() -> type:
    class TranslationsHook(BuildHookInterface):
        def initialize(self, version: str, build_data: dict[str, Any]) -> None:
            compile_translations()

    return TranslationsHook


if __name__ == "__main__":
    compile_translations()
