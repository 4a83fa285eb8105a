"""A cataloguer who may import one source only."""

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.we_system.imports.catalogues import command, holdings
from we_system.imports.models import Import
from we_system.imports.services import uploads
from we_system.imports.services.options import Options

FILE = "資料番号,書名\n7,山の色".encode()


@pytest.fixture
def of_the_city(export, cataloguer):
    export("1,海の色,山川花子,,,", "--source=市立")
    command("user", "cataloguer", "--source", "若葉小")
    return Import.objects.get()


def upload(client, button="import", **fields):
    return client.post("/imports", {"file": SimpleUploadedFile("school.csv", FILE), button: "", **fields})


def test_they_import_and_undo_their_own_source(of_the_city, signed_in):
    listed = signed_in.get("/imports").text
    assert ('value="若葉小"' in listed, "市立" in listed, "export.csv" in listed) == (True, False, False)
    page = upload(signed_in).url
    uploads.work_off_queue()
    assert (Import.objects.first().options["source"], len(holdings())) == ("若葉小", 2)
    assert "school.csv" in signed_in.get("/imports").text
    signed_in.post(page, {"action": "undo"})
    uploads.work_off_queue()
    assert holdings() == [("海の色", "1")]


@pytest.mark.parametrize("button", ["import", "check", "preview"])
def test_an_upload_for_another_source_is_refused(of_the_city, signed_in, button):
    response = upload(signed_in, button, source="市立")
    assert (response.status_code, Import.objects.count()) == (400, 1)
    assert "only with the imports of the source “若葉小”" in response.text


def test_the_preview_cannot_turn_to_another_source(of_the_city, signed_in):
    page = upload(signed_in, "preview").url
    response = signed_in.post(
        page, {"source": "市立", "column-2": "title", "action": "import", "previewed": ""}
    )
    waiting = Import.objects.first()
    assert (response.status_code, waiting.state, waiting.options["source"]) == (
        400,
        Import.CHOOSING,
        "若葉小",
    )
    with pytest.raises(PermissionDenied):
        uploads.decide(waiting, Import.WAITING, "cataloguer", source="市立")


@pytest.mark.parametrize("source", ["市立", ""])
@pytest.mark.parametrize("state", [Import.CHOOSING, Import.CHECKED])
def test_another_sources_upload_is_neither_shown_nor_acted_on(of_the_city, signed_in, source, state):
    waiting = uploads.take_upload("city.csv", [FILE], Options(source=source), "other", state)
    page = waiting.get_absolute_url()
    posts = (
        signed_in.post(page, {"action": each, "source": "若葉小"})
        for each in ("import", "force", "choose", "discard")
    )
    assert {each.status_code for each in (signed_in.get(page), *posts)} == {403}
    assert Import.objects.get(pk=waiting.pk).state == state


def test_no_route_undoes_another_sources_import_until_they_are_freed(of_the_city, signed_in, api):
    page, change = of_the_city.get_absolute_url(), f"/changes/{of_the_city.changes.get().pk}/undo"
    refused = [
        signed_in.get(f"{page}/undo"),
        signed_in.post(page, {"action": "undo"}),
        signed_in.post(change, headers={"Accept": "text/html"}),
        api.post(change),
    ]
    uploads.work_off_queue()
    assert ([each.status_code for each in refused], holdings()) == ([403] * 4, [("海の色", "1")])
    command("user", "cataloguer", "--any-source")
    assert (api.post(change).status_code, holdings()) == (200, [])
