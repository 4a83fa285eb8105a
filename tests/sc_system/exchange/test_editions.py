import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from shared.base.errors import InputError


def edition(*rows, namespace=":"):
    """Each row is `notation label [parent]`."""
    lines = []
    for notation, label, *parents in map(str.split, rows):
        broader = "".join(f"; skos:broader {namespace}{parent}" for parent in parents)
        lines.append(
            f"{namespace}{notation} skos:inScheme {namespace} ; "
            f'skos:notation "{notation}" ; skos:prefLabel "{label}"@en {broader} .'
        )
    return "\n".join(lines)


FIRST = edition("1 trees", "11 oak 1", "12 elm 1", "13 ash 1", "2 shrubs")
SECOND = edition("1 trees", "11 oaks 1", "14 elm 1", "2 shrubs", "21 box 2")


def test_a_newer_edition_is_reported_and_keeps_urls(library):
    library.load(FIRST)
    lines = [
        "added\t14 elm",
        "added\t21 box",
        "changed\t11 oaks\tnomens",
        "withdrawn\t12 elm\t→ 14 elm",
        "withdrawn\t13 ash",
        "trees: 2 added, 1 changed, 2 withdrawn, 2 unchanged, 0 local edits kept",
    ]
    assert list(library.load(SECOND, dry_run=True).text()) == lines
    assert library.found(query="box") == []
    assert list(library.load(SECOND).text()) == lines
    elm = library.thema("12")
    assert (elm["withdrawn"], elm["replaced_by"]) == (True, library.urls("14"))
    assert library.thema("11")["nomen"]["label"] == "oaks"
    assert library.load(SECOND).change is None


def test_a_successor_that_the_source_names_comes_first(library):
    library.load(FIRST)
    library.load(SECOND + ":21 dct:replaces :12 . :11 owl:deprecated true ; dct:isReplacedBy :2 .")
    assert [library.thema(name)["replaced_by"] for name in ("12", "11")] == [
        library.urls("21"),
        library.urls("2"),
    ]


def test_a_withdrawn_thema_comes_back(library):
    for turtle in (FIRST, SECOND, FIRST):
        library.load(turtle)
    assert [(each["withdrawn"], each["replaced_by"]) for each in map(library.thema, ("12", "14"))] == [
        (False, []),
        (True, []),
    ]


def test_local_edits_outlive_an_edition(library):
    library.load(FIRST)
    library.edit("11", nomen={"label": "Quercus"}, broader=library.urls("2"))
    library.edit("2", nomens=[*library.thema("2")["nomens"], {"type": "alternative", "text": "bushes"}])
    library.add(nomen={"term": "19", "label": "ours"})
    library.api.delete("/themata/13")
    report = library.load(edition("1 trees", "11 oaks 12", "12 elm 1", "13 ash 1", "2 scrub"))
    oak = library.thema("11")
    assert (oak["nomen"]["label"], oak["broader"]) == ("Quercus", library.urls("2"))
    assert [each["text"] for each in library.thema("2")["nomens"]] == ["2", "scrub", "bushes"]
    assert not library.thema("19")["withdrawn"] and library.api.get("/themata/13").status_code == 410
    assert [(line.name, line.detail) for line in report.schemes[0].lines["kept"]] == [
        ("11 Quercus", "nomens, broader"),
        ("13 ash", "deleted"),
    ]


def test_an_edition_with_new_iris_is_paired_by_notation_and_both_iris_resolve(library):
    library.load(FIRST)
    library.load(edition("1 trees", "11 oaks 1", namespace="x:"), scheme="trees", partial=True)
    iris = ("https://example.org/trees/11", "https://example.org/terms#11")
    assert [library.found(source=iri) for iri in iris] == [["11"], ["11"]]
    assert not library.thema("12")["withdrawn"] and library.thema("12")["broader"] == library.urls("1")


def test_themata_are_not_imported_twice_under_another_code(library):
    library.load(FIRST)
    with pytest.raises(InputError, match="already here, in the scheme “trees”"):
        library.load(FIRST, scheme="other")


def test_an_undone_import_can_be_made_again_under_the_same_urls(library):
    library.load(FIRST)
    library.undo()
    assert library.api.get("/themata/11").status_code == 410
    library.load(FIRST)
    library.load(SECOND)
    library.undo()
    assert library.graph(library.exported()) == library.graph(library.prefixes + FIRST)
    library.load(SECOND)
    assert (library.thema("11")["nomen"]["label"], library.thema("14")["broader"]) == (
        "oaks",
        library.urls("1"),
    )


def test_the_quality_report_names_each_fault_and_pages_survive_them(library, client):
    faulty = edition("1 a 2", "2 b 1", "3 c 9", "4 same 3", "5 same 3", "6 same") + ':7 skos:notation "6" .'
    library.load(faulty)
    faults = [
        (f["kind"], sorted(f["themata"]), f["value"])
        for f in library.get("/schemes/trees/quality")["results"]
    ]
    assert faults == [
        ("cycle", library.urls("1", "2"), ""),
        ("dangling-parent", library.urls("3"), "https://example.org/trees/9"),
        ("duplicate-notation", library.urls("6", "6~2"), "6"),
        ("duplicate-label", library.urls("4", "5"), "same"),
        ("no-label", library.urls("6~2"), ""),
    ]
    assert library.thema("1")["ancestors"] == library.urls("2")
    assert {
        client.get(path).status_code for path in ("/themata/1", "/themata?query=a", "/schemes/trees/quality")
    } == {200}
    library.load(faulty + edition("9 found"))
    assert library.thema("3")["broader"] == library.urls("9")


NOTATIONS = st.sampled_from("1234")
EDITIONS = st.dictionaries(
    NOTATIONS, st.tuples(st.sampled_from("abc"), st.sets(NOTATIONS, max_size=2)), min_size=1
)


@settings(max_examples=15, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(EDITIONS)
def test_after_any_run_of_editions_the_themata_in_force_are_those_of_the_last(library, rows):
    turtle = edition(
        *(" ".join([notation, label, *sorted(above)]) for notation, (label, above) in rows.items())
    )
    library.load(turtle)
    in_force = [each for each in library.get("/themata")["results"] if not each["withdrawn"]]
    assert {each["nomen"]["term"]: each["nomen"]["label"] for each in in_force} == {
        key: rows[key][0] for key in rows
    }
    assert library.graph(library.exported()) >= library.graph(library.prefixes + turtle)
