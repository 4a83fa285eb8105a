import pytest
from hypothesis import given
from hypothesis import strategies as st

from shared.base import kanji, text

NEEDS_JNTAJIS = pytest.mark.skipif(not kanji.jntajis, reason="jntajis has no wheel for this Python")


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
        ("みすゞ", "ミスズ"),
        ("森鷗外", "森鴎外"),
        ("渡邉 嶋田 冨士 檜山", "渡辺島田富士桧山"),
        pytest.param("羣書 和謌 徃来", "群書和歌往来", marks=NEEDS_JNTAJIS),
        ("安達ヶ原", "安達ケ原"),
        ("葛\U000e0100城", "葛城"),
        ("か\u3099き", "ガキ"),
    ],
)
def test_spellings_that_meet(one, other):
    assert text.key(one) == text.key(other)


@NEEDS_JNTAJIS
def test_variants_in_names_fold_alike_with_and_without_the_published_tables(monkeypatch):
    published = list(map(kanji.usual_form, kanji.VARIANTS_IN_NAMES))
    monkeypatch.setattr(kanji, "jntajis", None)
    assert list(map(kanji.usual_form.__wrapped__, kanji.VARIANTS_IN_NAMES)) == published


def test_voicing_and_length_keep_words_apart():
    assert len({text.key(word) for word in ("はは", "ばば", "ぱぱ", "ビル", "ビール")}) == 5


@pytest.mark.parametrize("words", ["दिन दान दन", "ป่า ป้า ปา", "着 著", "書 昼", "玉 王", "斎藤 斉藤"])
def test_other_words_stay_apart(words):
    assert len(set(map(text.key, words.split()))) == len(words.split())


@given(st.text())
def test_a_key_is_letters_and_digits(value):
    assert all(character.isalnum() or character in text.SIGNS for character in text.key(value))


@pytest.mark.parametrize("cell", ["=1+1", "+1", "-1", "@A1", "\t=1"])
def test_a_formula_stays_text(cell):
    assert text.as_spreadsheet_cell(cell) == "'" + cell
