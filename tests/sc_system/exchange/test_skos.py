import gzip
import io
import zipfile

import pytest
import rdflib
from pyoxigraph import RdfFormat, parse, serialize
from rdflib.compare import isomorphic

from sc_system.themata.models import Scheme
from shared.base.errors import InputError
from shared.biblio.records import limits

AWKWARD = """
: a skos:ConceptScheme ; dct:title "Trees"@en ; skos:hasTopConcept :tree, :elsewhere ; dct:creator [ x:name "A" ] .
:tree skos:prefLabel "tree"@en, "木"@ja ; skos:narrower :oak ; skos:notation "01"^^x:code .
:oak a skos:Concept, x:Species ; skos:broader :timber, :absent ; owl:deprecated false ;
    xl:prefLabel :oak-label ; skos:prefLabel "oak"@en ; skos:hiddenLabel "oke", "" ;
    xl:altLabel [ xl:literalForm "楢"@ja ; ndl:transcription "Nara"@ja-Latn, "ナラ"@ja-Kana ] ;
    x:term [ xl:literalForm "acorn" ], [ xl:literalForm "acorn" ] ; x:shared _:both ; x:list (1 02 "three") ;
    skos:definition [ rdf:value " A \\"hard\\"\\nwood\\\\\\u2028"@en ; dct:source x:book ] .
:timber a skos:Concept ; x:shared _:both ; skos:prefLabel "timber"@en ; skos:closeMatch x:wood, "not an IRI" .
:oak-label a xl:Label ; xl:literalForm "oak"@en ; dct:created "2001" ; xl:labelRelation :old-label .
:old-label xl:literalForm "oke" ; xl:labelRelation :oak-label .
_:both x:loop _:both .
:useful a skos:Collection ; skos:prefLabel "by use"@en ; skos:member :timber .
[] a skos:Concept ; skos:prefLabel "nameless" .
x:Species dct:title "Not a Thema" .
"""
ONE = "<https://example.org/trees/oak> a <http://www.w3.org/2004/02/skos/core#Concept> ."


def zipped(**files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name.replace("_", "."), content)
    return buffer.getvalue()


def test_what_is_modelled(library):
    library.load(AWKWARD)
    oak = library.thema("oak")
    assert [(n["type"], n["text"], n["reading"]) for n in oak["nomens"]] == [
        ("preferred", "oak", ""),
        ("alternative", "楢", "ナラ"),
        ("index", "acorn", ""),
        ("hidden", "oke", ""),
    ]
    assert (oak["type"], oak["scheme"], oak["source"]) == (
        "Species",
        "trees",
        "https://example.org/trees/oak",
    )
    assert oak["broader"] == library.urls("timber", "01")
    assert oak["notes"] == [{"type": "definition", "text": 'A "hard"\nwood\\', "language": "en"}]
    assert library.thema("useful")["members"] == library.urls("timber")
    assert library.get("/themata")["count"] == 4


@pytest.mark.parametrize(
    ("name", "rdf_format", "for_rdflib"),
    [
        ("skos", RdfFormat.TURTLE, "turtle"),
        ("skos-ntriples", RdfFormat.N_TRIPLES, "nt"),
        ("skos-rdfxml", RdfFormat.RDF_XML, "xml"),
        ("skos-jsonld", RdfFormat.JSON_LD, "json-ld"),
    ],
)
def test_each_format_goes_in_and_comes_out_with_every_triple(library, name, rdf_format, for_rdflib):
    turtle = library.prefixes + AWKWARD
    source = serialize(parse(turtle, RdfFormat.TURTLE), format=rdf_format)
    library.load_file("download", source)
    exported = b"".join(library.api.get("/schemes/trees/export", {"format": name}).streaming_content)
    assert library.graph(exported, rdf_format) == library.graph(turtle)
    assert isomorphic(*(rdflib.Graph().parse(data=each, format=for_rdflib) for each in (exported, source)))
    assert library.load(AWKWARD).change is None


def test_local_edits_are_exported_and_read_back(library):
    library.load(AWKWARD)
    nomens = [
        {"type": "notation", "text": "7", "valid_from": "1995"},
        {"type": "preferred", "text": "Eiche", "language": "de"},
        {"type": "preferred", "text": "Eich", "language": "de", "status": "obsolete", "valid_until": "1900"},
        {
            "type": "index",
            "text": "ドングリ",
            "language": "ja",
            "script": "Kana",
            "scheme": "bsh",
            "reading": "どんぐり",
        },
    ]
    edited = library.edit(
        "oak", nomens=nomens, broader=library.urls("timber"), type="Genus", withdrawn=True, notes=[]
    )
    library.add(nomen={"label": "elm"}, broader=library.urls("01"))
    exported = library.exported().decode()
    assert '"oak"' not in exported and "narrower" not in exported and "trees/absent" in exported
    library.load_file("again.ttl", exported.replace("/trees/", "/copy/").replace("testserver", "example.net"))
    again = library.thema("/schemes/copy/themata/7")
    assert (again["type"], again["withdrawn"], len(again["broader"])) == ("Genus", True, 1)
    expected = [n | {"scheme": n["scheme"].replace("trees", "copy")} for n in edited["thema"]["nomens"]]
    assert again["nomens"] == expected
    assert library.get("/themata", scheme="copy", query="elm")["results"][0]["broader"][0].endswith(
        "/copy/themata/01"
    )


