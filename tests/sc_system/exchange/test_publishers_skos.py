"""SKOS as publishers write it, and the integrity conditions of SKOS."""

import pytest
import rdflib
from rdflib import SKOS

from sc_system.exchange.services import quality_reports
from shared.base.errors import InputError

RDFS = "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> ."
TWO = """:tree a skos:Concept ; skos:inScheme : ; skos:prefLabel "tree" .
    :oak a skos:Concept ; skos:inScheme : ; skos:prefLabel "oak" ; skos:broader :tree ."""


@pytest.mark.parametrize(
    "mention",
    [
        ':oak skos:closeMatch x:o . x:o a skos:Concept ; skos:prefLabel "o" .',
        ':oak skos:exactMatch x:o . x:o a skos:Concept ; skos:prefLabel "o" ; skos:inScheme x:other .',
        ':oak skos:related :o . :o a skos:Concept ; skos:prefLabel "o" .',
        ':tree skos:broader x:o . x:o skos:prefLabel "o" ; skos:narrower :tree .',
        ':oak skos:narrower :o, :p . :o skos:prefLabel "o" ; skos:broader :oak . :p skos:prefLabel "p" ; skos:broader :oak .',
    ],
    ids=["mapped", "mapped, with its scheme", "related", "broader", "one concept's download"],
)
def test_a_concept_that_is_only_mentioned_stays_out_and_is_still_exported(library, mention):
    report = library.load(TWO + mention)
    assert (library.found(), len(report.schemes)) == (["tree", "oak"], 1)
    assert "only mentioned" in report.warnings[0]
    assert library.graph(library.exported()) == library.graph(library.prefixes + TWO + mention)


@pytest.mark.parametrize(
    "turtle",
    [
        TWO + ':o skos:prefLabel "o" ; skos:broader :oak .',
        TWO + ':oak skos:narrower :o . :o skos:prefLabel "o" ; skos:broader :oak .',
        TWO + ':oak skos:related :o . :o a skos:Concept ; skos:prefLabel "o" ; skos:definition "d" .',
        ':tree skos:inScheme : ; skos:prefLabel "tree" ; skos:narrower :o . :o skos:prefLabel "o" .',
        ':oak skos:prefLabel "oak" ; skos:broader :o . :o skos:prefLabel "o" .',
    ],
)
def test_a_concept_that_merely_does_not_name_its_scheme_joins_it(library, turtle):
    assert library.load(turtle).warnings == [] and "o" in library.found()


@pytest.mark.parametrize(
    "turtle",
    [
        ":oak skos:broadMatch x:wood .",
        "x:wood skos:narrowMatch :oak .",
        ":oak a skos:Concept ; skos:broadMatch x:wood . x:wood a skos:Concept .",
        ':oak a skos:Concept ; skos:prefLabel "oak" ; skos:broadMatch x:wood .',
    ],
)
def test_a_file_of_mappings_alone_adds_them_and_nothing_else(library, turtle):
    library.load(TWO)
    report = library.load(turtle)
    assert (report.mappings, report.schemes, library.outline("trees")) == (1, [], "tree(oak)")
    assert [(each["type"], each["url"][-4:]) for each in library.thema("oak")["mappings"]] == [
        ("broadMatch", "wood")
    ]
    assert library.load(TWO).change is None


def test_mappings_between_two_strangers_are_refused(library):
    with pytest.raises(InputError, match="neither side is a Thema"):
        library.load(":oak skos:broadMatch x:wood .")


def test_a_member_list_keeps_its_order_through_editions_and_edits(library):
    def with_list(members):
        return f'{TWO} :set a skos:OrderedCollection ; skos:prefLabel "set" ; skos:memberList ({members}) .'

    library.load(with_list(":tree :oak"))
    assert library.thema("set")["members"] == library.urls("tree", "oak")
    library.load(with_list(":oak :tree"))
    assert library.thema("set")["members"] == library.urls("oak", "tree")
    assert library.graph(library.exported()) == library.graph(library.prefixes + with_list(":oak :tree"))
    library.edit("set", members=library.urls("oak"))
    exported = library.exported().decode()
    assert "memberList" not in exported and exported.count("skos:member <https://example.org/trees/oak>") == 1


