import os

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import html

from shared.changes.models import Change
from tests.support.peer_catalogue import peer_book, publish
from tests.we_system.imports.catalogues import work
from tests.we_system.lists.samples import BOOKS, HEADER, isbn, sheet_of
from tests.we_system.test_hostile_text import HOSTILE
from we_system.catalogue.models import OwnAttribute
from we_system.federation.services import peer_catalogues
from we_system.lists.services import kept_lists

FOX, WINTER = "きつねの郵便屋さん", "灯台守の冬"
LIST = f"書名,出版社,ISBN\n{FOX},,{isbn(1)}\n{WINTER},港書房,{isbn(99)}\n雪,,\n=星の図鑑,1-2,"


@pytest.fixture(autouse=True)
def shelves(export):
    export(*BOOKS, header=HEADER)


@pytest.fixture
def upload(signed_in):
    return lambda text=LIST: signed_in.post(
        "/check-list", {"file": SimpleUploadedFile("夏.csv", text.encode())}
    )


@pytest.fixture
def attribute(as_administrator, catalogue):
    def make(**fields):
        catalogue.call("post", "/attributes", label="Unit", name="unit", **fields)
        return OwnAttribute.objects.get().pk

    return make


def page_of(response):
    return html.fromstring(response.content.decode())


def badges(response):
    return page_of(response).xpath("//*[@id='marked']//*[contains(@class, 'badge')]/text()")


def label(client, url, attribute, value, *titles):
    data = {
        "action": "label",
        "attribute": attribute,
        "value": value,
        "works": [work(each).pk for each in titles],
    }
    return client.post(url, data, follow=True)


def kept_files(settings):
    return [path for path in settings.INSTANCE_FOLDER.glob("checked-lists/**/*") if path.is_file()]


def test_a_list_is_marked_and_downloaded(upload, signed_in, as_administrator):
    changes, url = Change.objects.count(), upload().url
    shown = signed_in.get(url)
    assert badges(shown) == ["Held", "Held in another edition", "Doubtful", "Not held"]
    assert page_of(shown).xpath("//dl[@class='list-counts']//dd/text()") == ["1", "1", "0", "1", "1"]
    assert [box.checked for box in page_of(shown).xpath("//input[@name='works']")] == [True, True, False]
    sheet = sheet_of(signed_in.get(f"{url}.xlsx"))
    assert [cell.value for cell in sheet[2]] == [FOX, None, isbn(1), "held", work(FOX).url]
    assert [(cell.value, cell.data_type) for cell in sheet[5][:2]] == [("=星の図鑑", "s"), ("1-2", "s")]
    assert Change.objects.count() == changes


def test_a_visitor_is_sent_to_sign_in(upload, signed_in):
    url = upload().url
    signed_in.logout()
    assert all(signed_in.get(each).url.startswith("/sign-in") for each in ("/check-list", url, f"{url}.xlsx"))


def test_a_peer_is_named(upload, signed_in, linked):
    peer = linked("peer", "City library")
    (url,) = publish(peer, ("月夜の散歩道", "森田太郎", peer_book("月夜の散歩道", creator="森田太郎")))
    listed = "書名,著者\n月夜の散歩道,森田太郎"
    assert "City library was not checked" in signed_in.get(upload(listed).url).text
    peer_catalogues.keep_a_copy(peer.link)
    shown = signed_in.get(upload(listed).url)
    assert badges(shown) == ["Held at another library"] and "was not checked" not in shown.text
    assert page_of(shown).xpath(f"//a[@href='{url}']/text()") == ["City library"]


def test_columns_are_chosen(upload, signed_in):
    url = upload(f"{FOX},山川花子\n雪,北村冬子").url
    assert "No column of titles" in signed_in.get(url).text and signed_in.get(f"{url}.xlsx").url == url
    assert signed_in.post(url, {"action": "check", "column-2": "creator"}).status_code == 400
    chosen = {"action": "check", "column-1": "title", "column-2": "creator"}
    shown = signed_in.post(url, chosen, follow=True)
    assert badges(shown) == ["Held"] and "it is taken for the header" in shown.text
    assert badges(signed_in.post(url, chosen | {"no_header": "on"}, follow=True)) == ["Held", "Held"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("書名\n" + "雪\n" * 2001, "more than 2,000 rows"),
        ("書名\n" + "雪" * 800_000, "larger than 2 MB"),
        ("%PDF-1.4", "has to be a table"),
    ],
    ids=["long", "large", "no table"],
)
def test_a_refused_file_is_not_kept(upload, settings, text, message):
    refusal = upload(text)
    assert refusal.status_code == 400 and message in refusal.text and kept_files(settings) == []


def test_no_list_is_checked_against_half_an_index(upload, monkeypatch):
    monkeypatch.setattr(kept_lists.indexing, "is_far_behind", lambda: True)
    assert "Try again in a few minutes" in upload().text


