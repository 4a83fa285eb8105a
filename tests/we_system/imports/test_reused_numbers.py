"""A month's file never overwrites another book."""

import pytest

from shared.biblio.records.record import Credit, Record
from tests.we_system.imports.catalogues import COPIES, OPAC, book, holdings, undo_last
from we_system.imports.models import Import
from we_system.imports.services import uploads
from we_system.imports.services.options import Options
from we_system.imports.services.reading.likeness import has_become_another

OLD, NEW = "1,日本の歴史,,小学館,1975,", "1,日本の昆虫,,学研,2017,9784052045820"
OTHER = "2,雪国,川端 康成,新潮社,1990,"


def record(title, publisher="森書房", date="2000", isbn="", volume=""):
    return Record(
        title,
        volume=volume,
        publisher=publisher,
        date=date,
        isbns=[isbn] * bool(isbn),
        creators=[Credit("青木")],
    )


@pytest.mark.parametrize(
    ("before", "after", "is_another"),
    [
        (record("魔法の森と銀の鍵", isbn="1"), record("魔法の森と炎の剣", isbn="2"), True),
        (record("くまのパン", isbn="1"), record("くまのパンやさん", isbn="2"), True),
        (record("海の本 : さかな", isbn="1"), record("海の本 : くじら", isbn="2"), True),
        (record("長い旅", isbn="1", volume="1"), record("長い旅", isbn="2", volume="4"), True),
        (record("世界の地理"), record("世界の民話", "海社", "2017"), True),
        (record("世界の地利", isbn="1"), record("世界の地理", isbn="2"), False),
        (record("世界の地理", isbn="1"), record("世界の地理 改訂版", date="2017", isbn="2"), False),
        (record("世界の地理"), record("世界の地理 : 図解", date="2001"), False),
        (record("せかい", isbn="1"), record("世界の地理", "海社", "2017", isbn="1"), False),
    ],
)
def test_a_correction_is_told_from_another_book(before, after, is_another):
    assert has_become_another(before, after) is is_another


@pytest.mark.parametrize("header", [COPIES, COPIES.replace("資料番号", "書誌番号")])
def test_the_old_book_stays_until_it_is_to_be_replaced(export, header):
    export(OLD, OTHER, f"--opac-url={OPAC}", header=header)
    url, before = book("1").remote_url, holdings()
    assert "--replace-reused" in export(NEW, OTHER, "--complete", header=header)
    assert holdings() == before
    export(NEW, OTHER, "--replace-reused", header=header)
    assert (holdings(), book("1").remote_url) == ([("雪国", "2"), ("日本の昆虫", "1")], url)
    undo_last()
    assert (holdings(), book("1").remote_url) == (before, url)


def test_a_url_that_is_made_from_the_number_does_not_vouch_for_the_book(export):
    header, url = f"{COPIES},URL", ",https://opac.example/1"
    export(OLD + url, header=header)
    export(NEW + url, header=header)
    assert holdings() == [("日本の歴史", "1")]
    export(NEW + url, "--replace-reused", header=header)
    assert holdings() == [("日本の昆虫", "1")]


def test_only_the_copy_with_that_number_is_replaced(export):
    export(OLD, "3" + OLD[1:])
    export(NEW, "--replace-reused")
    assert holdings() == [("日本の歴史", "3"), ("日本の昆虫", "1")]


def test_an_upload_offers_the_replacement(export, signed_in):
    export(OLD, OTHER)
    done = uploads.take_upload(
        "may.csv", [f"{COPIES}\n{NEW}".encode()], Options(), "cataloguer", Import.WAITING
    )
    uploads.work_off_queue(), uploads.work_off_queue()
    offer = Import.objects.get(pk=done.pk).offer
    assert offer.get_absolute_url() in signed_in.get(done.get_absolute_url()).text
    page = signed_in.get(offer.get_absolute_url()).text
    assert "小学館 · 1975" in page and "学研 · 2017" in page and "--" not in page.partition("<main")[2]
    signed_in.post(offer.get_absolute_url(), {"action": "import"})
    uploads.work_off_queue()
    assert holdings() == [("雪国", "2"), ("日本の昆虫", "1")]


def test_the_list_names_the_copy_that_went(export):
    export(OLD, "3" + OLD[1:])
    assert "Changed:\t3\t日本の歴史\tCopies gone: 3" in export(OLD, "--complete", "--dry-run")