OWN_TERMS = f"""{RDFS}
    :tree a x:Kind ; x:name "tree"@en ; x:hasKind :elm ; xl:altLabel [ xl:literalForm "arbor"@la ] .
    :oak x:name "oak"@en ; x:genus :tree ; x:slip "oke"@en .
    :elm x:name "elm"@en .
    x:genus rdfs:subPropertyOf x:above . x:above rdfs:subPropertyOf skos:broader, x:genus .
    x:name rdfs:subPropertyOf skos:prefLabel . x:slip rdfs:subPropertyOf skos:hiddenLabel .
    x:hasKind rdfs:subPropertyOf skos:narrower . x:Kind rdfs:subClassOf skos:Concept .
    skos:broadMatch rdfs:subPropertyOf skos:broader . :elm skos:broadMatch :oak ."""


def test_declared_sub_properties_count_and_are_exported_as_they_came(library):
    library.load(OWN_TERMS)
    assert (library.outline("trees"), library.found(query="oke")) == ("tree(elm oak)", ["oak"])
    assert library.graph(library.exported()) == library.graph(library.prefixes + OWN_TERMS)
    library.edit("oak", broader=[])
    assert "genus> <https://example.org/trees/tree>" not in library.exported().decode()


def test_the_plain_export_adds_what_a_program_that_knows_only_skos_needs(library):
    library.load(OWN_TERMS)
    whole, plain = (
        rdflib.Graph().parse(data=library.exported(name), format="turtle") for name in ("skos", "skos-plain")
    )
    assert not list(whole.objects(None, SKOS.prefLabel)) and len(plain) > len(whole)
    assert {
        str(plain.value(each, SKOS.prefLabel)) for each in plain.subjects(rdflib.RDF.type, SKOS.Concept)
    } == {"tree", "oak", "elm"}
    assert (
        list(map(str, plain.objects(None, SKOS.altLabel))),
        len(list(plain.objects(None, SKOS.broader))),
    ) == (["arbor"], 2)


@pytest.mark.parametrize(
    ("turtle", "faults"),
    [
        (':oak skos:prefLabel "a"@en, "b"@en, "c"@de .', [("two-preferred-labels", ["oak"], "a / b")]),
        (':oak skos:altLabel "oak", "oak"@en .', [("label-of-two-kinds", ["oak"], "oak")]),
        (':oak skos:altLabel "q" ; skos:hiddenLabel "q" .', [("label-of-two-kinds", ["oak"], "q")]),
        (
            ':red skos:prefLabel "red" ; skos:broader :oak ; skos:related :tree . :tree skos:related :red .',
            [("related-in-hierarchy", ["red", "tree"], "")],
        ),
        (
            ":oak skos:exactMatch x:o ; skos:broadMatch x:o .",
            [("clashing-mappings", ["oak"], "exactMatch + broadMatch https://example.org/terms#o")],
        ),
        (
            ":oak skos:exactMatch :tree . :tree skos:relatedMatch :oak .",
            [("clashing-mappings", ["tree", "oak"], "exactMatch + relatedMatch")],
        ),
        (
            ":oak skos:exactMatch x:o ; skos:closeMatch x:o ; skos:broadMatch :tree . :tree skos:narrowMatch :oak .",
            [],
        ),
    ],
)
def test_the_integrity_conditions_of_skos(library, turtle, faults):
    library.load(TWO + turtle)
    assert library.faults() == faults


def test_a_large_scheme_s_report_is_kept_and_the_worker_brings_it_up_to_date(library, client, monkeypatch):
    monkeypatch.setattr(quality_reports, "SMALL_SCHEME", 1)
    library.load(TWO)
    library.edit("oak", related=library.urls("tree"))
    assert library.faults() == [] and "catch up" in client.get("/schemes/trees/quality").text
    quality_reports.refresh_those_behind()
    assert library.faults() == [("related-in-hierarchy", ["oak", "tree"], "")]
    assert "catch up" not in client.get("/schemes/trees/quality").text


def test_a_label_that_names_its_scheme_is_no_thema(library):
    turtle = """:oak a skos:Concept ; skos:inScheme : ; xl:prefLabel :name .
        :name a xl:Label ; skos:inScheme : ; xl:literalForm "oak"@en ."""
    library.load(turtle)
    assert (library.found(), library.outline("trees")) == (["oak"], "oak")
    assert library.graph(library.exported()) >= library.graph(library.prefixes + turtle)
