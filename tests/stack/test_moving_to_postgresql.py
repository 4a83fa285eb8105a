from tests.durability.writers import add_work
from tests.shared.services.backups.catalogues import appearance, correct, fill, replacement


def test_from_sqlite_to_postgresql_and_back(servers, stand_in, tmp_path):
    server = fill(servers.system("we", embedded=True), "we", stand_in())
    _deleted, merged, change = correct(server)
    for embedded in (False, True):
        newest = add_work(server, "Before the move", 7)
        before = appearance(server, "we")
        server.run("backup", tmp_path / "backup")
        server = replacement(servers, server, "we", embedded=embedded)
        server.run("restore", tmp_path / "backup", "--skip-ids", "0")

        assert (server.folder / "database.sqlite3").exists() == embedded
        assert appearance(server.start(), "we") == before
        assert add_work(server, "After the move", 8)["id"] == newest["id"] + 1
        change = server.post(f"{change}/undo")["change"]
        assert server.request("GET", merged, allow_redirects=False).status_code == (301 if embedded else 200)
