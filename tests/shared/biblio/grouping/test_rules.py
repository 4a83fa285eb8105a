import re
from pathlib import Path

import pytest

from shared.base.errors import InputError
from shared.biblio.grouping.comparison import compare
from shared.biblio.grouping.evidence import SAME
from shared.biblio.grouping.profiles import profile_of
from shared.biblio.grouping.rules.active import using_rules
from shared.biblio.grouping.rules.reasons import Reason
from shared.biblio.grouping.rules.rulebook import built_in_rules, rules_from
from shared.biblio.records.record import Credit, Record

MANUAL = (Path(__file__).parents[4] / "docs" / "grouping-rules.md").read_text(encoding="utf-8")


@pytest.fixture
def own(tmp_path):
    def read(content, encoding="utf-8"):
        (tmp_path / "grouping.toml").write_bytes(content.encode(encoding))
        return rules_from(tmp_path / "grouping.toml")

    return read


def are_one(one, other, creators=("北野修", "北野修"), **fields):
    books = (
        Record(title, creators=[Credit(name)], **fields)
        for title, name in zip((one, other), creators, strict=True)
    )
    return compare(*map(profile_of, books)).score >= SAME


def test_every_reason_has_a_weight():
    assert set(built_in_rules().weights) == set(Reason)


def test_the_manual_names_every_list_and_threshold_and_its_example_is_read(own):
    rules = built_in_rules()
    assert [name for name in (*rules.words, *rules.thresholds) if f"`{name}`" not in MANUAL] == []
    examples = re.findall(r"```toml\n(.*?)```", MANUAL, re.S)
    assert examples
    assert all(own(example) != rules for example in examples)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "utf-16"])
@pytest.mark.parametrize("section", ["words", "words.ja"])
def test_a_library_adds_a_word_however_notepad_saves_it(own, section, encoding):
    pair = "もぐらのバス", "もぐらのバス　読み聞かせ用"
    with using_rules(own(f'[{section}]\r\nformats = ["読み聞かせ用"]\r\n', encoding)):
        assert are_one(*pair)
        assert are_one("もぐらのバス", "もぐらのバス ビッグブック")
    assert not are_one(*pair)


def test_the_marks_of_a_japanese_keyboard_are_read(own):
    assert own("［words］\rformats　＝　［”読み聞かせ用”］") == own('[words]\nformats = ["読み聞かせ用"]')


def test_a_word_is_never_a_pattern(own):
    with using_rules(own('[words]\nformats = [".*", "(", "<editions>", "\\\\"]')):
        assert not are_one("もぐらのバス", "もぐらのバス にかいだて")


def test_a_library_overrides_a_weight(own):
    pair = "海の色", "海の色 : 船乗りの記"
    with using_rules(own("[weights]\nonly_one_has_a_subtitle = 0.7")):
        assert not are_one(*pair)
    assert are_one(*pair)


def test_a_table_changes_only_its_own_keys(own):
    before = built_in_rules().weights[Reason.DIFFERENT_SUBTITLES]
    changed = own("[weights]\ndifferent_subtitles = { veto = false }").weights[Reason.DIFFERENT_SUBTITLES]
    assert changed == before._replace(is_veto=False) != before


def test_an_ignored_isbn_settles_nothing(own):
    books = ("海の色", "海の色", ("北野修", ""))
    assert are_one(*books, isbns=["9784591991015"])
    with using_rules(own('[words]\nidentifiers_to_ignore = ["978-4-591-99101-5"]')):
        assert not are_one(*books, isbns=["9784591991015"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[words\n", "line 1"),
        ("[word]", "'word' is not a section; did you mean 'words'"),
        ('[words]\nformat = ["x"]', "did you mean 'formats'"),
        ('[words]\nformats = "x"', "formats must be a list"),
        ('[words]\nformats = [" "]', "from 1 to 100 characters"),
        ("[weights]\ntwo_isbn = 0.5", "did you mean 'two_isbns'"),
        ("[weights]\ntwo_isbns = 2", "a number from 0 to 1, not 2"),
        ("[weights]\ntwo_isbns = nan", "a number from 0 to 1"),
        ("[weights]\ntwo_isbns = { veto = 1 }", "true or false"),
        ("[weights]\ntwo_isbns = { when = { sunday = 0.5 } }", "'sunday' is not a reason"),
        ("weights = 3", "weights must be a table"),
        ("#" * 200_001, "larger than 200,000 bytes"),
    ],
    ids=lambda value: value[:30],
)
def test_a_file_at_fault_is_refused_with_its_name_and_the_cause(own, content, message):
    with pytest.raises(InputError, match=rf"grouping\.toml: .*{re.escape(message)}"):
        own(content)
