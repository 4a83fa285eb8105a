from collections import Counter
from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.we_system.imports.catalogues import HEADER, ROWS, shelves
from we_system.imports.models import Import
from we_system.imports.pages import forms
from we_system.imports.services import uploads, waiting_files
from we_system.imports.services.uploads import work_off_queue

CATALOGUE = "\n".join([HEADER, *ROWS, "9,,<b>,,,"]).encode("cp932")


@pytest.fixture
def upload(load, signed_in):
    def send(content=CATALOGUE, button="import", name="蔵書.csv"):
        return signed_in.post("/imports", {"file": SimpleUploadedFile(name, content), button: ""})

    return send


def test_a_file_is_checked_then_imported_then_undone(upload, signed_in):
    page = upload(button="check").url
    work_off_queue()
    assert "蔵書.csv, line 7: it has no title" in signed_in.get(page).text
    assert shelves() == []
    signed_in.post(page, {"action": "import"})
    assert signed_in.post(page, {"action": "import"}).status_code == 409
    work_off_queue()
    assert (len(shelves()), waiting_files.is_here(Import.objects.get())) == (3, False)
    assert {change.user_name for change in Import.objects.get().changes.all()} == {"cataloguer"}
    signed_in.post(page, {"action": "undo"})
    work_off_queue()
    assert (shelves(), Import.objects.get().state) == ([], Import.UNDONE)


def test_an_unreadable_file_fails_with_its_cause_and_holds_up_no_other(upload, signed_in):
    page = upload(b"name,age\n", name="<b>.csv").url
    upload()
    work_off_queue()
    assert "&lt;b&gt;.csv: no header row was found" in signed_in.get(page).text
    assert len(shelves()) == 3


def test_after_a_crash_an_upload_carries_on_and_a_command_is_marked_interrupted(upload):
    upload()
    Import.objects.create(name="from the command line")
    Import.objects.update(state=Import.RUNNING)
    work_off_queue()
    assert [each.state for each in Import.objects.order_by("pk")] == [Import.DONE, Import.INTERRUPTED]


def test_a_file_that_the_first_release_checked_carries_on(load, signed_in):
    released = {"dry_run": True, "call_numbers": False, "encoding": None, "stub": None, "language": "en"}
    checked = Import.objects.create(name="old.csv", options=released, state=Import.CHECKED)
    for content in (CATALOGUE[:20], CATALOGUE[20:]):
        checked.chunks.create(content=content)
    signed_in.post(checked.get_absolute_url(), {"action": "import"})
    work_off_queue()
    assert (len(shelves()), waiting_files.is_here(checked)) == (3, False)


def test_an_upload_that_a_restore_did_not_bring_back_says_so(upload, signed_in, monkeypatch):
    page = upload().url
    waiting_files.remove(Import.objects.get())
    monkeypatch.setattr(uploads, "_MOST_ATTEMPTS", 1)
    work_off_queue()
    assert "Upload it again" in signed_in.get(page).text


def test_the_worker_of_another_machine_is_given_its_turns(upload, monkeypatch):
    upload()
    waiting_files.remove(Import.objects.get())
    monkeypatch.setattr(uploads, "connection", SimpleNamespace(vendor="postgresql"))
    monkeypatch.setattr(uploads, "_attempts", Counter())
    monkeypatch.setattr(uploads, "_MOST_ATTEMPTS", 2)
    for state in (Import.WAITING, Import.FAILED):
        work_off_queue()
        assert Import.objects.get().state == state


def test_refusals(upload, signed_in, monkeypatch):
    monkeypatch.setattr(forms, "MAX_UPLOAD_MEGABYTES", 0)
    assert "from the command line" in upload().text
    assert upload(b"").status_code == 400
    signed_in.logout()
    assert upload().url.startswith("/sign-in")
    assert not Import.objects.exists()
