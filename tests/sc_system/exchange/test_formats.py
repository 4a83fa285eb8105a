"""NDL's downloads, MARC authority records, MADS/RDF and JSKOS. The records are invented."""

import gzip
import json

import pytest

from sc_system.themata.models import Scheme
from shared.base.errors import InputError
from tests.shared.biblio.samples import MARC_SYNTAXES, binary_marc, collection, xml_marc, zipped

DATES = "2001-02-03\t2020-01-02T03:04:05"
HEADINGS = (
    "河川\tカセン\t00900001\t川[カワ];Rivers\t\t河口<00900002>\t湖沼<001900003>\t注1;注2\tME1\t517\t517\tsh85000001"
    f"\t\t\t辞典\t\t{DATES}\n"
    f"河口\tカコウ\t00900002{chr(9) * 14}{DATES}\n"
    f"湖沼\tコショウ\t001900003\t\t地形<00900009>{chr(9) * 12}{DATES}\n"
)
GENRES = (
    "\ufeff絵地図\tエチズ\tEchizu\t001900010\t"
    f"鳥瞰図[チョウカンズ]\t絵による地図に使用\tgf2011000001\t辞典\t\t{DATES}\r\n"
)
HEADER = "\t".join(
    [
        "件名標目",
        "標目よみ",
        "ID",
        *[
            "同義語",
            "上位語",
            "下位語",
            "関連語",
            "注記",
            "a",
            "b",
            "c",
            "d",
            "e",
            "f",
            "g",
            "h",
            "作成日",
            "最終更新日",
        ],
    ]
)


def nomens(thema):
    return [(each["type"], each["text"], each["reading"]) for each in thema["nomens"]]


def mappings(thema):
    return [(each["type"], each["url"]) for each in thema["mappings"]]


@pytest.mark.parametrize(
    "content",
    [
        HEADINGS,
        f"{HEADER}\n{HEADINGS}",
        HEADINGS.encode("cp932"),
        zipped({"ndlsh-tsv.tsv": HEADINGS, "readme.txt": "Terms"}),
        gzip.compress(HEADINGS.encode()),
        HEADINGS.replace("\t", ",").replace("2020-01-02T03:04:05", "1/2/2020 3:04"),
    ],
    ids=["bare", "headed", "cp932", "zip", "gzip", "saved-as-csv"],
)
def test_ndl_s_subject_headings(library, content):
    library.load_file("download", content)
    rivers = library.thema("00900001")
    assert (rivers["scheme"], rivers["source"]) == ("ndlsh", "http://id.ndl.go.jp/auth/ndlsh/00900001")
    assert nomens(rivers) == [
        ("preferred", "河川", "カセン"),
        ("alternative", "川", "カワ"),
        ("alternative", "Rivers", ""),
    ]
    assert ([each["text"] for each in rivers["notes"]], rivers["related"]) == (
        ["注1", "注2"],
        library.urls("001900003"),
    )
    assert {
        ("closeMatch", "http://id.loc.gov/authorities/subjects/sh85000001"),
        ("relatedMatch", "http://id.ndl.go.jp/class/ndc9/517"),
    } < set(mappings(rivers))
    assert library.outline("ndlsh") == "河川(河口) 湖沼"
    assert [fault[0] for fault in library.faults("ndlsh")] == ["dangling-parent"]
    assert all(text in library.exported().decode() for text in ("辞典", "2001-02-03"))


def test_ndl_s_subdivisions_examples_and_other_readings(library):
    note = "形式細目 (例: 河川 -- 写真 ; 湖沼 -- 写真)"
    rows = [
        f"河川\tカセン\t00900001\t河川[カワカワ];河川[ガセン]{chr(9) * 13}{DATES}",
        f"写真（細目）\tシャシン\tk00900001{chr(9) * 5}{note};地理区分.{chr(9) * 9}{DATES}",
        f"撮影（細目）\tサツエイ\ts00900001{chr(9) * 14}{DATES}",
    ]
    library.load_file("a.tsv", "\n".join([HEADER, *rows]))
    assert [each[2] for each in nomens(library.thema("00900001"))] == ["カセン", "カワカワ", "ガセン"]
    assert [each["text"] for each in library.thema("k00900001")["notes"]] == [note, "地理区分."]
    assert library.thema("s00900001")["source"] == "http://id.ndl.go.jp/auth/ndlsh/s00900001"
    assert library.faults("ndlsh") == []


def test_ndl_s_genre_terms(library):
    library.load_file("ndlgft.tsv", GENRES)
    term = library.thema("001900010")
    assert nomens(term) == [
        ("preferred", "絵地図", "エチズ"),
        ("alternative", "鳥瞰図", "チョウカンズ"),
        ("hidden", "Echizu", ""),
    ]
    assert (term["scheme"], mappings(term)) == (
        "ndlgft",
        [("closeMatch", "http://id.loc.gov/authorities/genreForms/gf2011000001")],
    )


