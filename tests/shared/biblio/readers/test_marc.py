import pytest

from shared.base.errors import InputError
from shared.biblio.files.opening import read_records
from shared.biblio.records.record import Content, Credit, Record, Subject
from tests.shared.biblio.samples import binary_marc, collection, xml_marc

TRANSLATION = (
    "001 012345678",
    "003 JTNDL",
    "020   $a4-00-310763-2 (pbk.)",
    "041 1 $aeng$hfre",
    "084   $a953.7$2njb/09",
    "100 1 $aLefèvre, Anne,$d1901-1980.",
    "240 10$aMaison vide.$lEnglish",
    "245 14$aThe empty house :$ba novel.$nPart 2 /$cAnne Lefèvre ; translated by Jo Reed.",
    "264  1$aLeeds :$bMill Press,$cc1999.",
    "650  0$aHouses$vFiction.",
    "700 1 $aReed, Jo.",
    "700 12$aLefèvre, Anne.$tAfterthoughts.",
)


def titled(title):
    return f"245 00$a{title}"


@pytest.mark.parametrize(
    "saved", [binary_marc(*TRANSLATION), collection(xml_marc(*TRANSLATION))], ids=["2709", "xml"]
)
def test_fields(read, saved):
    [record], problems = read(saved)
    assert problems == []
    assert Record.from_stored(record.as_stored()) == Record(
        "The empty house : a novel. Part 2",
        id="012345678",
        bib_id="012345678",
        url="https://ndlsearch.ndl.go.jp/books/R100000002-I012345678",
        uniform_title="Maison vide",
        volume="Part 2",
        responsibility="Anne Lefèvre ; translated by Jo Reed",
        creators=[Credit("Lefèvre, Anne", "author", dates="1901-1980")],
        nonfiling=4,
        contributors=[Credit("Reed, Jo", "translator")],
        languages=["eng"],
        original_language="fre",
        content_type="text",
        publisher="Mill Press",
        publication_place="Leeds",
        date="1999",
        isbns=["9784003107638"],
        identifiers={"ndl": "012345678"},
        subjects=[Subject("953.7", "ndc9"), Subject("Houses -- Fiction", "lcsh")],
        contents=[Content("Afterthoughts", [Credit("Lefèvre, Anne", "author")])],
    )


@pytest.mark.parametrize(
    "saved",
    [
        binary_marc(titled("M\xe8unchen"), encoding="latin-1"),
        binary_marc(titled("München".encode().decode("latin-1"))),
        binary_marc(titled("M&#x00FC;nchen"), encoding="ascii"),
        binary_marc(titled("München")).replace(b" a22", b"  22"),
        b"99999" + binary_marc(titled("München"))[5:] + b"\r\n",
    ],
    ids=["MARC-8", "encoded twice", "character reference", "wrong leader", "wrong length"],
)
def test_character_sets_go_by_the_bytes(read, saved):
    assert [record.title for record in read(saved)[0]] == ["München"]


@pytest.mark.parametrize(
    ("title", "encoding"), [("海の色", "cp932"), ("羅生門", "cp932"), ("海の色", "euc_jp")]
)
def test_japanese_encodings_are_not_taken_for_marc8(read, title, encoding):
    assert read(binary_marc(titled(title), encoding=encoding))[0][0].title == title


def test_chinese_is_not_taken_for_japanese(read):
    records, [problem] = read(binary_marc(titled("红楼梦"), encoding="gb2312"))
    assert (records, "--encoding" in problem) == ([], True)


def test_a_variant_title_that_is_labelled_as_the_original(read):
    [record], _ = read(binary_marc(titled("空き家"), "246 1 $i原タイトル:$aLa maison vide"))
    assert record.uniform_title == "La maison vide"


def test_the_numbers_of_copies(read):
    [record], _ = read(
        binary_marc("001 b1", titled("Held"), "852   $p0011", "876   $p0011", "952   $p００１２")
    )
    assert (record.id, record.bib_id, record.copy_ids) == ("b1", "b1", ["0011", "0012"])


