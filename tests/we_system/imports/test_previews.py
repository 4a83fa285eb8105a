"""The step between an upload and its import, and what becomes of the cells that it passes over."""

import os
import time

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from shared.biblio.tables.fields import FIELDS
from tests.shared.biblio.samples import binary_marc
from tests.we_system.imports.catalogues import shelves
from we_system.catalogue.models import Source
from we_system.imports.models import Import
from we_system.imports.pages import field_labels
from we_system.imports.services import waiting_files
from we_system.imports.services.uploads import work_off_queue

ROWS = [
    ["id", "ほん", "著者名", "借りた人"],
    ["1", "海の色", "山川花子", "<b>森田</b>"],
    ["2", "空き家", "川端一郎", ""],
]
TABLE = "\n".join(map(",".join, ROWS)).encode("cp932")


class Preview:
    def __init__(self, client, content, **fields):
        self.client = client
        self.url = client.post(
            "/imports", {"file": SimpleUploadedFile("a", content), "preview": "", **fields}
        ).url

    @property
    def form(self):
        return self.client.get(self.url).context["form"]

    def menus(self):
        return {field.label: field.value() for field in self.form if field.name.startswith("column-")}

    def submit(self, action="import", menus=(), **fields):
        """The form as it stands, but for the menus and fields that are given."""
        values = {field.name: dict(menus).get(field.label, field.value()) or "" for field in self.form}
        response = self.client.post(self.url, values | fields | {"action": action})
        work_off_queue()
        return response


@pytest.fixture
def preview(load, signed_in):
    return lambda content=TABLE, **fields: Preview(signed_in, content, **fields)


def test_two_columns_cannot_both_be_the_title(preview):
    assert "Only one column can be" in preview().submit(menus={"ほん": "title", "借りた人": "title"}).text


def test_no_other_column_takes_the_place_of_one_that_is_passed_over(preview):
    shown = preview("id,書名,出版者,出版社\n1,海の色,A,B".encode())
    assert shown.menus()["出版社"] == ""
    shown.submit(menus={"出版者": ""})
    assert Import.objects.get().options["columns"] == {
        "id": "id",
        "書名": "title",
        "出版者": "",
        "出版社": "",
    }


def test_each_source_has_its_own_choices(preview):
    Source.objects.create(name="分館", columns={"ほん": "title"}, opac_url="https://opac.example/{id}")
    assert preview(source="分館").menus()["ほん"] == "title"
    shown = preview()
    assert (shown.menus()["ほん"], shown.form["opac_url"].value()) == ("", "")
    shown.submit(source="分館")
    assert (shown.menus()["ほん"], shown.form["opac_url"].value()) == ("title", "https://opac.example/{id}")
    assert shelves() == []


def test_an_encoding_is_chosen_without_uploading_again(preview):
    shown = preview("id,title\n1,Café noir".encode("cp1252"))
    assert "its encoding cannot be told" in shown.form.refusal
    shown.submit("check", encoding="cp1252")
    assert shown.form.previews[0].rows == [["1", "Café noir"]]


def test_marc_has_no_columns_to_choose(preview):
    shown = preview(binary_marc("001 b1", "245 00$aTide tables"))
    assert shown.menus() == {}
    shown.submit()
    assert len(shelves()) == 1


def test_a_file_that_is_discarded_or_abandoned_is_removed(preview, signed_in):
    discarded, *_ = preview(), preview(), preview()
    recent, abandoned, _ = files = list(map(waiting_files.path_of, Import.objects.all()))
    signed_in.post(discarded.url, {"action": "discard"})
    os.utime(abandoned.parent, (0, time.time() - waiting_files.HOURS_KEPT * 3600 - 1))
    work_off_queue()
    assert [file for file in files if file.exists()] == [recent]
    assert Import.objects.count() == 1


def test_every_field_has_a_label():
    assert field_labels.LABELS.keys() == FIELDS.keys()


def test_a_tick_says_that_the_first_row_is_a_book_and_is_remembered(preview):
    shown = preview("海の色,山川花子\n空き家,川端一郎\n".encode())
    assert shown.form.may_lack_a_header
    shown.submit("check", no_header="on")
    assert (shown.menus(), shown.form.may_lack_a_header) == ({"#1": "", "#2": ""}, False)
    shown.submit(menus={"#1": "title", "#2": "creator"})
    assert [title for title, _ in shelves()] == ["海の色", "空き家"]
    again = preview("山の音,森田実\n".encode())
    assert (again.form["no_header"].value(), again.menus()) == (True, {"#1": "title", "#2": "creator"})
    again.submit("check", no_header="")
    assert list(again.menus()) == ["山の音", "森田実"]


def test_a_bad_opac_address_is_marked_and_nothing_is_lost(preview):
    shown = preview()
    refused = shown.submit(menus={"ほん": "title"}, opac_url="https://opac.example/detail", complete="on")
    form = refused.context["form"]
    assert "in place of the book" in form.errors["opac_url"][0]
    assert (form["column-2"].value(), form["complete"].value()) == ("title", True)
    shown.submit(menus={"ほん": "title"}, opac_url="https://opac.example/{id}")
    assert len(shelves()) == 2


@pytest.mark.parametrize("change", [{"encoding": "cp932"}, {"source": "分館"}])
def test_showing_the_file_anew_keeps_the_other_choices(preview, change):
    Source.objects.create(name="分館", opac_url="https://branch.example/{id}")
    shown = preview()
    chosen = {"complete": True, "call_numbers": True, "opac_url": "https://opac.example/unfinished"}
    shown.submit("check", menus={"ほん": "title"}, **chosen, **change)
    assert {name: shown.form[name].value() for name in chosen | change} == chosen | change
    shown.submit("check", encoding="" if "encoding" in change else "cp932")
    assert {name: shown.form[name].value() for name in chosen} == chosen
    assert shown.menus()["ほん"] == "title"


@pytest.mark.parametrize("language", ["en", "ja"])
@pytest.mark.parametrize("content", ["id,title\n1,Café noir".encode("cp1252"), "海の色,山川花子\n".encode()])
@pytest.mark.parametrize("button", ["preview", "import"])
def test_pages_do_not_speak_of_a_commands_options(load, signed_in, settings, language, content, button):
    signed_in.cookies[settings.LANGUAGE_COOKIE_NAME] = language
    url = signed_in.post("/imports", {"file": SimpleUploadedFile("a", content), button: ""}).url
    work_off_queue()
    page = signed_in.get(url).text
    assert "notice" in page and "--" not in page