def test_a_scheme_written_as_ndc_is(library):
    """Its scheme is typed as a concept, its main classes are not, and its ranges are collections."""
    turtle = """: a skos:ConceptScheme, skos:Concept ; skos:hasTopConcept :c3 .
        :c3 a x:MainClass ; skos:notation "3" ; skos:prefLabel "社会科学"@ja .
        :c37 a skos:Concept ; skos:notation "37" ; skos:prefLabel "教育"@ja ; skos:broader :c3 ;
            x:indexedTerm [ xl:literalForm "学校"@ja ; ndl:transcription "ガッコウ" ] .
        :range a skos:Collection ; skos:notation "36/37" ; skos:prefLabel "社会と教育"@ja ; dct:isPartOf :c3 ."""
    library.load_file("ndc.zip", zipped(ndc_ttl=library.prefixes + turtle))
    assert library.found(query="学校") == library.found(query="がっこう") == ["37"]
    assert library.found(scheme="trees", top="1") == ["3"]
    assert library.thema("3")["narrower"] == library.urls("36_37", "37")
    assert library.thema("36_37")["kind"] == "collection"
    assert library.graph(library.exported()) == library.graph(library.prefixes + turtle)


def test_ndc9_keeps_every_triple_and_is_found_by_index_term_and_reading(library, shared_data):
    path = shared_data / "subjects" / "ndc9.zip"
    library.load_file(path.name, path.read_bytes())
    assert library.found(query="修身科") == library.found(query="シュウシンカ") == ["375.35"]
    thema = library.thema("375.35")
    assert (thema["nomen"], thema["broader"]) == (
        {"term": "375.35", "scheme": "ndc9", "label": "道徳"},
        library.urls("375.3"),
    )
    assert library.found(scheme="ndc9", top="1")[:5] == ["0", "1", "16", "160_190", "2"]
    assert {each["kind"] for each in library.get("/schemes/ndc9/quality")["results"]} == {"duplicate-label"}
    assert library.thema("016_018")["kind"] == "collection"
    source = library.graph(zipfile.ZipFile(path).read("ndc9.ttl"))
    assert len(source) == 226_235 and library.graph(library.exported()) == source


def test_yso_keeps_every_triple_and_its_several_parents(library, shared_data):
    content = (shared_data / "subjects" / "yso-extract.ttl").read_bytes()
    library.load_file("yso-extract.ttl", content)
    assert isomorphic(
        *(rdflib.Graph().parse(data=each, format="turtle") for each in (library.exported(), content))
    )
    assert library.found(query="käsityökalut")[0] == library.found(query="hand to")[0] == "p24780"
    assert any(len(each["broader"]) > 1 for each in library.get("/themata", per_page=300)["results"])


def test_a_file_with_two_schemes_makes_both(library):
    report = library.load(
        ":a skos:inScheme x:one . :b skos:inScheme x:one, x:two . "
        ":c skos:inScheme x:two ; skos:narrower :d . :d a skos:Concept . :e skos:inScheme x:one ."
    )
    assert {each.code: len(each.lines["added"]) for each in report.schemes} == {"one": 3, "two": 2}


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.zip", zipped(a_ttl=ONE, README_txt="Read me")),
        ("a.ttl.gz", gzip.compress(ONE.encode())),
        ("a.ttl", ONE.encode("utf-16")),
        ("a.txt", ONE.encode("utf-8-sig")),
        (
            "a.rdf",
            '<?xml version="1.0" encoding="Shift_JIS"?><!DOCTYPE r [<!ENTITY t "https://example.org/trees/">]>'
            '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://www.w3.org/2004/02/skos/core#">'
            '<Concept rdf:about="&t;oak"><prefLabel>楢</prefLabel></Concept></rdf:RDF>'.encode("cp932"),
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_packed_and_encoded_files(library, name, content):
    library.load_file(name, content)
    assert library.thema("oak")["source"] == "https://example.org/trees/oak"


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.ttl", f"{ONE}\n<a> <b> .", "line 2"),
        ("a.ttl", "", "is empty"),
        ("a.ttl", "<a> <b> <c> .", "no SKOS concept"),
        ("a.ttl", b"\n# caf\xe9", "line 2: the text is not utf-8"),
        ("a.zip", zipped(a_ttl=ONE)[:-30], "damaged"),
        ("a.zip", zipped(a_ttl=" " * 3_000_000), "more than 2 MB"),
        ("a.jsonld", '{"a":' * 5000 + "1" + "}" * 5000, "nested"),
        ("a.rdf", '<a xmlns="x:">' + "<a>" * 5000, "nested"),
        ("a.ttl", "<a> <b> " + "<<( <a> <b> " * 5000, "nested"),
        ("a.rdf", '<!DOCTYPE r [<!ENTITY a "x"><!ENTITY b "&a;&a;">]><r/>', "entity"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_its_cause_and_changes_nothing(library, monkeypatch, name, content, cause):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2 * 1024**2)
    with pytest.raises(InputError, match=f"{name}.*{cause}"):
        library.load_file(name, content)
    assert not Scheme.objects.exists()


def test_remote_contexts_and_entities_are_never_fetched(library, stand_in):
    server = stand_in()
    with pytest.raises(InputError, match="context is remote"):
        library.load_file("a.jsonld", f'{{"@context": "{server.url}/context", "@id": "x:a"}}')
    with pytest.raises(InputError, match="entity"):
        library.load_file("a.rdf", f'<!DOCTYPE r [<!ENTITY a SYSTEM "{server.url}/a">]><r>&a;</r>')
    assert server.requests == []