def test_ndl_s_real_genre_terms(library, shared_data):
    library.load_file("a.txt", (shared_data / "subjects/ndl-genre-terms.txt").read_bytes())
    assert library.get("/themata")["count"] == 9
    assert library.labelled("劇画")["source"] == "http://id.ndl.go.jp/auth/ndlgft/001347325"


def test_a_later_download_withdraws_what_has_gone_but_another_of_ndl_s_lists_does_not(library):
    library.load_file("a.tsv", HEADINGS)
    assert (
        "1 withdrawn" in library.load_file("b.tsv", HEADINGS.rpartition("湖沼\tコ")[0]).schemes[0].summary()
    )
    report = library.load_file("c.tsv", f"歴史\tレキシ\t00900020{chr(9) * 14}{DATES}\n")
    assert "nothing is withdrawn" in report.warnings[0] and library.outline("ndlsh") == "河川(河口) 歴史"


AUTHORITIES = [
    (
        "001 a1",
        "053  0$aGB1201",
        "150   $6880-01$a河川",
        "450   $aかわ",
        "450   $wnnna$a河水",
        "550   $wh$a河口$0(JP)a2",
        "680   $i流れる水に使用",
        "750  0$aRivers$0http://id.loc.gov/authorities/subjects/sh1",
        "880   $6150-01/$1$aカセン",
    ),
    ("001 a2", "150   $a入江", "550   $a河川$z日本"),
    ("001 a3", "150   $a河川$z日本", "550   $wg$a河川"),
    ("001 a4", "010   $agf 2011000002", "155   $aMaps"),
]


def as_authorities(content):
    return (
        content.replace(b"nam a", b"nz  a")
        if isinstance(content, bytes)
        else content.replace("nam a", "nz  a")
    )


@pytest.mark.parametrize("syntax", ["binary", "xml", "JSON lines", "dump"])
def test_marc_authority_records(library, syntax):
    if syntax == "binary":
        content = b"".join(binary_marc(*each) for each in AUTHORITIES)
    elif syntax == "xml":
        content = collection(*(xml_marc(*each) for each in AUTHORITIES))
    else:
        content = "\n".join(map(MARC_SYNTAXES[syntax], AUTHORITIES))
    report = library.load_file("ours.dat", as_authorities(content))
    assert report.warnings == ["ours.dat: these fields are not kept: 053"]
    assert library.outline("ours") == "Maps 河川(入江 河川--日本)"
    rivers, maps = library.labelled("河川"), library.labelled("Maps")
    assert nomens(rivers) == [
        ("preferred", "河川", "カセン"),
        ("alternative", "かわ", ""),
        ("hidden", "河水", ""),
    ]
    assert (rivers["notes"][0]["text"], mappings(rivers)[0][0]) == ("流れる水に使用", "closeMatch")
    assert library.labelled("入江")["related"] == [library.labelled("河川 -- 日本")["url"]]
    assert (maps["type"], maps["source"]) == ("form", "http://id.loc.gov/authorities/genreForms/gf2011000002")


def test_an_authority_record_keeps_its_thema_when_its_heading_changes_and_can_be_deleted(library):
    def load(*records):
        return library.load_file("a.xml", collection(*records))

    one, two = (as_authorities(xml_marc(f"001 {name}", f"150   $a{name}")) for name in ("Oaks", "Elms"))
    load(one, two)
    url = library.labelled("Oaks")["url"]
    load(one.replace('"a">Oaks', '"a">Oak trees'), two.replace("nz  a", "dz  a"))
    assert (library.outline("a"), library.labelled("Oak trees")["url"]) == ("Oak trees", url)


MADS = """@prefix m: <http://www.loc.gov/mads/rdf/v1#> .
:oaks a m:Topic, m:Authority ; m:authoritativeLabel "Oaks"@en ; m:isMemberOfMADSScheme : ;
    m:hasVariant [ a m:Variant ; m:variantLabel "Quercus"@en ] ; m:hasBroaderAuthority :trees ;
    m:hasReciprocalAuthority :acorns ; m:hasCloseExternalAuthority x:oak ; m:scopeNote "Living trees"@en .
:trees a m:Topic ; m:authoritativeLabel "Trees"@en ; m:isMemberOfMADSScheme : .
:acorns a m:Authority ; m:authoritativeLabel "Acorns"@en .
:oaks-japan a m:ComplexSubject, m:Authority ; m:authoritativeLabel "Oaks--Japan"@en ; m:isMemberOfMADSScheme : ;
    m:componentList (:oaks :japan) .
:japan a m:Geographic ; m:authoritativeLabel "Japan"@en .
:oak a m:DeprecatedAuthority, m:Variant ; m:variantLabel "Oak"@en ; m:useInstead :oaks ; m:isMemberOfMADSScheme : .
"""