def test_a_file_goes_when_it_is_discarded_or_old(upload, signed_in, settings):
    discarded, old = upload().url, upload().url
    signed_in.post(discarded, {"action": "discard"})
    kept_lists.sweep()
    assert [signed_in.get(url).status_code for url in (discarded, old)] == [404, 200]
    os.utime(settings.INSTANCE_FOLDER / "checked-lists" / old.rpartition("/")[2], (0, 0))
    assert signed_in.get(old).status_code == 404
    kept_lists.sweep()
    assert kept_files(settings) == []


def test_a_value_is_added_to_the_others_in_one_change(upload, signed_in, catalogue, attribute):
    pk = attribute(repeatable=True)
    catalogue.edit(work(FOX).url, attributes={"unit": ["小3 国語"]})
    changes = Change.objects.count()
    shown = label(signed_in, upload().url, pk, "小4 国語", FOX, "雪")
    assert page_of(shown).xpath("//*[@id='list']//a/text()") == [FOX, "雪"]
    assert catalogue.get(work(FOX).url)["attributes"] == {"unit": ["小3 国語", "小4 国語"]}
    assert Change.objects.count() == changes + 1
    signed_in.post(page_of(shown).xpath("//*[@role='status']/form/@action")[0])
    assert [catalogue.get(work(each).url)["attributes"] for each in (FOX, "雪")] == [
        {"unit": ["小3 国語"]},
        {},
    ]


def test_a_single_value_is_not_replaced(upload, signed_in, catalogue, attribute):
    pk = attribute()
    catalogue.edit(work(FOX).url, attributes={"unit": "小3"})
    assert f"were left out (1): {FOX}" in label(signed_in, upload().url, pk, "小4", FOX, WINTER).text
    assert [catalogue.get(work(each).url)["attributes"]["unit"] for each in (FOX, WINTER)] == ["小3", "小4"]


def test_a_refused_value_keeps_the_ticks(upload, signed_in, attribute):
    pk, url = attribute(values=["小3"]), upload().url
    refusal = label(signed_in, url, pk, "小4", "雪")
    assert refusal.status_code == 400 and "小3" in page_of(refusal).get_element_by_id("id_value_error").text
    assert [box.checked for box in page_of(refusal).xpath("//input[@name='works']")] == [False, False, True]
    assert "Tick at least one row" in label(signed_in, url, pk, "小3").text


def test_only_an_administrator_adds_the_attribute(upload, signed_in):
    url = upload().url
    assert "An administrator can add it" in signed_in.get(url).text
    assert label(signed_in, url, "new", "小4", FOX).status_code == 400 and not OwnAttribute.objects.exists()


def test_the_first_list_brings_its_attribute(upload, signed_in, catalogue, as_administrator):
    url = upload().url
    shown = label(signed_in, url, "new", "小4 国語", FOX)
    assert catalogue.get(work(FOX).url)["attributes"] == {"list": ["小4 国語"]}
    assert page_of(signed_in.get(url)).xpath("//*[@name='attribute']/option/text()") == ["Book list"]
    signed_in.post(page_of(shown).xpath("//*[@role='status']/form/@action")[0])
    assert not OwnAttribute.objects.active().exists() and catalogue.get(work(FOX).url)["attributes"] == {}


def test_a_work_that_was_merged_meanwhile(upload, signed_in, catalogue, attribute):
    pk, url, found = attribute(), upload().url, work(FOX)
    catalogue.merge(found.url, into=work("消える商店街 : 町はなぜ変わるのか").url)
    assert "消える商店街" in signed_in.get(url).text
    signed_in.post(url, {"action": "label", "attribute": pk, "value": "小4", "works": [found.pk]})
    assert catalogue.titles(**{"attributes.unit": "小4"}) == ["消える商店街 : 町はなぜ変わるのか"]


def test_cells_and_names_stay_text(upload, signed_in, attribute):
    url = upload(f"書名\t備考\n{FOX}\tx{HOSTILE}").url
    for response in (signed_in.get(url), label(signed_in, url, attribute(), HOSTILE, FOX)):
        assert HOSTILE in page_of(response).text_content() and not page_of(response).xpath("//script")


def test_the_public_list(client, catalogue, attribute):
    url = f"/attributes/{attribute()}/list"
    for title in ("銀の森の物語", FOX):
        catalogue.edit(work(title).url, attributes={"unit": "小4"})
    rows = page_of(client.get(url, {"value": "小4"})).xpath("//*[@id='list']/tbody/tr")
    assert [[cell.text_content() for cell in row] for row in rows] == [
        [FOX, "山川花子", "青葉社", "913-ヤ"],
        ["銀の森の物語", "森山緑", "青葉社", "913-モ-1, 913-モ-2"],
    ]
    assert "No Work is on this list" in client.get(url, {"value": "小5"}).text
    assert [client.get(each).status_code for each in (url, "/attributes/99/list?value=x")] == [400, 404]
