"""Copies follow their source's files."""

import csv
from collections import Counter
from functools import partial
from importlib import import_module

import pytest
from django.apps import apps

from shared.changes.editing import editing
from tests.shared.biblio.samples import binary_marc
from tests.we_system.imports.catalogues import HEADER, ROWS, book, command, undo_last
from we_system.catalogue.models import Listing, Manifestation
from we_system.catalogue.queries.copies import copies_of
from we_system.catalogue.services.manifestations import relink
from we_system.imports.models import Import

SHELVED = "書誌番号,資料番号,書名,著者名,所蔵館,配架場所,請求記号,状態"
STACKS, OPEN = "B1,1,海の色,山川花子,中央,書庫,913ヤ,", "B1,2,海の色,山川花子,東,児童,K913ヤ,"
MOVED = "B1,2,海の色,山川花子,西,展示,K913ヤ,"
NOTHING_NEW = "There was nothing new to write."


@pytest.fixture
def shelve(export):
    return partial(export, header=SHELVED)


def copies(record="B1", **source):
    pk = book(record, **source).pk
    return [" ".join(filter(None, each)) for each in copies_of([pk])[pk]]


def changes():
    return [(each["record"], each["detail"]) for each in Import.objects.first().report["changed"]]


def unnumbered(*places):
    return [f"B1,,海の色,山川花子,{place}" for place in places]


def test_the_api_gives_each_copy_and_takes_none(shelve, catalogue):
    shelve(OPEN, STACKS, "B1,3,海の色,山川花子,東,児童,K913ヤ,除籍", "--source=市立")
    expected = [
        {"number": "1", "source": "市立", "branch": "中央", "location": "書庫", "call_number": "913ヤ"},
        {"number": "2", "source": "市立", "branch": "東", "location": "児童", "call_number": "K913ヤ"},
    ]
    url = book("B1").url
    assert catalogue.get(url)["copies"] == expected
    catalogue.edit(url, copies=[])
    assert catalogue.get(url)["copies"] == expected


def test_a_moved_copy_is_reported_indexed_and_undone(shelve, catalogue):
    shelve(STACKS, OPEN)
    shelve(MOVED)
    assert copies() == ["1 中央 書庫 913ヤ", "2 西 展示 K913ヤ"]
    assert changes() == [("2", "Copy 2: 東 児童 K913ヤ → 西 展示 K913ヤ")]
    assert [catalogue.titles(held_by=name) for name in ("中央", "東", "西")] == [["海の色"], [], ["海の色"]]
    assert NOTHING_NEW in shelve(MOVED)
    undo_last()
    assert copies() == ["1 中央 書庫 913ヤ", "2 東 児童 K913ヤ"]
    assert [catalogue.titles(held_by=name) for name in ("東", "西")] == [["海の色"], []]


def test_only_a_complete_file_takes_a_copy_by_leaving_it_out(shelve):
    shelve(STACKS, OPEN)
    assert NOTHING_NEW in shelve(OPEN)
    assert len(copies()) == 2
    shelve(OPEN, "--complete")
    assert copies() == ["2 東 児童 K913ヤ"]


def test_a_partial_file_that_gives_no_place_leaves_the_copy_where_it_is(shelve, export):
    shelve(STACKS, OPEN)
    export("B1,2,海の色,山川花子,Eヤ", header="書誌番号,資料番号,書名,著者名,請求記号")
    assert copies() == ["1 中央 書庫 913ヤ", "2 東 児童 Eヤ"]


def test_a_weeded_copy_takes_its_branch_and_its_call_number_from_the_index(shelve, catalogue):
    shelve(STACKS.replace("913ヤ", "R031セ"), OPEN)
    assert (
        catalogue.titles(query="R031セ", exact=1) == catalogue.titles(query="K913ヤ", exact=1) == ["海の色"]
    )
    shelve(f"{STACKS}除籍")
    assert copies() == ["2 東 児童 K913ヤ"]
    assert catalogue.titles(query="R031セ", exact=1) == catalogue.titles(held_by="中央") == []
    undo_last()
    assert catalogue.titles(held_by="中央") == ["海の色"]


def test_a_copy_that_turns_out_to_be_of_another_book_goes_there(shelve):
    shelve(STACKS, OPEN)
    shelve("B2,2,海の色,山川花子,東,児童,K913ヤ,")
    assert (copies(), copies("B2")) == (["1 中央 書庫 913ヤ"], ["2 東 児童 K913ヤ"])


