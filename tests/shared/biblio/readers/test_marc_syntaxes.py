"""One record gives the same however its MARC is spelled."""

import json

import pymarc
import pytest

from shared.base.errors import InputError
from shared.biblio.files.opening import read_records
from shared.biblio.records.record import Content, Credit, Subject
from tests.shared.biblio.readers.test_marc import TRANSLATION, titled
from tests.shared.biblio.samples import MARC_SYNTAXES, binary_marc, collection, json_marc, mrk, xml_marc

JAPANESE = (
    "001 000001234567",
    "003 JTNDL",
    "008 200101s2020    ja ||||g |||| ||||||jpn  ",
    "090   $a913.6||ヤ",
    "245 00$6880-01$a海の色 :$b句集 /$c山川花子 著.",
    "264  3$a長野 :$b川端印刷",
    "264  1$a東京 :$b水車書房,$c2020.1.",
    "700 1 $a山川, 花子,$d1950-",
    "880 00$6245-01$aウミ ノ イロ :$bクシュウ.",
)
each_syntax = pytest.mark.parametrize("spelled", MARC_SYNTAXES.values(), ids=MARC_SYNTAXES)


def stored(records):
    return [record.as_stored() for record in records]


@each_syntax
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_it_is_read_as_the_binary_record_is(read, spelled, encoding):
    expected, _ = read(binary_marc(*TRANSLATION) + binary_marc(*JAPANESE))
    records, problems = read(spelled(TRANSLATION, JAPANESE).replace("\n", "\r\n").encode(encoding))
    assert (stored(records), problems) == (stored(expected), [])
    last = records[1]
    assert (last.title, last.publisher, last.call_number) == ("海の色 : 句集", "水車書房", "913.6||ヤ")


@each_syntax
def test_cp932(read, spelled):
    assert read(spelled(JAPANESE).encode("cp932"))[0][0].title_reading == "ウミ ノ イロ : クシュウ"


@each_syntax
def test_a_bad_record_is_named_and_the_rest_are_read(read, spelled):
    saved = spelled(JAPANESE, [titled("FAULT")], JAPANESE).encode().replace(b"FAULT", b"\xff")
    records, [problem] = read(saved)
    assert len(records) == 2
    assert problem.startswith("export.dat, record 2 at line ")


@each_syntax
def test_an_overlong_record_spoils_no_other(read, spelled):
    records, [problem] = read(spelled([titled("One")], [titled("x" * 9_000_000)], [titled("Three")]))
    assert [record.title for record in records] == ["One", "Three"]
    assert "longer than" in problem


@each_syntax
def test_records_are_found_across_chunks(read, spelled):
    titles = [f"Title {number}" for number in range(2500)]
    records, problems = read(spelled(*([titled(title)] for title in titles)))
    assert ([record.title for record in records], problems) == (titles, [])


def test_aleph_numbers_a_record_and_marks_it_deleted_in_its_own_way(read):
    saved = (
        "000000007 LDR   L ^^^^^nam^a22^^^^^^a^4500\n000000007 24500 L $$aCosts $5\n000000007 Z30-1 L $$5B77\n"
        "000000008 LDR   L -----nam-a22------a-4500\n000000008 DEL   L $$aY\n"
    )
    (kept, gone), problems = read(saved, with_deleted=True)
    assert (kept.bib_id, kept.title, kept.copy_ids, problems) == ("000000007", "Costs $5", ["B77"], [])
    assert (gone.bib_id, gone.is_deleted, kept.is_deleted) == ("000000008", True, False)


def test_mrk_has_mnemonics_and_wrapped_lines(read):
    saved = mrk(
        [titled("M{uml}unchen caf{eacute} {Lstrok}{acute}od{acute}z for\n{dollar}5 {lcub}x{rcub} {odd}")]
    )
    assert read(saved)[0][0].title == "München café Łódź for $5 {x} {odd}"


def test_records_without_leaders_are_parted_by_empty_lines(read):
    records, _ = read("=100  1\\$aOne, A.\n=245  10$aFirst\n\n=100  1\\$aTwo, B.\n=245  10$aSecond\n")
    assert [(r.title, r.creators[0].name) for r in records] == [("First", "One, A."), ("Second", "Two, B.")]


def test_a_stray_line_is_named(read):
    records, problems = read("Printed on Monday\n" + mrk(JAPANESE))
    assert (len(records), problems) == (1, ["export.dat, line 1: it is no MARC field, and is passed over"])


@pytest.mark.parametrize("label", ["LEADER ", "Leader: ", ""])
def test_what_is_copied_from_an_opac(read, label):
    saved = f"{label}00000njm a2200000 a 4500\n245\xa000\xa0$a\xa0Sea songs\n"
    [record], problems = read(saved)
    assert (record.title, record.content_type, problems) == ("Sea songs", "performed music", [])


def test_a_line_above_json_is_named(read):
    records, [problem] = read("// Exported on Monday\n" + json.dumps([json_marc(JAPANESE)]))
    assert (len(records), "line 1" in problem) == (1, True)


def test_a_table_of_numbers_is_no_marc(read):
    rows = "".join(f"00000000{number}\t007\tTitle\n" for number in range(9))
    assert len(read("id\tndc\ttitle\n" + rows)[0]) == 9


