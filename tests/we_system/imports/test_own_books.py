"""A library's own export: no hub, a row for each copy."""

import pytest

from shared.base.errors import InputError
from shared.changes.editing import editing
from shared.services.links.linking import link
from tests.we_system.imports.catalogues import HUB, OPAC, book, holdings, undo_last
from we_system.catalogue.models import Manifestation
from we_system.catalogue.services import manifestations

PRINCE = "星の王子さま,サン=テグジュペリ／作 内藤濯／訳,岩波書店,1953,4001156768"
RETRANSLATED = "星の王子さま,サン=テグジュペリ／作 河野万里子／訳,岩波書店,2006,4001156768"
FOX = "ごん狐,新美南吉,偕成社,1986,"
WITH_NCID = "資料番号,書名,著者名,出版者,出版年,ISBN,NCID"


def results(client, query):
    return client.get(f"/manifestations.json?{query}").json()["results"]


def test_copies_are_one_book_that_any_of_their_numbers_finds(export, client):
    export(f"12,{PRINCE}", f"20,{FOX}", f"7,{PRINCE}", f"13,{RETRANSLATED}")
    assert holdings() == [("星の王子さま", "7 12", "13"), ("ごん狐", "20")]
    (found,) = results(client, "record=12")
    assert results(client, "record=７&source=") == [found]
    assert found["records"] == [{"source": "", "bib_ids": [], "copy_ids": ["7", "12"]}]
    assert results(client, "record=12&source=other") == results(client, "record=99") == []
    assert [each["date"] for each in results(client, "isbn=978-4-00-115676-8")] == ["1953", "2006"]
    assert client.get("/manifestations.json?isbn=123").status_code == 400


def test_a_bibliographic_number_decides_where_there_is_one(export):
    rows = [f"1,a,{FOX}", "1,b,ごん狐 新版,新美南吉,偕成社,1990,", f"2,c,{FOX}"]
    export(*rows, header="書誌番号,資料番号,書名,著者名,出版者,出版年,ISBN")
    assert holdings() == [("ごん狐", "1 a b", "2 c")]


def test_volumes_under_one_number_are_all_in_its_book(export):
    export("1,a,海,上,森一", "1,b,海,下,森一", "1,c,海,上,森一", header="書誌番号,資料番号,書名,巻次,著者名")
    assert (holdings(), book("c").title) == ([("海. 上", "1 a b c"), ("海. 下", "1 a b c"), ("海",)], "海")


def test_the_system_serves_a_book_that_has_no_other_page(export, client):
    export(f"1,{PRINCE}", f"2,{FOX}")
    url = book("1").remote_url
    assert "岩波書店" in client.get(url, headers={"Accept": "text/html"}).text
    assert client.get(f"{url}.json").json()["manifestation"]["manifestation_url"] == url
    assert (
        client.get("/works.json", {"manifestation_url": url}).json()["results"][0]["title"] == "星の王子さま"
    )
    export(f"2,{FOX}", "--complete", "--force")
    assert client.get(url).status_code == 410
    assert results(client, "record=1") == results(client, "isbn=4001156768") == []
    assert client.get("/books/unknown").status_code == 404


def test_a_book_keeps_its_opac_url_until_its_last_copy_goes(export):
    export(f"1,{PRINCE}", f"2 b,{PRINCE}", f"--opac-url={OPAC}")
    first, second = (OPAC.format(id=number) for number in ("1", "2%20b"))
    assert (book("1").remote_url, book("1").other_urls) == (first, [second])
    export(f"2 b,{PRINCE}", f"3,{PRINCE}", "--complete")
    assert (book("3").remote_url, book("3").other_urls) == (first, [second, OPAC.format(id=3)])


