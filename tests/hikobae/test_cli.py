import shlex
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from hikobae import shortcut
from tests.support.servers import clean_environment, hikobae

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ([], 2, "usage"),
        (["serve"], 2, "needs --instance"),
        (["init", "we", "x"], 2, "--base-url"),
        (["init", "we", "x", "--base-url", "works.example"], 1, "must be an http(s) URL"),
        (["--instance", "x", "serve"], 1, "is not an instance"),
        (["demo", "--dir", "x", "--catalogue", "absent.csv"], 1, "absent.csv: there is no such file"),
    ],
)
def test_a_mistake_is_named_and_leaves_nothing_behind(tmp_path, arguments, status, cause):
    done = hikobae(*arguments, check=False, cwd=tmp_path)
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (status, "", [])
    assert cause in done.stderr and "Traceback" not in done.stderr


def test_an_instance_from_init_to_export(tmp_path):
    folder = tmp_path / "図書館 A"
    hikobae("init", "we", folder, "--base-url", "http://127.0.0.1:8000/")
    assert len(hikobae("--instance", folder, "token", "script").stdout) == 41
    assert hikobae("--instance", folder, "export", "--format", "ntriples").stdout.startswith(
        "<http://127.0.0.1:8000> "
    )
    assert "is not empty" in hikobae("init", "sc", folder, "--base-url", "http://x", check=False).stderr
    assert hikobae("--instance", folder, "link", "hub", "ftp://x", check=False).returncode == 1
    with (folder / "instance.env").open("a") as settings:
        settings.write("HIKOBAE_WEB_PROCESSES=many\n")
    assert "HIKOBAE_WEB_PROCESSES must be" in hikobae("--instance", folder, "serve", check=False).stderr


def test_the_wheel_holds_every_file_that_the_checkout_runs_with(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    places = {name: name for name in ("hikobae", "we_system", "sc_system", "mi_hub_stub", "shared")}
    for source, target in (
        places | {name: f"shared/bundled/{name}" for name in ("fixtures", "bookmarklet")}
    ).items():
        files = [
            path.relative_to(ROOT / source) for path in (ROOT / source).rglob("*.*") if path.suffix != ".pyc"
        ]
        assert files and [file for file in files if not (tmp_path / "site" / target / file).exists()] == []
    probe = "from shared.base.bundled_files import bundled; print(bundled('fixtures'))"
    environment = clean_environment(PYTHONPATH=str(tmp_path / "site"))
    found = subprocess.run(
        [sys.executable, "-c", probe], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert found.stdout.strip() == str(tmp_path.resolve() / "site/shared/bundled/fixtures")


@pytest.mark.skipif(sys.platform != "linux", reason="reads a desktop entry")
def test_the_shortcut_names_this_python_and_the_library(tmp_path, monkeypatch):
    monkeypatch.setattr(shortcut, "user_desktop_path", lambda: tmp_path)
    lines = shortcut.write_shortcut(tmp_path / "図書 室").read_text().splitlines()
    command = shlex.split(dict(line.split("=", 1) for line in lines[1:])["Exec"])
    assert command == [sys.executable, "-P", "-m", "hikobae", "desktop", str(tmp_path / "図書 室")]