def test_copies_with_no_number_are_known_by_where_they_stand(shelve):
    rows = unnumbered("中央,一般,913,", "中央,一般,913,", "東,児童,913,")
    shelve(*rows)
    assert NOTHING_NEW in shelve(*reversed(rows), "--complete")
    shelve(*unnumbered("東,展示,913,", "西,児童,913,"))
    assert copies() == ["中央 一般 913", "中央 一般 913", "東 展示 913", "西 児童 913"]
    assert changes() == [
        ("B1", "A copy with no number: 東 児童 913 → 東 展示 913; A copy with no number: — → 西 児童 913")
    ]
    shelve(*unnumbered("東,展示,913,除籍"))
    assert copies() == ["中央 一般 913", "中央 一般 913", "西 児童 913"]
    assert NOTHING_NEW in shelve(*unnumbered("東,展示,913,除籍"))
    shelve(*unnumbered("西,児童,913,除籍", "中央,一般,913,"))
    assert copies() == ["中央 一般 913"] * 2
    shelve(*unnumbered("中央,一般,913,除籍") * 2, "--force")
    assert not Manifestation.objects.active().exists()


def test_a_marc_record_weeds_a_copy_with_no_number(db, tmp_path):
    for east in ("852   $bEast", "852   $bEast$xwithdrawn"):
        (tmp_path / "one.mrc").write_bytes(binary_marc("001 B1", "245 00$aLedger", east, "852   $bWest"))
        command("import", tmp_path / "one.mrc")
    assert copies() == ["West"]


def test_the_texts_of_an_anthology_are_not_its_copies(load):
    load(*(f"{row},中央" for row in ROWS), header=f"{HEADER},所蔵館")
    assert (copies("B1"), copies("4")) == (["中央"], ["4 中央"])


def test_a_second_source_of_one_record_comes_and_goes_with_its_import(export, catalogue):
    for source in ("市立", "若葉小"):
        export("海の色,BA1234567X", f"--source={source}", header="書名,NCID")
    (pk,) = Manifestation.objects.values_list("pk", flat=True)
    assert [each.source for each in copies_of([pk])[pk]] == ["市立", "若葉小"]
    assert catalogue.titles(held_by="若葉小") == ["海の色"]
    undo_last()
    assert (catalogue.titles(held_by="若葉小"), catalogue.titles(held_by="市立")) == ([], ["海の色"])


def test_merged_manifestations_keep_all_their_copies_and_follow_their_files(shelve, catalogue):
    shelve(STACKS, "--source=市立")
    shelve(OPEN.replace("B1", "S1"), "--source=若葉小")
    with editing("cataloguer", "merge") as editor:
        relink(editor, book("S1"), book("B1").remote_url)
    assert copies() == ["1 市立 中央 書庫 913ヤ", "2 若葉小 東 児童 K913ヤ"]
    shelve(MOVED.replace("B1", "S1"), "--source=若葉小")
    assert (copies()[1], catalogue.titles(held_by="西")) == ("2 若葉小 西 展示 K913ヤ", ["海の色"])
    undo_last()
    assert (catalogue.titles(held_by="西"), catalogue.titles(held_by="東")) == ([], ["海の色"])


def as_an_earlier_release_stored_them():
    Listing.objects.update(copies=[], digest=1)
    import_module("we_system.imports.migrations.0006_copies_of_earlier_books").state_the_copies(apps, None)
    command("reindex")


@pytest.mark.parametrize("options", [[], ["--complete"]])
def test_a_stored_catalogue_gains_its_copies_with_no_book_changed(shelve, catalogue, options):
    rows = [
        STACKS,
        OPEN,
        *(row.replace("B1,,海", "B2,,山") for row in unnumbered("北,一般,7,", "南,一般,7,")),
    ]
    shelve(*rows)
    as_an_earlier_release_stored_them()
    assert (copies(), copies("B2"), catalogue.titles(held_by="東")) == (["1 913ヤ", "2 913ヤ"], ["7"], [])
    assert NOTHING_NEW in shelve(*rows, *options)
    assert (copies(), copies("B2")) == (["1 中央 書庫 913ヤ", "2 東 児童 K913ヤ"], ["北 一般 7", "南 一般 7"])
    assert catalogue.titles(held_by="東") == ["海の色"]
    shelve(MOVED)
    assert len(changes()) == 1


def test_every_row_of_a_real_export_is_a_copy(db, shared_data, tmp_path):
    lines = (shared_data / "catalogues" / "tsukuba.csv").read_text().splitlines()[:400]
    (tmp_path / "part.csv").write_text("\n".join(lines))
    command("import", tmp_path / "part.csv")
    found = copies_of(Manifestation.objects.values_list("pk", flat=True))
    assert Counter((each.branch, each.location) for of_book in found.values() for each in of_book) == Counter(
        (row["所蔵館"], row["配架場所"]) for row in csv.DictReader(lines)
    )