def test_a_better_url_takes_the_place_of_a_worse_one_which_still_works(export):
    export(f"1,{FOX}")
    served = book("1").remote_url
    export(f"1,{FOX}", f"--opac-url={OPAC}")
    export(f"1,{FOX},BA00000001", header=WITH_NCID)
    export(f"1,{FOX},BA00000002", header=WITH_NCID)
    (only,) = Manifestation.objects.all()
    assert only.remote_url == "https://ci.nii.ac.jp/ncid/BA00000002"
    assert set(only.other_urls) == {served, OPAC.format(id=1)}
    for _import in range(3):
        undo_last()
    assert (book("1").remote_url, book("1").other_urls, book("1").record.url) == (served, [], "")


def test_a_url_that_a_cataloguer_chose_stays(export):
    export(f"1,{FOX}")
    with editing("cataloguer", "edit") as editor:
        manifestations.relink(editor, book("1"), "https://example.org/chosen")
    export(f"1,{FOX},BA00000001", header=WITH_NCID)
    assert book("1").remote_url == "https://example.org/chosen"


@pytest.mark.parametrize("with_a_stub", [False, True])
@pytest.mark.parametrize("number", ["1", ""])
def test_a_book_that_gains_an_isbn_or_an_ncid_is_not_doubled(export, number, with_a_stub):
    if with_a_stub:
        link("hub", HUB)
    export(f"{number},{FOX}")
    export(f"{number},{FOX}4034250100")
    export(f"{number},{FOX}4034250100,BA00000001", header=WITH_NCID)
    assert [each.record.isbns for each in Manifestation.objects.all()] == [["9784034250105"]]


@pytest.mark.parametrize(
    "template", ["https://library.example/", "opac/{id}", "https://library.example/#/{id}"]
)
def test_an_opac_address_that_names_no_book_is_refused(export, template):
    with pytest.raises(InputError, match=r"{id}"):
        export(f"1,{FOX}", f"--opac-url={template}")
    assert holdings() == []


@pytest.mark.parametrize("options", [[], [f"--opac-url={OPAC}"], ["stub"]])
def test_ids_belong_to_their_source(export, capsys, options):
    if options == ["stub"]:
        options = []
        link("hub", HUB)
    export(f"1,{FOX}", *options)
    export(f"1,{PRINCE}", "--complete", *options)
    assert "the id 1 names a different book, “ごん狐”" in capsys.readouterr().err
    assert holdings() == [("ごん狐", "1")]
    export(f"1,{PRINCE}", "--complete", "--source=school", *options)
    assert (book("1", source="").title, book("1", source="school").title) == ("ごん狐", "星の王子さま")


def test_a_reused_id_goes_in_once_the_old_book_is_deleted(export):
    export(f"1,{FOX}", f"--opac-url={OPAC}")
    with editing("cataloguer", "delete") as editor:
        manifestations.delete_link(editor, book("1"))
    assert "nothing new" in export(f"1,{FOX}", f"2,{FOX}")
    export(f"1,{PRINCE}", "--complete")
    assert (book("1").title, book("1").remote_url) == ("星の王子さま", OPAC.format(id=1))


def test_a_book_of_two_sources_stays_until_both_withdraw_it(export):
    for source in "ab":
        export(
            f"{source},{FOX},BA00000001",
            f"{source}2,{PRINCE},BA00000002",
            f"--source={source}",
            header=WITH_NCID,
        )
    assert holdings() == [("ごん狐", "a b"), ("星の王子さま", "a2 b2")]
    left = []
    for source in "ab":
        export(
            f"{source}2,{PRINCE},BA00000002", f"--source={source}", "--complete", "--force", header=WITH_NCID
        )
        left.append(holdings()[0])
    assert left == [("ごん狐", "b"), ("星の王子さま", "a2 b2")]


def test_the_choice_of_columns_is_told_and_remembered(export):
    header = "資料番号,本の名,借りた人"
    printed = export("1,ごん狐,山田花子", "--column=本の名=title", header=header)
    assert "本の名 → title; passed over: 借りた人" in printed and "山田" not in printed
    export("2,手袋を買いに,山田花子", header=header)
    assert holdings() == [("ごん狐", "1"), ("手袋を買いに", "2")]