def test_a_deleted_record_needs_no_title_where_it_is_asked_for(read):
    [record], problems = read(binary_marc("001 b1", "500   $aGone", status="d"), with_deleted=True)
    assert (record.bib_id, record.is_deleted, problems) == ("b1", True, [])


def test_the_original_script_is_the_title(read):
    [record], _ = read(binary_marc("245 00$6880-01$aUmi no iro.", "880 00$6245-01/$a海 の 色."))
    assert (record.title, record.variant_titles) == ("海の色", ["Umi no iro"])


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (binary_marc("100 1 $aNobody"), "it has no title"),
        (
            binary_marc(titled("Lost"), "500   $aNote").replace(b"Lost\x1e", b"Lost"),
            "lists 2 fields, and it has 1",
        ),
        (binary_marc(titled("Caf\xe9 noir"), encoding="latin-1"), "--encoding"),
        (binary_marc("130  0$aHeading", kind="z"), "authority record"),
        (binary_marc("004 other", titled("A copy"), kind="x"), "holdings record"),
        (binary_marc(titled("Gone"), status="d"), "marked as deleted"),
    ],
    ids=range(6),
)
def test_a_bad_binary_record_is_named_and_the_rest_are_read(read, bad, cause):
    first = binary_marc(titled("Before"))
    records, [problem] = read(first + bad + binary_marc(titled("After")))
    assert [record.title for record in records] == ["Before", "After"]
    assert problem.startswith(f"export.dat, record 2 at byte {len(first)}: ")
    assert cause in problem


@pytest.mark.parametrize(
    "fault", [b"A & B", b"\xff", b"<open>", b"&external;", b"<a>" * 300 + b"</a>" * 300], ids=range(5)
)
def test_a_bad_xml_record_is_named_and_the_rest_are_read(read, fault):
    saved = collection(*(xml_marc(titled(title)) for title in ("Before", "FAULT", "After")))
    records, [problem] = read(saved.encode().replace(b"FAULT", fault))
    assert [record.title for record in records] == ["Before", "After"]
    assert problem.startswith("export.dat, record 2 at line 3: ")


@pytest.mark.parametrize(
    "whole",
    [
        binary_marc(titled("One")) + binary_marc(titled("Two")),
        collection(xml_marc(titled("One")), xml_marc(titled("Two"))).encode(),
    ],
    ids=["2709", "xml"],
)
def test_a_file_that_was_cut_short_says_so(read, whole):
    records, [problem] = read(whole[: whole.index(b"Two")])
    assert [record.title for record in records] == ["One"]
    assert "record 2" in problem


def test_records_are_found_across_chunks_and_not_in_comments(read):
    many = [xml_marc(titled(f"Title {number}")) for number in range(1500)]
    records, problems = read(collection(f"<!-- {xml_marc(titled('Withdrawn'))} -->", *many))
    assert ([record.title for record in records], problems) == ([f"Title {n}" for n in range(1500)], [])


def test_entities_are_refused(read):
    with pytest.raises(InputError, match="declares entities"):
        read('<!DOCTYPE c [<!ENTITY e "text">]>' + collection(xml_marc(titled("Title"))))


def test_every_real_record_is_read(shared_data):
    records = {
        path.stem: next(read_records(path, pytest.fail))
        for path in (shared_data / "catalogues/marc").iterdir()
    }
    assert len(records) == 29
    assert records["880_Nihon_no_chasho"].title == "日本の茶書"
    assert records["dasrmischepriv00rein_meta"].title.startswith("Das römische Privatrecht")
    assert records["lesabndioeinas00sche_meta"].title == "Lesabéndio : ein asteroïden-Roman"
    assert records["talis_740"].title == "Modern Supreme Court"
    assert records["collingswood_520aa"].content_type == "spoken word"
    assert records["bpl_0486266893"].url == "https://lccn.loc.gov/90020571"
