import pymarc
import pytest
import rdflib
from lxml import etree

from mi_hub_stub.profiles import isbd, nodes
from mi_hub_stub.profiles.loading import load
from mi_hub_stub.profiles.sources.catalogues import areas_with, detailed_records
from shared.base.errors import InputError
from tests.mi_hub_stub.profiles.samples import DUBLIN_CORE_TAP, FIGURE_6_CSV, LEVEL_1_TURTLE
from tests.shared.biblio.hubs import replies
from tests.support.servers import hikobae


def marc(*fields, kind="a"):
    record = pymarc.Record(leader=f"00000n{kind}m a2200000 a 4500")
    for tag, indicators, *parts in fields:
        record.add_field(pymarc.Field(tag, list(indicators), [pymarc.Subfield(p[0], p[1:]) for p in parts]))
    return record


IMPRINT = ("260", "  ", "aLondon :", "bNewnes,", "c1904.")
WHOLE = marc(
    ("020", "  ", "a0486266893 (pbk.) :", "c$1.00"),
    ("245", "10", "aThe phoenix :", "ba tale /", "cE. Nesbit."),
    IMPRINT,
    ("300", "  ", "a321 p. :", "bill. ;", "c20 cm. +", "e1 map"),
)
FAULTY = marc(
    ("020", "  ", "a0486266894"), ("245", "10", "aFilm", "h[microform]"), IMPRINT, ("300", "  ", "a2 v.")
)


@pytest.mark.parametrize("as_xml", [False, True])
def test_marc_is_checked_down_to_subfields_that_records_do_not_keep(saved, faults, as_xml):
    content = WHOLE.as_marc() + FAULTY.as_marc()
    if as_xml:
        content = b"<collection>%s</collection>" % b"".join(
            pymarc.record_to_xml(r, namespace=True) for r in (WHOLE, FAULTY)
        )
    assert faults("books", content, "ncr-book-2") == [
        [],
        ["generalMaterialDesignation", "dimensions", "isbn"],
    ]
    assert isbd.lines(areas_with(*next(detailed_records(saved("books", content), pytest.fail)))) == [
        "The phoenix : a tale / E. Nesbit. -- London : Newnes, 1904. -- 321 p. : ill. ; 20 cm. + 1 map",
        "ISBN 0-486-26689-3 (pbk.) : $1.00",
    ]


def test_a_score_meets_the_profile_for_music_and_not_that_for_books(faults):
    def score(ismn):
        fields = [("024", "2 ", f"a{ismn}"), ("245", "10", "aSonata"), ("254", "  ", "aMiniature score")]
        return marc(*fields, IMPRINT, ("300", "  ", "a1 score"), kind="c").as_marc()

    assert faults("scores.mrc", score("M260000438") + score("M260000439"), "ncr-music-1") == [[], ["ismn"]]
    assert faults("scores.mrc", score("M260000438"), "ncr-book-1") == [
        ["materialOrTypeOfResourceSpecificArea"]
    ]


def test_a_table_row_is_checked_with_its_own_details(faults):
    table = (
        "title,publisher,date,extent,isbn,playingTime\n"
        "A,甲,2001,10p,,\n,甲,2001,10p,,\nB,,2001,,,\nC,甲,2001,1枚,9784496046827; 9784496046828,90分\n"
    )
    assert faults("t.csv", table, "ncr-book-1") == [
        [],
        ["titleProper"],
        [nodes.PUBLISHER, "paginationStatement"],
        ["isbn"],
    ]


def test_a_hub_s_reply_gives_its_size(faults):
    assert faults("reply.xml", replies.CINII_BOOK, "ncr-book-2") == [[nodes.PLACE]]
    without = replies.CINII_BOOK.replace("<cinii:size>21cm</cinii:size>", "")
    assert faults("reply.xml", without, "ncr-book-2") == [[nodes.PLACE, "dimensions"]]


def test_rdf_xml_with_no_outer_element_as_the_paper_writes_it(faults):
    graph = rdflib.Graph().parse(data=LEVEL_1_TURTLE, format="turtle")
    (description,) = etree.fromstring(graph.serialize(format="pretty-xml", max_depth=9).encode())
    assert faults("bare.rdf", etree.tostring(description), "ncr-book-1") == [[]]


