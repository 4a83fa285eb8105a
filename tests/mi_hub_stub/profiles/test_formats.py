import re

import pytest
import rdflib
from rdflib import OWL, RDF, RDFS

from mi_hub_stub.profiles import built_in, comparison, iris, loading
from mi_hub_stub.profiles.chapters import chapters
from mi_hub_stub.profiles.formats import owl
from mi_hub_stub.profiles.validation import violations
from shared.base.errors import InputError
from tests.mi_hub_stub.profiles.samples import CITY_LIBRARY, DUBLIN_CORE_TAP, FIGURE_6

BASE = "http://hub.example.jp"
DSP = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE DescriptionSetTemplate [<!ENTITY n1 'http://anise.slis.tsukuba.ac.jp/terms/ncr1987_1.owl#'>]>
<DescriptionSetTemplate xmlns="http://dublincore.org/xml/dc-dsp/2008/03/31">
<DescriptionTemplate ID="Physical" standalone="no">
  <StatementTemplate minOccurs="1" maxOccurs="1" type="literal"><Property>&n1;dimensions
  </Property><LiteralConstraint><LiteralOption>15cm</LiteralOption></LiteralConstraint></StatementTemplate>
</DescriptionTemplate>
<DescriptionTemplate ID="Book" standalone="yes">
  <StatementTemplate minOccurs="1" type="nonliteral"><Property>&n1;physicalDescriptionArea</Property>
    <NonLiteralConstraint descriptionTemplateRef="Physical"/></StatementTemplate>
