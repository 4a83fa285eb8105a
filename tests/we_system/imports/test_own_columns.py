import pytest

from tests.we_system.catalogue.test_own_attributes import define
from tests.we_system.imports.catalogues import undo_last
from tests.we_system.imports.test_previews import Preview

HEADER = "資料番号,書名,著者名,学年"
GON, TEBUKURO = "1,ごん狐,新美南吉,", "2,手袋を買いに,新美南吉,"


@pytest.fixture(autouse=True)
def grade(catalogue, as_administrator):
    return define(catalogue, values=["3", "4"])


def values(catalogue, path="/works"):
    return [each["attributes"] for each in catalogue.get(path)["results"]]


@pytest.mark.parametrize("field", ["grade", "attributes.grade"])
def test_a_chosen_column_fills_it_and_a_bad_cell_is_reported(catalogue, export, capsys, field):
    printed = export(f"{GON}４", f"{TEBUKURO}9", f"--column=学年={field}", header=HEADER)
    assert values(catalogue) == [{"grade": "4"}, {}]
    assert "line 3: “9” is not a value of “School grade”" in printed + capsys.readouterr().err


def test_a_column_headed_with_its_label_needs_no_choice(catalogue, export):
    define(catalogue, "area", label="教科", entity="expression", repeatable=True)
    export(f"{GON}国語；道徳", header="資料番号,書名,著者名,教科")
    assert values(catalogue, "/expressions") == [{"area": ["国語", "道徳"]}]


def test_later_files_fill_and_correct_it_but_leave_what_a_cataloguer_entered(catalogue, export):
    export(f"{GON}3", f"{TEBUKURO}3", header=HEADER)
    export(f"{GON}3", f"{TEBUKURO}3", "--column=学年=grade", header=HEADER)
    assert values(catalogue) == [{"grade": "3"}, {"grade": "3"}]
    catalogue.edit(catalogue.get("/works")["results"][1]["url"], attributes={"grade": "4"})
    export(f"{GON}4", TEBUKURO, header=HEADER)
    assert values(catalogue) == [{"grade": "4"}, {"grade": "4"}]
    undo_last()
    assert values(catalogue) == [{"grade": "3"}, {"grade": "4"}]
    export(GON[:-1], header="資料番号,書名,著者名")
    assert values(catalogue) == [{"grade": "3"}, {"grade": "4"}]


def test_two_books_of_one_work_that_disagree_are_reported(catalogue, export, capsys):
    printed = export(
        "1,ごん狐,新美南吉,甲,3", "2,ごん狐,新美南吉,乙,4", header="資料番号,書名,著者名,出版者,grade"
    )
    assert values(catalogue) == [{"grade": "3"}]
    assert "“4” is not taken" in printed + capsys.readouterr().err


def test_the_menu_over_a_column_offers_it(catalogue, signed_in):
    preview = Preview(signed_in, f"{HEADER}\n{GON}3".encode())
    assert "School grade" in signed_in.get(preview.url).text
    preview.submit(menus={"学年": "attributes.grade"})
    assert values(catalogue) == [{"grade": "3"}]


@pytest.mark.parametrize(
    ("heading", "options"), [("学年", ["--column=学年=grade"]), ("grade", []), ("School grade", [])]
)
def test_a_renamed_attribute_is_still_filled_and_corrected(catalogue, export, grade, heading, options):
    header = f"資料番号,書名,著者名,{heading}"
    export(f"{GON}3", *options, header=header)
    catalogue.edit(grade, name="year", label="Year")
    export(f"{GON}4", f"{TEBUKURO}3", header=header)
    assert values(catalogue) == [{"year": "4"}, {"year": "3"}]
    catalogue.edit(grade, name="level")
    export(f"{GON}3", f"{TEBUKURO}4", *options, header=header)
    assert values(catalogue) == [{"level": "3"}, {"level": "4"}]


def test_a_rename_does_not_overwrite_a_cataloguers_value_or_lose_the_menu(
    catalogue, export, grade, signed_in
):
    export(f"{GON}3", "--column=学年=grade", header=HEADER)
    catalogue.edit(catalogue.get("/works")["results"][0]["url"], attributes={"grade": "4"})
    catalogue.edit(grade, name="year")
    export(f"{GON}3", header=HEADER)
    assert values(catalogue) == [{"year": "4"}]
    assert Preview(signed_in, f"{HEADER}\n{GON}3".encode()).menus()["学年"] == "attributes.year"
