"""The pages' forms as a browser without JavaScript sends them."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import html

from shared.changes.models import Change
from tests.support.catalogue import serve_thema
from tests.support.forms import Form


def submit(client, path, button=None, **changes):
    """Sends the page's first POST form in <main> back, with some fields changed."""
    return Form(client, path).send(**changes, **{button: ""} if button else {})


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
        ({"seen_change": "0"}, "Someone else changed"),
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


def test_a_thema_and_an_upload_that_are_sent_twice_are_made_once(library, signed_in):
    upload = Form(signed_in, "/import")
    for _ in range(2):
        page = upload.send(file=SimpleUploadedFile("ours.csv", b"label\none\n")).text
        assert "has been imported" in page
    form = Form(signed_in, "/edit/schemes/ours/themata")
    assert form.send(nomens__1__text="two").url == form.send(nomens__1__text="two").url
    assert library.outline("ours") == "one two"


def test_after_a_conflict_a_thema_is_saved_with_both_edits(ndc, signed_in):
    form = Form(signed_in, edit_path(ndc, "159"))
    nomens = [*ndc.thema("159")["nomens"], {"type": "alternative", "text": "処世術"}]
    ndc.edit("159", type="form", broader=ndc.urls("310"), related=ndc.urls("375"), nomens=nomens)
    again = form.returned(nomens__2__text="生き方", add_related="375.9")
    assert "Someone else changed" in again.text and "<ins>form</ins>" in again.text
    assert again.send().status_code == 302
    thema = ndc.thema("159")
    assert (thema["type"], thema["broader"]) == ("form", ndc.urls("310"))
    assert set(thema["related"]) == set(ndc.urls("375", "375.9"))
    assert {"処世術", "生き方"} <= {each["text"] for each in thema["nomens"]}


def test_after_a_conflict_a_scheme_is_saved_and_a_thema_moved(ndc, signed_in):
    scheme, move = Form(signed_in, "/edit/schemes/ndc9"), Form(signed_in, f"{edit_path(ndc, '159')}/move")
    ndc.api.patch("/schemes/ndc9", {"description": "theirs"})
    ndc.edit("159", type="form")
    scheme.returned(title="Mine").send()
    move.returned(broader="310").send()
    saved = ndc.get("/schemes/ndc9")["scheme"]
    assert (saved["title"], saved["description"]) == ("Mine", "theirs")
    assert ndc.thema("159")["broader"] == ndc.urls("310")


@pytest.mark.parametrize("is_answering", [True, False])
def test_deleting_a_thema_that_works_may_carry_asks_first(ndc, signed_in, linked, is_answering):
    peer = linked("peer")
    work = {"url": f"{peer.url}/works/1", "title": "論語物語", "subjects": ndc.urls("159")}
    peer.reply("/works.json", {"count": 1, "results": [work]} if is_answering else "rubbish")
    path = f"{edit_path(ndc, '159')}/delete"
    for page in (signed_in.get(path).text, signed_in.post(path).text):
        assert ("論語物語" if is_answering else "did not answer") in page and "withdrawn instead" in page
    assert signed_in.get("/themata/159").status_code == 200
    Form(signed_in, path).send(confirmed="")
    assert signed_in.get("/themata/159").status_code == 410


def test_a_mapping_needs_a_thema_to_point_to(ndc, signed_in, linked):
    other = linked("sc")
    there, (missing,) = serve_thema(other, "1", "one"), ndc.urls("999.9")

    def add(url):
        return signed_in.post(
            f"{edit_path(ndc, '159')}/mappings", {"url": url, "type": "closeMatch"}, follow=True
        )

    assert "is not a Thema of this system" in add(missing).text
    assert "There is no Thema at" in add(f"{other.url}/themata/2").text
    ndc.edit("159", status=400, mappings=[{"url": missing}])
    assert "Check the address" not in add(there).text
    assert "Check the address" in add("https://elsewhere.example/1").text
    assert [each["url"] for each in ndc.thema("159")["mappings"]] == [there, "https://elsewhere.example/1"]


LOCAL = "件名\n祭り\n城\n方言\n"


def upload(client, name, content=LOCAL, **fields):
    return Form(client, "/import").send(file=SimpleUploadedFile(name, content.encode()), **fields).text


def test_a_list_with_a_japanese_name_is_shown_by_that_name(library, signed_in):
    pages = [
        upload(signed_in, "郷土資料件名.csv"),
        signed_in.get("/").text,
        signed_in.get("/themata?query=城").text,
    ]
    for page in pages:
        shown = html.fromstring(page).text_content()
        assert "郷土資料件名" in shown and "table-" not in shown
    assert library.labelled("城")["scheme_name"] == "郷土資料件名"


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        *(
            (f"郷土資料件名{end}.csv", {})
            for end in ("", " (1)", " - コピー", "_2026-04", "（令和8年度版）", "_最新")
        ),
        ("別の名前.csv", {"scheme": "郷土資料件名"}),
    ],
)
def test_a_second_upload_of_a_list_is_its_newer_edition(library, signed_in, name, fields):
    upload(signed_in, "郷土資料件名.csv")
    upload(signed_in, name, f"{LOCAL}民話\n", **fields)
    assert (library.get("/schemes")["count"], library.get("/themata")["count"]) == (1, 4)


def test_a_like_list_of_another_name_is_pointed_out_and_an_unlike_one_withdraws_nothing(library, signed_in):
    upload(signed_in, "郷土資料件名.csv")
    assert "much in common with “郷土資料件名”" in upload(signed_in, "別の名前.csv", preview="")
    upload(signed_in, "郷土資料件名2026.csv", "件名\n宇宙\n恐竜\n")
    assert library.get("/schemes")["count"] == 2 and not library.labelled("城")["withdrawn"]


@pytest.mark.parametrize(
    ("content", "said"), [("記号,件名\n3,社会\n37,教育\n", "say so."), ("a,b\nc,d\n", "as the label.")]
)
def test_the_upload_page_does_not_speak_of_a_commands_options(library, signed_in, content, said):
    page = upload(signed_in, "ours.csv", content, preview="")
    assert said in page and "--" not in page
