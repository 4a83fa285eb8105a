"""The pages' forms as a browser without JavaScript sends them."""

import io

import pytest
from lxml import html

from shared.changes.models import Change


def submit(client, path, button=None, **changes):
    """Sends the page's first POST form in <main> back, with some fields changed."""
    form = html.fromstring(client.get(path).text).xpath(
        "//main//form[@method='post'][not(parent::*[@role])]"
    )[0]
    fields = {}
    for name, value in form.form_values():
        if "__prefix__" not in name:
            fields.setdefault(name, []).append(value)
    changed = {name.replace("__", "-"): value for name, value in changes.items()}
    return client.post(form.action or path, fields | changed | ({button: ""} if button else {}))


def edit_path(library, name):
    return f"/edit/themata/{library.thema(name)['id']}"


def test_saving_an_untouched_form_changes_nothing(library, signed_in):
    library.load(
        ':a skos:notation "1"; skos:prefLabel "一"@ja-Hani; skos:note "two\\nlines"; skos:related :b . :b skos:broader :a .'
    )
    changes = Change.objects.count()
    assert submit(signed_in, edit_path(library, "1")).status_code == 302
    assert Change.objects.count() == changes


def test_a_new_thema_starts_under_its_parent_and_takes_typed_references(ndc, signed_in):
    path = f"/edit/schemes/ndc9/themata?broader={ndc.thema('375')['id']}"
    response = submit(
        signed_in, path, nomens__0__text="375.4", nomens__1__text="科学教育", add_related="教科書"
    )
    assert response["Location"] == "/themata/375.4"
    thema = ndc.thema("375.4")
    assert (thema["broader"], thema["related"], thema["nomens"][1]["language"]) == (
        ndc.urls("375"),
        ndc.urls("375.9"),
        "ja",
    )


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"add_broader": "教育"}, "does not name exactly one"),
        ({"nomens__0__text": "310"}, "already that of"),
        ({"since": "0"}, "Someone else changed"),
    ],
)
def test_a_refusal_keeps_what_was_typed(ndc, signed_in, changes, cause):
    page = submit(signed_in, edit_path(ndc, "159"), type="<typed>", **changes).text
    assert cause in page and 'value="&lt;typed&gt;"' in page
    assert ndc.thema("159")["type"] == ""


def test_deleting_and_history(ndc, signed_in):
    path = edit_path(ndc, "159")
    submit(signed_in, path, withdrawn="on", add_replaced_by="150", nomens__1__text="処世術")
    history = signed_in.get(path.replace("edit/themata", "history/thema")).text
    assert "<ins>Preferred label · 処世術 · ja</ins>" in history and "<ins>150 倫理学．道徳</ins>" in history
    assert "Use instead" in signed_in.get("/themata/159").text
    assert signed_in.post(f"{path}/delete")["Location"] == "/schemes/ndc9"
    assert signed_in.get("/themata/159").status_code == 410


def test_schemes_are_made_renamed_and_deleted(library, signed_in):
    assert submit(signed_in, "/edit/schemes", code="ours", title="Ours")["Location"] == "/schemes/ours"
    submit(signed_in, "/edit/schemes/ours", title="Renamed")
    assert b'"Renamed"' in library.exported()
    submit(signed_in, "/edit/schemes/ours", "delete")
    assert library.get("/schemes")["count"] == 0


def test_an_upload_is_previewed_limited_and_imported(library, signed_in, monkeypatch):
    def upload(button=None):
        file = io.BytesIO(b"notation,label\n1,<one>\n")
        file.name = "ours.csv"
        return submit(signed_in, "/import", button, file=file).text

    assert "1 &lt;one&gt;" in upload("preview") and library.get("/themata")["count"] == 0
    assert "has been imported" in upload() and library.found(query="one") == ["1"]
    monkeypatch.setattr("sc_system.browse.pages.uploading.MAX_UPLOAD_MB", 0)
    assert "at most 0 MB" in upload()


@pytest.mark.parametrize(
    "path", ["/import", "/themata/copy", "/edit/schemes", "/edit/stand-ins", "/edit/themata/1/mappings"]
)
def test_editing_needs_a_user(ndc, client, path):
    assert client.get(path)["Location"].startswith("/sign-in")
    assert client.post(path, {"url": "x"}, headers={"Accept": "text/html"})["Location"].startswith("/sign-in")
