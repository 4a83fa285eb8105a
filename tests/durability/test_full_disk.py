"""SQLite's limit on a file's pages fails just as a full disk does."""

from tests.support.servers import hikobae

NO_MORE_ROOM = """
from django.db import connection
from django.test import Client
connection.cursor().execute("PRAGMA max_page_count = 1")
"""


def test_a_full_disk_is_named_and_nothing_is_lost(servers, tmp_path):
    server, file = servers.system("we", embedded=True), tmp_path / "books.csv"
    file.write_text("title\n" + "".join(f"Book {number}\n" for number in range(500)))
    script = f"from django.core.management import call_command; call_command('import', {str(file)!r})"
    done = hikobae("--instance", server.folder, "shell", "-c", NO_MORE_ROOM + script, check=False)
    assert (done.returncode, "the disk is full" in done.stderr, "Traceback" in done.stderr) == (
        1,
        True,
        False,
    )

    post = """print(Client(SERVER_NAME="localhost").post("/works", {"title": "Rain", "note": "x" * 20000},
        "application/json", headers={"Authorization": "Token a-token-for-tests"}))"""
    assert "status_code=507" in server.run("shell", "-c", NO_MORE_ROOM + post).stdout
    assert "New Works: 500" in server.run("import", file).stdout
