"""The Windows zip under Wine, from the first double click to a restore. `make test-windows` builds and runs it."""

import io
import shutil
import socket
import subprocess
import threading
import zipfile
from contextlib import suppress
from urllib.parse import urlsplit

import psutil
import pytest

from shared.base.bundled_files import bundled
from tests.support.librarian import Librarian, export
from tests.support.processes import clean_environment, eventually, free_port
from tools.build_windows import TARGET

# Wine 8 lacks this function, which every module that is written in Rust needs.
PROCESS_PRNG = """
int __stdcall SystemFunction036(void *, unsigned long);
__declspec(dllexport) int __stdcall ProcessPrng(void *to, unsigned long long size) {
    return SystemFunction036(to, size) & 1;
}
"""


class PC:
    """A Wine prefix in which the zip has been unpacked."""

    def __init__(self, folder):
        self.drive, self.log = folder / "prefix" / "drive_c", folder / "console.log"
        self.environment = clean_environment(
            WINEPREFIX=str(folder / "prefix"),
            WINEDEBUG="-all",
            WINEDLLOVERRIDES="mscoree,mshtml=",
            LC_ALL="C.UTF-8",
            BROWSER=r"C:\browser.bat",
        )
        self.run("wine", "winecfg", "-v", "win10")
        (folder / "prng.c").write_text(PROCESS_PRNG)
        dll = self.drive / "windows" / "system32" / "bcryptprimitives.dll"
        if not dll.exists():
            self.run("x86_64-w64-mingw32-gcc", "-shared", "-o", dll, folder / "prng.c", "-ladvapi32")
        (self.drive / "browser.bat").write_text('@echo %*>> "C:\\opened.txt"\r\n')
        self.program = self.drive / "図書 室" / "Hikobae"
        with zipfile.ZipFile(TARGET) as archive:
            archive.extractall(self.program.parent)
        (self.program / "program" / "DLLs" / "_wmi.pyd").unlink()  # it crashes Wine 8

    def run(self, *command, **options):
        quiet = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        return subprocess.run(command, env=self.environment, timeout=240, **{"check": True} | quiet | options)

    def double_click(self, name, *arguments):
        # Pipes, since Python under Wine takes a file or /dev/null for an invalid handle.
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        command = ["wine", "cmd", "/c", name, *arguments]
        process = subprocess.Popen(command, cwd=self.program, env=self.environment, **pipes)
        process.stdin.close()
        threading.Thread(target=self._keep, args=[process.stdout], daemon=True).start()
        return process

    def _keep(self, output):
        with self.log.open("ab", buffering=0) as log:
            log.writelines(output)

    def hikobae(self, *arguments):
        assert self.double_click(r"program\hikobae.bat", *arguments).wait(240) == 0

    def opened(self):
        """Lists what the browser has been given."""
        path = self.drive / "opened.txt"
        return path.read_text(errors="replace").splitlines() if path.exists() else []

    def pythons(self):
        processes = psutil.process_iter(["environ", "cmdline", "status"])
        prefix = self.environment["WINEPREFIX"]
        ours = [each for each in processes if (each.info["environ"] or {}).get("WINEPREFIX") == prefix]
        return [each for each in ours if "Hikobae" in "".join(each.info["cmdline"][:1])]

    def stop(self, url):
        """Ends the first process with no warning, as Task Manager does. All the others must follow."""
        next(each for each in self.pythons() if "desktop" in each.info["cmdline"]).kill()
        eventually(lambda: not self.pythons())
        with pytest.raises(ConnectionRefusedError):
            socket.create_connection(("127.0.0.1", urlsplit(url).port))


@pytest.fixture
def pc(tmp_path):
    made = PC(tmp_path)
    yield made
    made.run("wineserver", "--kill", check=False)
    for log in (made.log, *made.drive.glob("**/logs/*.log")):
        with suppress(OSError):
            print(log, log.read_text(errors="replace")[-3000:], sep="\n")
    shutil.rmtree(made.program)


def test_a_librarians_first_two_months(pc):
    assert (pc.program / "licences" / "python").is_dir()
    assert list(pc.program.glob("licences/[Dd]jango/*"))
    pc.double_click("Hikobae.bat", "--port", str(free_port()))
    opened = eventually(pc.opened, 240)
    (folder,) = pc.drive.glob("users/*/AppData/Local/Hikobae/library")
    librarian = Librarian(folder)
    assert librarian.start_url in opened[0]
    librarian.set_up("わかば 図書室")
    assert "わかば 図書室" in librarian.get("/library/welcome").text

    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("..\\C:蔵書?.csv", export(range(1, 21)))
    librarian.upload("4月: 蔵書*.zip", packed.getvalue())
    eventually(lambda: librarian.count("/manifestations", query="雨の話") == 20)
    eventually(lambda: librarian.count("/works", query="あめのはなし"))
    assert librarian.get("/dump.ttl").ok

    watched, kept = pc.drive / "毎月 の書き出し", pc.drive / "バック アップ"
    assert librarian.choose("folders", watch=r'"C:\毎月 の書き出し"', backup_to=r"C:\バック アップ").ok
    (watched / "5月.csv").write_bytes(export(range(1, 26)))
    eventually(lambda: librarian.count("/manifestations") == 25, 120)
    enriched = librarian.send(
        "/library", "/library/enriched", files={"file": ("5月.csv", export(range(1, 26)))}
    )
    assert enriched.content.decode("cp932").count(f"{librarian.url}/works/") == 25

    data = "C:\\" + str(folder.relative_to(pc.drive)).replace("/", "\\")
    shutil.copy(bundled("fixtures") / "ndc9-excerpt.ttl", pc.drive)
    pc.hikobae("--instance", rf"{data}\sc", "import", r"C:\ndc9-excerpt.ttl")
    assert librarian.get("/subjects/themata/913.6").ok
    pc.hikobae("--instance", rf"{data}\we", "export", "--output", r"C:\all.ttl")
    assert "雨の話" in (pc.drive / "all.ttl").read_text(encoding="utf-8")

    backup = librarian.download_backup()
    assert backup in [path.read_bytes() for path in kept.glob("*.backup")]
    assert pc.double_click("Reset password.bat").wait(120) == 0
    assert "reset-password.html" in pc.opened()[-1]
    pc.stop(librarian.url)

    pc.double_click("Hikobae.bat", r"C:\新しい 図書室", "--port", str(free_port()))
    librarian = Librarian(pc.drive / "新しい 図書室")
    assert librarian.first_page("restore", files={"file": ("a.backup", backup)}).ok
    librarian.wait_for_the_restart()
    assert librarian.sign_in()
    eventually(lambda: librarian.count("/manifestations", query="雨の話") == 25)
    assert librarian.get("/subjects/themata/913.6").ok
    pc.stop(librarian.url)
    logs = [pc.log, *pc.drive.glob("**/logs/*.log")]
    assert [log for log in logs if "Traceback" in log.read_text(errors="replace")] == []