@pytest.mark.parametrize("between", ["\n", ",\n"])
@pytest.mark.parametrize(
    "fault", ['{"leader": "cut', '{"leader": "", "fields": [}', "7", '{"fields": ' + "[" * 5000]
)
def test_broken_json_spoils_no_other(read, between, fault):
    one, three = (json.dumps(json_marc([titled(title)])) for title in ("One", "Three"))
    records, [problem] = read(between.join([one, fault, three]))
    assert [record.title for record in records] == ["One", "Three"]
    assert problem.startswith("export.dat, record 2 at line 2: ")


def test_an_array_that_was_cut_between_records_says_so(read):
    records, [problem] = read("[" + json.dumps(json_marc(JAPANESE)) + ",")
    assert (len(records), "cut short" in problem) == (1, True)


def test_holdings_go_to_the_book_before_them(read):
    holdings = binary_marc("001 h1", "004 b1", "852   $h914.6$iY$p0042", kind="x")
    [record], problems = read(binary_marc("001 b1", titled("Held")) + holdings)
    assert (record.copy_ids, record.call_number, problems) == (["0042"], "914.6 Y", [])


@pytest.mark.parametrize(
    ("stated", "title"),
    [
        ("<<Die>> Stadt", "Die Stadt"),
        ("¬L'¬eau", "L'eau"),
        ("\x98The \x9csea", "The sea"),
        ("<<海>>論", "<<海>>論"),
    ],
)
def test_sorting_marks_are_no_part_of_a_title(read, stated, title):
    assert read(binary_marc(titled(stated)))[0][0].title == title


def test_an_unknown_relator_keeps_only_the_main_entry_as_creator(read):
    [record], _ = read(
        binary_marc("100 1 $aAho, Ilta,$ekirjoittaja.", titled("Meri"), "700 1 $aOja, Eino,$ekustantaja.")
    )
    assert (record.creators, record.contributors) == (
        [Credit("Aho, Ilta", "author")],
        [Credit("Oja, Eino", "contributor")],
    )


UNIMARC = (
    "001 u1",
    "010   $a4-00-310763-2",
    "100   $a20200101d1999    m  y0frey50      ba",
    "101 1 $afre$ceng",
    "200 1 $aLa mère$eroman$fJo Reed$gtraduit par Anne Roy",
    "210   $aLyon$cMoulin",
    "327 1 $aUn / Jo Reed$aDeux / Jo Reed",
    "454  1$tThe mother",
    "676   $a823",
    "700  1$aReed$bJo$4070",
    "702  1$aRoy$bAnne$4730",
    "995   $f0042$kR REE",
)


@pytest.mark.parametrize(
    "saved", [binary_marc(*UNIMARC), collection(xml_marc(*UNIMARC)), mrk(UNIMARC)], ids=range(3)
)
def test_unimarc(read, saved):
    [record], problems = read(saved)
    assert (record.title, record.uniform_title, problems) == ("La mère : roman", "The mother", [])
    assert (record.creators, record.contributors) == (
        [Credit("Reed, Jo", "author")],
        [Credit("Roy, Anne", "translator")],
    )
    assert (record.publisher, record.date, record.isbns) == ("Moulin", "1999", ["9784003107638"])
    assert (record.languages, record.original_language, record.subjects) == (
        ["fre"],
        "eng",
        [Subject("823", "ddc")],
    )
    assert (record.bib_id, record.copy_ids, record.call_number) == ("u1", ["0042"], "R REE")
    assert record.contents[1] == Content("Deux", [Credit("Jo Reed", "author")])


def test_unimarc_in_its_own_character_set_is_not_taken_for_marc8(read):
    records, [problem] = read(binary_marc("200 1 $aLa m\xc1ere", encoding="latin-1"))
    assert (records, "ISO 5426" in problem) == ([], True)


@pytest.mark.parametrize("encoding", ["ascii", "cp500"])
def test_the_old_japan_marc_is_refused_by_name(read, encoding):
    with pytest.raises(InputError, match="JAPAN/MARC in its format of before 2012"):
        read("00061NAM  0600037 I 45  251002300000\x1e".encode(encoding))


def test_the_old_japan_marc_as_text_is_refused_by_name(read):
    assert "before 2012" in read("001 90000001\n251 $A海の色$F山川花子∥著\n")[1][0]


def test_real_records_as_pymarc_writes_them(read, shared_data):
    paths = sorted((shared_data / "grouping").glob("bibrcat*.xml"))[:1]
    originals = [record for path in paths for record in pymarc.parse_xml_to_array(path)]
    expected = stored(record for path in paths for record in read_records(path, pytest.fail))
    assert len(expected) > 300
    for spelled in (str, pymarc.Record.as_json):
        records, problems = read("\n".join(map(spelled, originals)))
        assert (stored(records), problems) == (expected, [])


@pytest.mark.parametrize("spelled", [str, pymarc.Record.as_json])
def test_a_record_as_pymarc_writes_it(read, spelled):
    binary = binary_marc(*TRANSLATION)
    records, problems = read(spelled(pymarc.Record(binary, force_utf8=True)))
    assert (stored(records), problems) == (stored(read(binary)[0]), [])
