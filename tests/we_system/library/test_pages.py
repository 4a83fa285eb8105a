import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from shared.base.library_state import Restart, owner_key
from tests.support.librarian import PASSWORD, export

SETUP_KEY, RESET_KEY = (owner_key("of this run", purpose) for purpose in ("setup", "reset"))
NEW = {"action": "setup", "name": " わかば\n図書室 ", "password": PASSWORD, "again": PASSWORD}


@pytest.mark.parametrize("path", ["/setup", "/reset-password", "/library", "/library/works.csv"])
def test_a_system_outside_a_library_has_none_of_them(signed_in, path):
    assert signed_in.get(path, {"key": owner_key("", "setup")}).status_code == 404


def test_the_first_page_needs_its_key_and_works_once(folder, client):
    assert client.post(f"/setup?key={RESET_KEY}", NEW).status_code == 403
    for wrong in ({"again": "another"}, {"password": "short", "again": "short"}, {"name": ""}):
        assert client.post(f"/setup?key={SETUP_KEY}", NEW | wrong).status_code == 400
    assert (User.objects.count(), folder.take_restart()) == (0, None)
    assert client.post(f"/setup?key={SETUP_KEY}", NEW).status_code == 200
    assert folder.take_restart() == Restart(name="わかば 図書室")
    assert folder.recall().has_told_password and folder.recall().backup_to
    client.post(f"/setup?key={SETUP_KEY}", NEW | {"password": "a stranger's", "again": "a stranger's"})
    assert User.objects.get().check_password(PASSWORD)


def test_a_lost_password_is_set_with_the_key_and_lifts_the_lock(folder, client, as_administrator):
    def sign_in():
        return client.post("/sign-in", {"username": "cataloguer", "password": PASSWORD}).status_code

    assert [sign_in() for _attempt in range(6)][-1] == 429
    form = {"user": "cataloguer", "password": PASSWORD, "again": PASSWORD}
    assert [client.post("/reset-password", form | {"key": key}).status_code for key in ("", SETUP_KEY)] == [
        403,
        403,
    ]
    assert not User.objects.get().check_password(PASSWORD)
    assert client.post("/reset-password", form | {"key": RESET_KEY}).status_code == 302
    assert sign_in() == 302


def test_a_cataloguer_gets_no_backup_and_changes_nothing(folder, signed_in):
    folder.own_backups.mkdir()
    (backup := folder.own_backups / f"{folder.backup_prefix}2026-04-01-090000.backup").write_text("hashes")
    assert backup.name not in signed_in.get("/library").text
    assert signed_in.get(f"/library/backups/{backup.name}").status_code == 403
    assert signed_in.post("/library/settings", {"action": "backup"}).status_code == 403


def test_folders_are_chosen_only_at_the_machine_and_must_be_fit(
    folder, signed_in, as_administrator, tmp_path
):
    def choose(headers=None, **folders):
        return signed_in.post(
            "/library/settings", {"action": "folders", **folders}, headers=headers
        ).status_code

    (tmp_path / "file").touch()
    assert choose({"X-Forwarded-For": "127.0.0.1"}, watch=tmp_path / "in") == 403
    assert choose(watch="in") == choose(watch=tmp_path) == choose(watch=folder.path / "we") == 400
    assert (
        choose(backup_to=tmp_path / "file" / "x")
        == choose(watch=tmp_path / "a", backup_to=tmp_path / "a")
        == 400
    )
    assert (folder.recall().watch, folder.recall().backup_to) == ("", "")
    assert choose(watch=f'"{tmp_path}/in"', backup_to=tmp_path / "usb") == 302
    assert (folder.recall().watch, folder.backup_request.exists()) == (str(tmp_path / "in"), True)
    for host in ("localhost", "127.0.0.1", "0.0.0.0", "http://pc/"):
        assert signed_in.post("/library/settings", {"action": "open", "host": host}).status_code == 400
    assert folder.take_restart() is None


def test_the_status_page_tells_why_a_backup_failed_only_to_staff(folder, client, cataloguer):
    folder.remember(last_backup="2026-04-01T09:00:00+09:00", backup_error="E: is away")
    page = client.get("/status").text
    assert ("2026-04-01 09:00" in page, "backup failed" in page, "E: is away" in page) == (True, True, False)
    client.force_login(cataloguer, backend="django.contrib.auth.backends.ModelBackend")
    assert "E: is away" in client.get("/status").text


def test_an_export_comes_back_as_the_command_writes_it(folder, signed_in, tmp_path):
    def download():
        return signed_in.post("/library/enriched", {"file": SimpleUploadedFile("4月.csv", export([1, 2]))})

    assert download().status_code == 400
    (tmp_path / "a.csv").write_bytes(export([1, 2]))
    call_command("import", tmp_path / "a.csv")
    call_command("enrich", tmp_path / "a.csv", "--output", tmp_path / "b.csv")
    assert download().getvalue() == (tmp_path / "b.csv").read_bytes() != export([1, 2])
    call_command("export", "--format", "csv", "--output", tmp_path / "c.csv")
    assert signed_in.get("/library/works.csv").getvalue() == (tmp_path / "c.csv").read_bytes()
