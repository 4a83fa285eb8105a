"""The undo of an import is whole, or is refused beforehand."""

import pytest

from shared.base.errors import Conflict
from shared.changes.models import Change
from tests.we_system.imports.catalogues import OPAC, book, command, holdings, undo_last
from we_system.catalogue.models import Manifestation, Source, Work
from we_system.imports.models import Import

RAIN, SNOW, WIND = (
    "1,雨の庭,青木 春,森書房,2001,",
    "2,雪国,川端 康成,新潮社,1990,",
    "3,風の丘,江口 冬,海社,2010,",
)


def refused(position, match):
    before = Change.objects.count(), list(Import.objects.values_list("state"))
    with pytest.raises(Conflict, match=match):
        command("undo_import", Import.objects.order_by("pk")[position].pk)
    assert (Change.objects.count(), list(Import.objects.values_list("state"))) == before


def test_its_columns_and_opac_address_go_with_it(export):
    export(RAIN, f"--opac-url={OPAC}", "--column=ISBN=isbn")
    before = list(Source.objects.values())
    export(SNOW, "--opac-url=https://wrong.example/{id}", "--column=出版者=edition", "--column=ISBN=")
    undo_last()
    assert list(Source.objects.values()) == before


@pytest.mark.parametrize("options", [[], [f"--opac-url={OPAC}"]])
def test_it_is_refused_once_a_withdrawn_books_number_is_anothers(export, options):
    export(RAIN, SNOW, WIND, *options)
    export(RAIN, "--complete", "--force")
    export("2" + WIND[1:].replace("風の丘", "星の海"))
    refused(1, "has since changed")


def test_it_is_refused_once_a_cataloguer_has_given_its_address_to_another_book(export, catalogue):
    export(RAIN, SNOW, f"--opac-url={OPAC}")
    url = book("2").remote_url
    export(RAIN, "--complete", "--force")
    catalogue.edit(book("1").url, other_urls=[url])
    refused(1, "has since taken the address")


@pytest.mark.parametrize("options", [[], ["--complete"]])
def test_it_is_refused_while_a_later_import_lists_its_books(export, signed_in, options):
    export(RAIN, SNOW)
    export(RAIN, SNOW, WIND, *options)
    refused(0, "lists some of these books too")
    page = signed_in.get(f"/imports/{Import.objects.last().pk}/undo").text
    assert "lists some of these books too" in page and 'value="undo"' not in page
    undo_last(), undo_last()
    assert holdings() == []


def test_it_says_what_it_will_do_first(export, catalogue):
    export(RAIN, SNOW)
    export(RAIN.replace("2001", "2002"), WIND, "4,星の海,森 光,海社,2011,", "--complete", "--force")
    catalogue.edit(Work.objects.get(title="星の海").url, note="Signed")
    before = holdings()
    said = command("undo_import", Import.objects.first().pk, "--dry-run").splitlines()
    assert ([line.rpartition(" ")[2] for line in said[:4]], holdings()) == (["1", "1", "1", "1"], before)
    undo_last()
    assert [title for title, *_books in holdings()] == ["雨の庭", "雪国", "星の海"]


def test_a_set_that_it_made_goes_too(export):
    export("1,長い旅 上,青木 春,森書房,2001,")
    before = holdings()
    export("2,長い旅 下,青木 春,森書房,2001,")
    assert len(holdings()) == 3
    undo_last()
    assert holdings() == before


def test_a_book_that_was_merged_by_hand_is_not_left_empty(export, catalogue):
    export(RAIN, "2,雨の庭,青木 春,森書房,2005,")
    catalogue.merge(book("2").url, into=book("1").url)
    undo_last()
    assert [each.embodiments.count() for each in Manifestation.objects.active()] == [1]


def test_its_undo_is_not_undone_but_the_file_is_imported_again(export, api):
    export(RAIN)
    undo_last()
    answer = api.post(f"{Change.objects.filter(action='undo').latest('pk').url}/undo")
    assert (answer.status_code, "import its file again" in answer.text) == (409, True)
    export(RAIN)
    assert holdings() == [("雨の庭", "1")]
