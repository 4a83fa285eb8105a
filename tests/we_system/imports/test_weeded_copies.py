"""A weeded or hidden copy takes only itself away, and a hidden record stays hidden."""

from itertools import permutations

import pytest

from tests.shared.biblio.samples import binary_marc
from tests.we_system.imports.catalogues import command, holdings


@pytest.mark.parametrize("is_known", [False, True])
@pytest.mark.parametrize("order", list(permutations(range(3))))
@pytest.mark.parametrize(
    ("header", "numbers", "left"),
    [
        ("書誌番号", ["B1", "B1", "B1"], "B1"),
        ("書誌番号,資料番号", ["B1,1", "B1,2", "B1,3"], "B1 1 3"),
        ("管理番号", ["1", "2", "3"], "1 3"),
    ],
)
def test_among_the_rows_of_a_book(export, header, numbers, left, order, is_known):
    header = f"{header},書名,状態"
    if is_known:
        export(*(f"{number},海の色," for number in numbers), header=header)
    export(*(f"{numbers[at]},海の色,{'除籍' * (at == 1)}" for at in order), header=header)
    assert holdings() == [("海の色", left)]


def test_the_book_goes_with_its_last_copy(export):
    header = "管理番号,書名,withdrawn"
    export("1,海の色,0", "2,海の色,0", "3,空き家,0", header=header)
    export("1,海の色,1", header=header)
    assert holdings() == [("海の色", "2"), ("空き家", "3")]
    export("2,海の色,1", "--force", header=header)
    assert holdings() == [("空き家", "3")]


def test_a_koha_export_takes_away_copies_and_then_hides_the_record(db, tmp_path):
    def load(*fields):
        (tmp_path / "koha.mrc").write_bytes(binary_marc("001 B1", "245 00$aTide tables", *fields))
        command("import", tmp_path / "koha.mrc", "--force")
        return holdings()

    assert load("952   $00$p1", "952   $00$p2") == [("Tide tables", "B1 1 2")]
    assert load("952   $01$p1", "952   $00$p2") == [("Tide tables", "B1 2")]
    assert load("942   $n1", "952   $00$p2") == []


def test_a_copy_from_an_earlier_file_goes_though_the_other_rows_are_unchanged(export):
    header = "書誌番号,資料番号,書名,状態"
    export("B1,1,海の色,", header=header)
    export("B1,2,海の色,", header=header)
    assert holdings() == [("海の色", "B1 1 2")]
    export("B1,1,海の色,除籍", "B1,2,海の色,", header=header)
    assert holdings() == [("海の色", "B1 2")]
