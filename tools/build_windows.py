"""Builds dist/hikobae-windows.zip, which holds Python and everything else. It runs on Linux, and needs micromamba."""

import json
import shutil
import subprocess
import sys
import tempfile
import zipfile
from importlib.metadata import distributions
from pathlib import Path

from shared.base.checkpoint_sql import has_the_bug
from tools.compile_translations import ROOT

PYTHON = "3.12"
TARGET = ROOT / "dist" / "hikobae-windows.zip"
# pip judges markers by the machine that it runs on, and so misses what is needed only on Windows.
_ONLY_ON_WINDOWS = ("tzdata", "colorama")
_TEXTS = {
    "Hikobae.bat": "Hikobae.bat",
    "Reset password.bat": "Reset password.bat",
    "README.txt": "README.txt",
    "command.bat": "program/hikobae.bat",
}
_NOT_NEEDED = (
    "conda-meta",
    "include",
    "libs",
    "Tools",
    "Library/include",
    "Library/lib",
    "Lib/test",
    "bin",
    "lib",
)
_LICENCE_WORDS = ("licen", "copying", "notice", "legal", "authors")


def _install_python(program: Path, licences: Path) -> list[str]:
    """Installs conda-forge's Python, and gives a line about each of its packages."""
    create = ["micromamba", "create", "--yes", "--quiet", "--platform", "win-64", "--prefix", str(program)]
    channel = ["--override-channels", "--channel", "conda-forge"]
    subprocess.run([*create, *channel, f"python={PYTHON}", "libsqlite>=3.51.3"], check=True)
    lines = []
    for record in sorted(program.glob("conda-meta/*.json")):
        package = json.loads(record.read_text(encoding="utf-8"))
        if package["name"] == "libsqlite" and has_the_bug(tuple(map(int, package["version"].split(".")))):
            sys.exit(f"SQLite {package['version']} has the WAL-reset bug.")
        if (texts := Path(package["extracted_package_dir"], "info", "licenses")).is_dir():
            shutil.copytree(texts, licences / package["name"])
        lines.append(f"{package['name']} {package['version']}: {package['license']}")
    return lines


def _install_packages(program: Path, licences: Path) -> list[str]:
    """Installs Hikobae with the Windows wheels of what it needs, and gives a line about each."""
    with tempfile.TemporaryDirectory() as scratch:
        pip, target = (
            [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"],
            Path(scratch, "all"),
        )
        # These two are plain Python, and are published only as source.
        locked = ["--constraint", str(ROOT / "requirements.lock")]
        subprocess.run(
            [
                *pip,
                "wheel",
                "--no-deps",
                *locked,
                "--wheel-dir",
                scratch,
                str(ROOT),
                "pysolr",
                "django-haystack",
            ],
            check=True,
        )
        for_windows = ["--platform", "win_amd64", "--python-version", PYTHON, "--only-binary", ":all:"]
        wheels = map(str, Path(scratch).glob("*.whl"))
        install = ["install", "--no-compile", "--target", str(target), *for_windows, *locked]
        subprocess.run([*pip, *install, *wheels, *_ONLY_ON_WINDOWS], check=True)
        (program / "Scripts").mkdir(exist_ok=True)
        shutil.move(target / "bin" / "oxigraph.exe", program / "Scripts")
        shutil.rmtree(target / "bin")
        lines = _copy_licences(target, licences)
        shutil.copytree(target, program / "Lib" / "site-packages", dirs_exist_ok=True)
    return lines


def _copy_licences(target: Path, licences: Path) -> list[str]:
    lines = []
    for package in sorted(distributions(path=[str(target)]), key=lambda each: each.name.lower()):
        for file in package.files or ():
            if file.suffix not in (".py", ".pyc") and file.name.lower().startswith(_LICENCE_WORDS):
                copy = licences / package.name / "-".join(file.parts[1:])
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(target / file, copy)
        if not (own := licences / package.name).exists():  # its wheel names its licence, and lacks the text
            own.mkdir(parents=True)
            (own / "METADATA.txt").write_text(package.read_text("METADATA") or "", encoding="utf-8")
        said = package.metadata
        classified = [each for each in said.get_all("Classifier", []) if each.startswith("License")]
        terms = (
            said.get("License-Expression") or ", ".join(classified) or said.get("License") or "see its folder"
        )
        lines.append(f"{package.name} {package.version}: {terms.strip().splitlines()[0]}")
    return lines


def _write_for_windows(path: Path, text: str) -> None:
    path.write_text(text, encoding="utf-8-sig" if path.suffix == ".txt" else "ascii", newline="\r\n")


def build() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        top = Path(scratch, "Hikobae")
        program, licences = top / "program", top / "licences"
        bundled = _install_python(program, licences) + _install_packages(program, licences)
        _write_for_windows(licences / "index.txt", "\n".join(bundled) + "\n")
        for name, place in _TEXTS.items():
            _write_for_windows(top / place, (ROOT / "deploy" / "windows" / name).read_text(encoding="utf-8"))
        for name in _NOT_NEEDED:
            shutil.rmtree(program / name, ignore_errors=True)
        TARGET.parent.mkdir(exist_ok=True)
        with zipfile.ZipFile(TARGET, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            for path in sorted(top.rglob("*")):
                if path.is_file() and path.suffix not in (".pdb", ".pyc"):
                    archive.write(path, path.relative_to(scratch))
    print(f"{TARGET.relative_to(ROOT)}: {TARGET.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    build()