</DescriptionTemplate>
</DescriptionSetTemplate>"""


def counts(profile):
    return [
        (s.id, s.class_key, one.key, one.occurs, one.kind) for s in profile.shapes for one in s.statements
    ]


@pytest.mark.parametrize("name", [*built_in.names(), "city.toml", "dc.csv"])
def test_a_profile_survives_dctap_and_its_counts_survive_dsp(name, own_profile):
    own = {"city.toml": CITY_LIBRARY, "dc.csv": DUBLIN_CORE_TAP}
    profile = own_profile(name, own[name]) if name in own else loading.load(name)
    as_dctap = own_profile("out.csv", loading.write(profile, "dctap", BASE, "ja"))
    assert comparison.differences(profile, as_dctap) == []
    as_dsp = own_profile("out.xml", loading.write(profile, "dsp", BASE, "ja"))
    assert counts(as_dsp) == counts(as_dctap) == counts(profile)


def test_own_readings_are_marked_in_every_format():
    marks = {
        "markdown": "†",
        "dsp": "our own reading",
        "dctap": "2.5.3,TRUE",
        "shacl": '"our own reading"@en',
    }
    for form, mark in marks.items():
        assert mark in loading.write(loading.load("ncr-book-2"), form, BASE, "en"), form


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_dsp_with_entities_as_in_the_paper(own_profile, encoding):
    (violation,) = violations(FIGURE_6, own_profile("own.xml", DSP, encoding=encoding))
    assert (
        violation.say("en") == "Dimensions (dimensions) [NCR 1.5.3]: “21cm” does not meet this: one of 15cm"
    )


def test_a_dctap_saved_by_a_japanese_spreadsheet(own_profile):
    table = "当館のプロファイル\r\nProperty ID\tMandatory\tpropertyLabel\r\ndct:title\tはい\t書名\r\n"
    (statement,) = own_profile("own.tsv", table, encoding="cp932").root.statements
    assert (statement.key, statement.least, statement.label.ja) == (
        "http://purl.org/dc/terms/title",
        1,
        "書名",
    )


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", "propertyID,mandatory\ndct:title,maybe", "line 2: mandatory must be TRUE or FALSE"),
        ("a.csv", "propertyID\nzz:title", "line 2: the prefix of 'zz:title' is not known"),
        ("a.csv", "propertyID\nn1:titelProper", "line 2: 'n1:titelProper' is not a term"),
        ("a.csv", "propertyID,valueShape\ndct:creator,person", "line 2: there is no shape 'person'"),
        ("a.csv", "shapeID,propertyID,valueShape\np,foaf:knows,p", "none within itself"),
        ("a.csv", "propertyID,mandatory\ndct:title,1\ndct:title,0", "line 3: this shape already has"),
        ("a.csv", "propertyID,valueConstraint,valueConstraintType\ndct:title,(,pattern", "does not suit"),
        (
            "a.csv",
            "propertyID,valueConstraint,valueConstraintType\ndct:title,1,smell",
            "not a kind of constraint",
        ),
        ("a.csv", "propertyID\n", "it has no statement"),
        ("a.csv", "title\nx", "no header row"),
        ("a.xml", DSP.replace('maxOccurs="1"', 'maxOccurs="0"'), "line 5: its minimum is above its maximum"),
        ("a.xml", DSP.replace('maxOccurs="1"', 'maxOccurs="one"'), "line 5: 'one' is not a number"),
        (
            "a.xml",
            DSP.replace("]>", "<!ENTITY e SYSTEM 'e.txt'>]>"),
            "may only stand for a short plain text",
        ),
        ("a.xml", DSP[:-9], "not well formed"),
        ("a.xml", "<html/>", "a DSP begins with"),
    ],
)
def test_a_faulty_profile_is_refused_with_place_and_cause(own_profile, name, content, message):
    with pytest.raises(InputError, match=re.escape(message)) as refusal:
        own_profile(name, content)
    assert str(refusal.value).startswith(name)


def vocabulary(*names, base=BASE):
    return rdflib.Graph().parse(data="".join(owl.write(chapters()[name], base, "turtle") for name in names))


@pytest.mark.parametrize("chapter", chapters())
def test_every_term_of_a_profile_is_defined_with_a_domain_that_fits(chapter):
    graph = vocabulary("general", chapter)
    for shape in loading.load(f"ncr-{chapter}-3").shapes:
        classes = set(
            graph.transitive_objects(rdflib.URIRef(iris.iri_of(shape.class_key, BASE)), RDFS.subClassOf)
        )
        for statement in shape.statements:
            term = rdflib.URIRef(iris.iri_of(statement.key, BASE))
            assert graph.value(term, RDFS.domain) in classes
            assert {label.language for label in graph.objects(term, RDFS.label)} == {"ja", "en"}


def test_the_general_vocabulary_has_eight_areas_and_names_its_terms_under_the_base_given():
    graph = vocabulary("general", base=iris.PAPER_BASE)
    assert len(set(graph.subjects(RDF.type, OWL.ObjectProperty))) == 8
    title = rdflib.URIRef(f"{iris.PAPER_BASE}/terms/ncr1987_1.owl#titleProper")
    assert set(map(str, graph.objects(title, rdflib.RDFS.label))) == {"本タイトル", "Title proper"}


def test_the_vocabularies_have_table_1_and_every_name_that_the_paper_prints(shared_data):
    paper = (shared_data.parent / "background" / "ncr-application-profiles.txt").read_text()
    graph = vocabulary("general", "book", base=iris.PAPER_BASE)
    for number, name in re.findall(r"n([12])[:;](\w+)(?=[\s>;<])", paper, re.ASCII):
        if not name.endswith("For"):  # broken at the end of a line
            assert (
                rdflib.URIRef(iris.prefixes(iris.PAPER_BASE)[f"n{number}"] + name),
                RDF.type,
                None,
            ) in graph
    table = paper[paper.index("第 1 章記述総則 第 2 章図書") : paper.index("図 5 NCR")]
    labels = [
        term.ja.replace("，", ",") for name in ("general", "book") for term in chapters()[name].terms.values()
    ]
    rest = re.sub(r"\s", "", table)
    for label in sorted(labels, key=len, reverse=True):
        rest = rest.replace(label, "")
    # The paper spells 製作者 with another kanji, and gathers the three under 製作項目.
    assert (
        re.sub(
            "第.章(記述総則|図書)|任意規定による事項|使用しない|製作項目|制作者|制作（印刷）者|[（）,]",
            "",
            rest,
        )
        == ""
    )


def test_a_new_type_of_material_is_only_a_file(tmp_path):
    from mi_hub_stub.profiles.chapters import _read

    (tmp_path / "map.toml").write_text(
        'chapter = 4\nclass = "Map"\nja = "地図資料"\nen = "Maps"\n[terms]\n'
        "materialOrTypeOfResourceSpecificArea = { required = 1 }\n"
        'scale = { narrows = "materialSpecificDetails", ja = "縮尺", en = "Scale" }\n'
    )
    maps = built_in.profile_of(_read(tmp_path / "map.toml", chapters()["general"]), 1)
    assert [(one.statement.key, one.statement.rule) for one in violations(FIGURE_6, maps)] == [
        ("scale", "4.3.1")
    ]
