import importlib

import pytest
from django.apps import apps

from tests.we_system.catalogue.test_pages import page
from tests.we_system.imports.catalogues import command, load, work
from we_system.catalogue.models import SeriesStatement
from we_system.imports.models import Import

__all__ = ["load"]
pytestmark = pytest.mark.usefixtures("as_administrator")
HEADER = "id,title,creator,date,publisher,series"
ROWS = [
    "1,きつねの海賊,森 一,2003,山社,きつねシリーズ ; 3",
    "2,きつねの宝島,森 一,2001,山社,「きつね」シリーズ ; 1",
    "3,きつねの汽車,森 一,2002,山社,きつねシリーズ",
    "4,きつねの雪山,森 一,2010,山社,きつね ; 第10巻",
    "5,草枕,夏目漱石,1990,川社,青空文庫 ; 緑10-4",
    "6,門,夏目漱石,1990,川社,青空文庫 ; 緑10-12",
]


@pytest.fixture
def foxes(load, catalogue):
    load(*ROWS, header=HEADER)
    return catalogue.get(work("きつねの海賊").url)["series"][0]["url"]


def steps(client, title):
    links = page(client, work(title).url).xpath("//*[@id='series']//a[@rel]")
    return {link.get("rel"): link[0].tail for link in links}


def test_a_series_is_listed_in_order_with_its_gaps(foxes, catalogue, client):
    assert catalogue.get(work("きつねの海賊").url)["series"] == [
        {"url": foxes, "title": "きつねシリーズ", "number": "3"}
    ]
    assert catalogue.titles(series=foxes) == ["きつねの宝島", "きつねの汽車", "きつねの海賊", "きつねの雪山"]
    assert catalogue.get(foxes)["gaps"] == [{"first": 4, "last": 9}]
    assert page(client, foxes).xpath("//li[@class='gap']/span[1]/text()") == ["4–9"]
    assert steps(client, "きつねの海賊") == {"prev": "きつねの汽車", "next": "きつねの雪山"}
    assert page(client, "/").xpath("//*[@id='series']//a/@href") == [f"/series/{foxes.rpartition('/')[2]}"]


def test_a_series_narrows_a_search_and_finds_a_member_by_its_number(foxes, catalogue):
    assert catalogue.titles(series=foxes, query="雪山") == ["きつねの雪山"]
    assert catalogue.titles(series=foxes, query="草枕") == catalogue.titles(series="nonsense") == []
    assert catalogue.titles(query="きつねシリーズ 第三巻")[0] == "きつねの海賊"
    assert catalogue.titles(query="きつね 10")[0] == "きつねの雪山"
    assert catalogue.status("/series/0123456789abcdef") == 404


def test_a_publishers_series_is_only_a_filter(foxes, catalogue, client):
    url = catalogue.get(work("門").url)["series"][0]["url"]
    assert (catalogue.get(url)["read_in_order"], catalogue.get(url)["gaps"]) == (False, [])
    assert catalogue.titles(series=url) == ["草枕", "門"]
    assert steps(client, "門") == {}
    (href,) = page(client, work("門").url).xpath("//*[@id='series']//a/@href")
    assert "青空文庫" in page(client, href).xpath("string(//ul[@class='chosen'])")


def test_a_correction_outlasts_an_import_and_can_be_undone(foxes, catalogue, signed_in, load):
    shown = {
        each.name: each.value or ""
        for each in page(signed_in, f"{foxes}/edit").xpath("//main//input[@type!='checkbox']")
    }
    changed = {f"number-{work('きつねの汽車').pk}": "11", f"out-{work('きつねの宝島').pk}": "on"}
    added = {"added": f"門 <{work('門').url}>", "added_number": "4"}
    assert signed_in.post(f"{foxes}/edit", shown | changed | added).status_code == 302
    corrected = ["きつねの海賊", "門", "きつねの雪山", "きつねの汽車"]
    assert catalogue.titles(series=foxes) == corrected
    assert catalogue.get(work("きつねの海賊").url)["series_statements"] == []
    change = f"/changes/{work('門').last_change}"
    load(*(row.replace("山社", "山の社") for row in ROWS), header=HEADER)
    assert catalogue.titles(series=foxes) == corrected
    assert catalogue.titles(series=foxes, query="宝島") == []
    catalogue.undo(change)
    assert catalogue.titles(series=foxes)[:2] == ["きつねの宝島", "きつねの汽車"]


def test_a_series_follows_a_corrected_record_and_its_undo(foxes, catalogue, load):
    load(ROWS[0].replace("; 3", "; 12"), header=HEADER)
    assert catalogue.titles(series=foxes)[-1] == "きつねの海賊"
    command("undo_import", Import.objects.first().pk)
    assert catalogue.titles(series=foxes)[-1] == "きつねの雪山"


def test_books_that_were_stored_earlier_gain_their_series(foxes, catalogue):
    before = catalogue.get(foxes)
    SeriesStatement.objects.all().delete()
    importlib.import_module("we_system.catalogue.migrations.0008_series_of_earlier_books").state_the_series(
        apps, None
    )
    assert catalogue.get(foxes) == before


def test_related_books_lead_on_through_a_series_and_a_long_set(foxes, catalogue, load):
    load(*(f"{100 + n},家康 {n},山岡 八,1987,川社," for n in range(1, 71)), header=HEADER)
    for record, title in (("1", "きつねの雪山"), ("162", "家康 63")):
        related = catalogue.get("/related", record=record, per_page=400)["results"]
        assert [each["title"] for each in related if each["is_next"]] == [title]
