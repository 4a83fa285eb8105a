import os

import pytest
from django.core.management import call_command

from tests.support.librarian import export
from we_system.catalogue.models import Manifestation, Source
from we_system.imports.models import Import
from we_system.imports.services import uploads, waiting_files
from we_system.library.services import watching


@pytest.fixture
def watched(folder, tmp_path, monkeypatch):
    monkeypatch.setattr(watching, "QUIET_SECONDS", 0)
    folder.remember(**folder.checked_folders("", str(tmp_path / "in")))
    (tmp_path / "april.csv").write_bytes(export(range(1, 11)))
    call_command("import", tmp_path / "april.csv", "--complete")
    return tmp_path / "in"


def books_after_a_while():
    """Each round has a new watcher, as after a restart."""
    for _round in range(3):
        watching.Watcher()()
        uploads.work_off_queue()
    return Manifestation.objects.active().count()


def test_a_file_goes_in_once_and_as_the_last_one_did(watched):
    (watched / "may.csv").write_bytes(export(range(2, 14)))
    for ignored in ("~$may.csv", "june.csv.part", ".hidden"):
        (watched / ignored).write_bytes(export([99]))
    (watched / "link.csv").symlink_to(watched.parent / "april.csv")
    assert (books_after_a_while(), Import.objects.count()) == (12, 2)
    (watched / "may.csv").write_bytes(export(range(2, 15)))
    assert (books_after_a_while(), Import.objects.count()) == (13, 3)


def test_a_subfolder_names_the_source(watched):
    (watched / "分館").mkdir()
    (watched / "分館" / "a.csv").write_bytes(export([50]))
    assert (books_after_a_while(), Source.objects.last().name) == (11, "分館")


def test_a_file_waits_until_it_is_whole(watched, monkeypatch):
    with (watched / "may.csv").open("wb", buffering=0) as file:
        file.write(export(range(1, 12)))
        assert books_after_a_while() == 10
    monkeypatch.setattr(watching, "QUIET_SECONDS", 3600)
    assert books_after_a_while() == 10
    monkeypatch.setattr(watching, "QUIET_SECONDS", 0)
    assert books_after_a_while() == 11


@pytest.mark.parametrize(
    "content",
    [export(range(1, 4)), export(range(1, 12), "id,title,publisher,ndc"), b"PK\x03\x04 cut short"],
    ids=["withdraws-too-much", "other-columns", "unreadable"],
)
def test_a_doubtful_file_waits_for_a_person_however_long(watched, signed_in, content):
    (watched / "may.csv").write_bytes(content)
    assert books_after_a_while() == 10
    (waiting,) = watching.waiting()
    os.utime(waiting_files.path_of(waiting).parent, (0, 0))
    waiting_files.sweep()
    assert waiting.get_absolute_url() in signed_in.get("/library").text
    assert signed_in.get(waiting.get_absolute_url()).status_code == 200
    signed_in.post(waiting.get_absolute_url(), {"action": "discard"})
    assert (books_after_a_while(), Import.objects.count()) == (10, 1)


def test_only_the_newest_list_of_the_whole_collection_goes_in(watched):
    (watched / "march.csv").write_bytes(export(range(1, 10)))
    os.utime(watched / "march.csv", (1000, 1000))
    (watched / "may.csv").write_bytes(export(range(1, 12)))
    assert (books_after_a_while(), [each.name for each in watching.waiting()]) == (11, ["march.csv"])