def test_real_hub_replies(shared_data, faults):
    reply = (shared_data / "hubs" / "cinii-books" / "10.xml").read_bytes()
    assert faults("reply.xml", reply, "ncr-book-1") == [[]]
    # CiNii Books gives the size, and no place of publication.
    assert faults("reply.xml", reply, "ncr-book-2") == [[nodes.PLACE]]


@pytest.mark.parametrize("syntax", ["turtle", "nt", "xml", "pretty-xml", "json-ld"])
def test_rdf_in_any_syntax_and_under_any_hub_s_iris(faults, syntax):
    at_a_hub = LEVEL_1_TURTLE.replace("anise.slis.tsukuba.ac.jp", "hub.example.jp/x")
    text = rdflib.Graph().parse(data=at_a_hub, format="turtle").serialize(format=syntax)
    assert faults("data", text, "ncr-book-1") == faults("data", text, "ncr-general-1") == [[]]
    assert faults("data", text, "ncr-book-2") == [[nodes.PLACE, "dimensions"]]


def test_the_paper_s_figure_10_meets_level_1(shared_data, faults):
    paper = (shared_data.parent / "background" / "ncr-application-profiles.txt").read_text()
    name = "n2:BibliographicDescriptionForMonographicPublication"
    figure = paper[paper.index(f"<{name}>") : paper.index(f"</{name}>")] + f"</{name}>"
    spaces = "".join(f' xmlns:n{n}="http://anise.slis.tsukuba.ac.jp/terms/ncr1987_{n}.owl#"' for n in (1, 2))
    assert faults("10.rdf", figure.replace(name, name + spaces, 1), "ncr-book-1") == [[]]


def test_remote_contexts_and_entities_are_refused_unfetched(faults, stand_in):
    remote = stand_in()
    files = {
        "a.jsonld": f'{{"@context": "{remote.url}/context", "@type": "Book"}}',
        "a.rdf": f'<!DOCTYPE r [<!ENTITY e SYSTEM "{remote.url}/e">]><rdf:RDF xmlns:rdf="urn:ncr1987_">&e;</rdf:RDF>',
    }
    for name, content in files.items():
        with pytest.raises(InputError, match=name):
            faults(name, content, "ncr-book-1")
    assert remote.requests == []


def test_rdf_with_no_description_is_not_called_valid(faults):
    with pytest.raises(InputError, match="holds no description"):
        faults("a.ttl", "<urn:a> <urn:b> <urn:c> .", "ncr-book-1")


def test_a_profile_in_dublin_core_applies_to_catalogue_records(faults, own_profile):
    profile = own_profile("dc.csv", DUBLIN_CORE_TAP)
    found = faults("t.csv", f"title,creator\n雪国,川端康成\n{'長' * 41},\n", profile)
    assert found == [[], ["http://purl.org/dc/terms/title", "http://purl.org/dc/terms/creator"]]


def test_the_command_names_record_element_and_rule_in_either_language(saved):
    good, bad = saved("good.csv", FIGURE_6_CSV), saved("bad.csv", "id,title,date,pages\n7,雪国,1937,355p\n")
    done = hikobae("validate", good, "--profile", "ncr-book-2", env={"LC_ALL": "C.UTF-8"})
    assert (done.stdout, done.stderr) == (
        "",
        "ncr-book-2: 1 checked, 1 valid, 0 with violations, 0 unreadable\n",
    )
    done = hikobae(
        "validate", "missing.csv", good, bad, "--profile", "ncr-book-1", "--language", "ja", check=False
    )
    assert (done.returncode, done.stdout) == (
        1,
        f"bad.csv, line 2 (7 “雪国”): 出版者，頒布者等 ({nodes.PUBLISHER}) [NCR 2.4.2]: 必須ですが、記録されていません\n",
    )
    assert "missing.csv" in done.stderr


def test_an_unknown_profile_is_answered_with_the_known_ones():
    with pytest.raises(InputError, match="ncr-book-3"):
        load("ncr-book-4")
