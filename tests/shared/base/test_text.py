import pytest
from hypothesis import given
from hypothesis import strategies as st

from shared.base import text


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("萬國政體論", "万国政体論"),
        ("髙橋 山﨑", "高橋山崎"),
        ("宮澤, 賢治", "宮沢賢治"),
        ("ｶﾞｲﾄﾞ", "がいど"),
        ("ＡＢＣ１２３", "abc123"),
        ("Émile Straße", "EMILE STRASSE"),
        ("人々", "人人"),
        ("葛\U000e0100城", "葛城"),
        ("か\u3099き", "ガキ"),
    ],
)
def test_spellings_that_meet(one, other):
    assert text.key(one) == text.key(other)


def test_voicing_and_length_keep_words_apart():
    assert len({text.key(word) for word in ("はは", "ばば", "ぱぱ", "ビル", "ビール")}) == 5


@given(st.text())
def test_a_key_is_letters_and_digits(value):
    assert text.key(value) == "" or text.key(value).isalnum()


@pytest.mark.parametrize("cell", ["=1+1", "+1", "-1", "@A1", "\t=1"])
def test_a_formula_stays_text(cell):
    assert text.as_spreadsheet_cell(cell) == "'" + cell
