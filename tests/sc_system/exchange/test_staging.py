"""A large import is staged and published in short transactions. Here every import counts as large."""

import pytest

from sc_system.exchange.models import StagedEdit
from sc_system.exchange.services import publishing, staging
from sc_system.exchange.services.importing import import_files
from sc_system.exchange.services.readers.intake import Options
from sc_system.themata.models import Entry, Nomen, Register, ReservedIds, Scheme, Thema
from shared.base import transactions
from shared.base.errors import Conflict
from shared.changes.models import Change
from shared.services.history.describing import visible_changes

FIRST = "notation,label,parent\n11,oaks,1\n12,elm,1\n1,trees,\n2,herbs,\n"
SECOND = "notation,label,parent\n11,true oaks,1\n13,ash,1\n14,mint,2\n1,trees,\n2,herbs,\n"


class Killed(BaseException):
    pass


@pytest.fixture(autouse=True)
def in_many_transactions(monkeypatch):
    monkeypatch.setattr(staging, "MAX_AT_ONCE", 0)
    monkeypatch.setattr(transactions, "SHORT_TRANSACTION_SECONDS", 0)
    for module, name in (
        (publishing, "SHOWN_AT_A_STEP"),
        (publishing, "WRITTEN_AT_A_STEP"),
        (staging, "BATCH"),
    ):
        monkeypatch.setattr(module, name, 1)


@pytest.fixture
def before_publishing(monkeypatch):
    def arrange(act):
        publish = publishing.publish

        def acting_first(job):
            monkeypatch.setattr(publishing, "publish", publish)
            act()
            return publish(job)

        monkeypatch.setattr(publishing, "publish", acting_first)

    return arrange


def kill():
    raise Killed


def stored():
    models = (Scheme, Thema, Nomen, Entry, Register, Change, StagedEdit, ReservedIds)
    return [sorted(map(repr, model.objects.values_list()[:])) for model in models]


def test_nothing_shows_until_it_is_published(library, before_publishing):
    seen = []

    def look():
        lists = [library.get(path)["count"] for path in ("/schemes", "/themata")]
        paths = ("/schemes/plants", "/themata/11")
        seen.extend(
            [*lists, *(library.api.get(path).status_code for path in paths), library.found(query="11")]
        )

    before_publishing(look)
    library.load_file("plants.csv", FIRST)
    assert seen == [0, 0, 404, 404, []]
    assert library.outline("plants") == "trees(oaks elm) herbs" and library.found(query="oak") == ["11"]


def test_an_edition_is_one_change_that_is_undone_and_made_again(library):
    library.load_file("plants.csv", FIRST)
    library.load_file("plants.csv", SECOND)
    assert library.outline("plants") == "trees(true oaks ash) herbs(mint)" and visible_changes().count() == 2
    assert library.load_file("plants.csv", SECOND).change is None
    library.undo()
    assert library.outline("plants") == "trees(oaks elm) herbs"
    library.load_file("plants.csv", SECOND)
    assert library.outline("plants") == "trees(true oaks ash) herbs(mint)"


@pytest.mark.parametrize("name", ["plants.csv", "others.csv"])
def test_a_dry_run_and_one_killed_before_it_counts_leave_no_trace(library, before_publishing, name):
    library.load_file("plants.csv", FIRST)
    before = stored()
    assert library.load_file(name, SECOND, dry_run=True).schemes[0].lines["added"]
    assert stored() == before
    before_publishing(kill)
    with pytest.raises(Killed):
        library.load_file(name, SECOND)
    assert library.outline("plants") == "trees(oaks elm) herbs" and library.get("/themata")["count"] == 4
    publishing.end_any_left()
    assert stored() == before


def test_one_killed_after_it_counts_is_finished(library, monkeypatch):
    library.load_file("plants.csv", FIRST)
    with monkeypatch.context() as patch, pytest.raises(Killed):
        patch.setattr(publishing, "_carried", lambda *_: kill())
        library.load_file("plants.csv", SECOND)
    library.undo(status=409)
    publishing.end_any_left()
    assert library.outline("plants") == "trees(true oaks ash) herbs(mint)" and library.found(
        query="mint"
    ) == ["14"]


def test_what_cataloguers_do_meanwhile_stays(library, before_publishing):
    library.load_file("plants.csv", FIRST)

    def work():
        library.edit("11", nomen={"label": "our oaks"})
        library.add(nomen={"term": "3", "label": "ferns"})
        assert library.api.delete("/themata/2").status_code == 204

    before_publishing(work)
    library.load_file("plants.csv", SECOND)
    assert library.outline("plants") == "trees(our oaks ash) ferns mint"
    assert library.thema("14")["broader"] == []


def test_a_cycle_is_refused_before_anything_counts(library):
    library.load(':a a skos:Concept ; skos:prefLabel "a" . :b skos:prefLabel "b" ; skos:broader :a .')
    before, (a, b) = stored(), library.urls("a", "b")
    with pytest.raises(Conflict, match="under itself"):
        library.load_file("moves.csv", f"url,label,parent\n{a},a,{b}\n", scheme="trees")
    assert stored() == before


def test_a_first_import_is_undone_unless_something_has_come_to_need_it(library):
    first = library.load_file("plants.csv", FIRST).change
    library.add(nomen={"term": "111", "label": "holm oak"}, broader=library.urls("11"))
    before = stored()
    response = library.api.post(f"/changes/{first.pk}/undo")
    assert (response.status_code, stored()) == (409, before) and "holm oak" in response.text
    library.undo()
    assert library.api.post(f"/changes/{first.pk}/undo").status_code == 200
    assert library.get("/schemes")["count"] == 0 and library.api.get("/themata/11").status_code == 410
    library.undo()
    assert library.outline("plants") == "trees(oaks elm) herbs"


def test_mappings_come_in_the_same_change_as_their_themata(library, tmp_path):
    scheme, mappings = tmp_path / "trees.ttl", tmp_path / "trees.sssom.tsv"
    scheme.write_text(library.prefixes + ':oak a skos:Concept ; skos:prefLabel "oak" .')
    mappings.write_text(
        "subject_id\tpredicate_id\tobject_id\nhttps://example.org/trees/oak\tskos:closeMatch\thttps://example.com/1\n"
    )
    assert import_files([scheme, mappings], "", Options()).mappings == 1
    assert [each["url"] for each in library.thema("oak")["mappings"]] == ["https://example.com/1"]
    library.undo()
    assert library.get("/themata")["count"] == 0