def test_mads_rdf(library):
    library.load(MADS)
    oaks, old = library.thema("oaks"), library.thema("oak")
    assert library.outline("trees") == "Oaks--Japan Trees(Oaks)"
    assert nomens(oaks) == [("preferred", "Oaks", ""), ("alternative", "Quercus", "")]
    assert (oaks["type"], oaks["notes"][0]["type"], mappings(oaks)[0][0]) == (
        "Topic",
        "scopeNote",
        "closeMatch",
    )
    assert (old["nomen"]["label"], old["withdrawn"], old["replaced_by"]) == (
        "Oak",
        True,
        library.urls("oaks"),
    )
    assert 'skos:prefLabel "Oaks"@en' in library.exported().decode()


def uri(name):
    return {"uri": f"https://example.org/trees/{name}"}


CONCEPTS = [
    uri("tree")
    | {"prefLabel": {"en": "tree", "ja": "木", "-": ""}, "notation": ["1"], "topConceptOf": [uri("")]},
    uri("oak")
    | {"prefLabel": {"en": "oak"}, "altLabel": {"en": ["Quercus"]}, "broader": [uri("tree"), None]},
    uri("elm")
    | {"prefLabel": {"en": "elm"}, "deprecated": True, "replacedBy": [uri("oak")], "depiction": ["x"]},
]
CONTEXT = {"@context": "https://gbv.github.io/jskos/context.json"}


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(CONCEPTS, indent=1),
        "\n".join(json.dumps(CONTEXT | each) for each in CONCEPTS),
        json.dumps({"concepts": CONCEPTS, **uri(""), "prefLabel": {"en": "Trees"}}),
        json.dumps(uri("") | {"topConcepts": [CONCEPTS[0] | {"narrower": CONCEPTS[1:2]}, CONCEPTS[2]]}),
    ],
    ids=["array", "lines", "in a scheme", "nested"],
)
def test_jskos(library, content):
    assert library.load_file("a.json", content).warnings == ["a.json: these fields are not kept: depiction"]
    assert library.outline("trees") == "tree(oak)"
    assert nomens(library.thema("oak")) == [("preferred", "oak", ""), ("alternative", "Quercus", "")]
    assert library.thema("elm")["replaced_by"] == library.urls("oak")


def test_jskos_mappings(library):
    library.load_file("a.json", json.dumps(CONCEPTS))
    mapping = {
        "from": {"memberSet": [uri("oak")]},
        "to": {"memberSet": [{"uri": "https://example.net/oak"}]},
        "type": ["http://www.w3.org/2004/02/skos/core#exactMatch"],
    }
    assert library.load_file("b.ndjson", json.dumps(mapping)).mappings == 1
    assert mappings(library.thema("oak")) == [("exactMatch", "https://example.net/oak")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.7 ...", "this is a PDF or an image"),
        (b"7z\xbc\xaf\x27\x1c", "this is an archive other than zip or gzip"),
        ("<!DOCTYPE html><html><body>404</body></html>", "this is a web page"),
        ('<madsCollection xmlns="http://www.loc.gov/mads/v2"><mads/></madsCollection>', "this is MADS/XML"),
        ("<Zthes><term><termName>a</termName></term></Zthes>", "XML that begins with <Zthes>"),
        ('{"terms": ["a"]}', "neither JSKOS nor JSON-LD"),
        (binary_marc("245 00$aA book"), "record of a book"),
        (collection(xml_marc("153   $a517")).replace("nam a", "nw  a"), "classification data"),
        (
            as_authorities(collection(xml_marc("001 a", "450   $ab"))),
            "record 1 at line 2: the record has no heading",
        ),
        (
            as_authorities(b"".join(binary_marc(*each) for each in AUTHORITIES))[:-20],
            "record 4.*ends in the middle",
        ),
        (HEADINGS.replace("\t00900001", "\t900001"), "line 1: .*dropped zeros"),
        (HEADINGS[:-30], "line 3: it has \\d+ cells"),
        (HEADINGS.replace("\tME1", "\t\t\tME1"), "none that is known has 20 columns"),
        (json.dumps(CONCEPTS)[:-1], "never closed"),
        (json.dumps([*CONCEPTS, {"prefLabel": {"en": "ash"}}]), "needs a “uri”"),
        (zipped({"a.pdf": b"%PDF-1.7"}), "a.pdf: this is a PDF"),
    ],
    ids=lambda value: value[:25] if isinstance(value, str) and value.isascii() else "",
)
def test_whatever_else_is_named_for_what_it_is(library, content, cause):
    with pytest.raises(InputError, match=cause):
        library.load_file("download", content)
    assert not Scheme.objects.exists()


def test_an_archive_may_hold_several_tables_and_other_things(library):
    report = library.load_file(
        "a.zip", zipped({"x/places.csv": "件名\n川\n", "x/foods.csv": "件名\n米\n", "x/b.pdf": "%PDF"})
    )
    assert [each.code for each in report.schemes] == ["foods", "places"]
    assert len(report.warnings) == 1 and "b.pdf" in report.warnings[0]
