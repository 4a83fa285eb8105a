"""`regroup` on what earlier rules left: false merges and wrong wholes."""

import pytest

from shared.biblio.grouping.wholes import Volumes
from shared.changes.editing import editing
from shared.changes.models import Change
from shared.changes.undo import undo
from shared.services.links.sc_client import Thema
from tests.we_system.imports.catalogues import book, command, holdings, work
from we_system.catalogue.models import Expression, Manifestation, ThemaLink, Work
from we_system.catalogue.queries.loading import load_works
from we_system.catalogue.services.entity_types import WORK
from we_system.catalogue.services.themata import unchecked_link
from we_system.imports.models import ImportedText
from we_system.matching.services import regrouping
from we_system.matching.services.wholes import add_parts

HEADER = "書誌番号,書名,責任表示,出版者,出版年"
MIXED = [
    "1,甲虫の世界,石田一著,若葉社,2002",
    "2,海辺の鳥たち,森川二郎著 ; 滝川二郎絵,青葉書房,2014",
    "3,海辺の鳥たち,森川二郎著 ; 滝川二郎絵,青葉書房,2019",
    "4,山の草花,工藤秋著,北窓社,2018",
]
ONE_WORK = [("甲虫の世界", "1", "2", "3", "4")]
THREE_WORKS = [("甲虫の世界", "1"), ("海辺の鳥たち", "2", "3"), ("山の草花", "4")]


@pytest.fixture
def shelve(export):
    return lambda *lines: export(*lines, header=HEADER)


@pytest.fixture
def false_merge(shelve):
    """Leaves the books in one Expression of the first one's Work, as an import under other rules would have."""
    shelve(*MIXED)
    (kept, *others), (text, *texts) = Work.objects.order_by("pk"), Expression.objects.order_by("pk")
    before = WORK.state(kept)
    with editing("", "import") as editor:
        editor.update_many(Expression, {each.pk: {"work_id": kept.pk} for each in texts})
        for each in texts:
            editor.redirect_references(each, text)
        for each in (*texts, *others):
            editor.delete(each)
    ImportedText.objects.update(expression=text)
    assert (holdings(), WORK.state(kept)) == (ONE_WORK, before)


def creators():
    views = load_works(list(Work.objects.active().order_by("pk").values_list("pk", flat=True)))
    return [[credit.name for credit in each.credits] for each in views]


def test_a_work_of_three_groups_is_one_question_and_is_taken_apart(false_merge, reviewer, shelve, catalogue):
    catalogue.edit(work("甲虫の世界").url, note="展示中")
    assert "wrong Work: 1\n" in command("regroup")
    assert reviewer.questions() == [["甲虫の世界", "海辺の鳥たち", "山の草花"]]
    reviewer.answer("apart")
    assert (holdings(), creators()) == (THREE_WORKS, [["石田一"], ["森川二郎"], ["工藤秋"]])
    assert [each.agent.name for each in book("2").credits.all()] == ["滝川二郎"]
    assert catalogue.titles(query="工藤秋") == ["山の草花"]
    split = Change.objects.latest("pk")
    shelve(*(f"{row}年" for row in MIXED), "--complete")
    command("regroup")
    assert (holdings(), reviewer.questions()) == (THREE_WORKS, [])
    undo(split, "cataloguer")
    assert (holdings(), len(reviewer.questions())) == (ONE_WORK, 1)


def test_subjects_go_with_the_books_that_state_them(false_merge, reviewer, catalogue):
    terms = {"1": "486", "2": "488", "4": "470"}
    themata = {}
    for number, term in (*terms.items(), ("", "400")):
        themata[term] = unchecked_link(Thema(f"https://sc.example/themata/{term}")).pk
        ThemaLink.objects.filter(pk=themata[term]).update(term=term)
        if number:
            stored = book(number).description | {"call_number": f"K{term}-ア"}
            Manifestation.objects.filter(pk=book(number).pk).update(description=stored)
    with editing("", "import") as editor:
        editor.update(work("甲虫の世界"), {"subjects": list(themata.values())})

    def subjects():
        return [
            [each.thema.term for each in its.subjects.all()] for its in Work.objects.active().order_by("pk")
        ]

    command("regroup")
    reviewer.answer("apart")
    assert subjects() == [["486", "400"], ["488"], ["470"]]
    reviewer.undo()
    assert subjects() == [["486", "488", "470", "400"]]


def test_a_later_edition_joins_the_work_that_was_taken_out(false_merge, reviewer, shelve):
    command("regroup")
    reviewer.answer("apart")
    shelve("5,山の草花,工藤秋著,南風書房,2024")
    assert holdings()[-1] == ("山の草花", "4", "5")


@pytest.mark.parametrize(
    ("together", "works"),
    [
        ((1, 3), [("甲虫の世界", "1", "4"), ("海辺の鳥たち", "2", "3")]),
        ((2, 3), [("甲虫の世界", "1"), ("山の草花", "2", "3", "4")]),
    ],
)
def test_the_groups_can_be_sorted_and_are_not_asked_about_again(false_merge, reviewer, together, works):
    command("regroup")
    reviewer.answer("sorted", together=[together])
    assert "wrong Work: 0\n" in command("regroup")
    assert (holdings(), reviewer.questions()) == (works, [])


def test_what_a_person_merged_is_not_doubted(shelve, catalogue):
    shelve(*MIXED)
    catalogue.call(
        "post", f"{work('山の草花').url}/merge", into=work("甲虫の世界").url, join_expressions=True
    )
    catalogue.merge(work("海辺の鳥たち").url, work("甲虫の世界").url)
    assert "wrong Work: 0\n" in command("regroup")


def parts(title):
    (whole,) = (each for each in Work.objects.active().filter(title=title) if each.relations.exists())
    return [each.target.title for each in whole.relations.all()]


@pytest.fixture
def made_whole(catalogue):
    """Makes Works, and has the machine make the first the whole of the others."""

    def make(whole, *titles, is_in_a_book=True, by=()):
        books = [f"https://hub.example/ncid/{n}" for n in range(len(titles) + 1)]
        catalogue.work(whole, *books[:is_in_a_book], creators=["工藤秋"])
        for title, url in zip(titles, books[1:], strict=True):
            catalogue.work(title, url, creators=["井上夏" if title in by else "工藤秋"])
        holder, *ids = Work.objects.order_by("pk").values_list("pk", flat=True)
        with editing("", "import") as editor:
            add_parts(editor, holder, ids)

    return make


def test_a_volume_of_another_set_is_taken_out(made_whole, reviewer):
    made_whole("森の話", "森の話 上", "森の話 中", "森の話 下", by=["森の話 中"], is_in_a_book=False)
    assert "wholes that may be wrong: 1\n" in command("regroup")
    assert reviewer.questions() == [["森の話", "森の話 中"]]
    reviewer.answer("apart")
    command("regroup")
    assert (parts("森の話"), reviewer.questions()) == (["森の話 上", "森の話 下"], [])
    reviewer.undo()
    assert (len(parts("森の話")), len(reviewer.questions())) == (3, 1)


def test_a_confirmed_whole_is_not_asked_about_again(made_whole, reviewer):
    made_whole("森の話", "森の話 上", "森の話 下", by=["森の話 上", "森の話 下"])
    command("regroup")
    reviewer.answer("apart", together=[(1, 2)])
    assert "wholes that may be wrong: 0\n" in command("regroup")
    assert parts("森の話") == ["森の話 上"] and ["森の話", "森の話 上"] not in reviewer.questions()


def test_a_whole_that_a_person_made_is_not_doubted(catalogue):
    volume = catalogue.work("森の話 上", creators=["井上夏"])
    catalogue.work("森の話", creators=["工藤秋"], relations=[{"type": "has_part", "work": volume}])
    assert "wholes that may be wrong: 0\n" in command("regroup")


def test_a_whole_with_the_title_of_a_volume_is_renamed(made_whole, reviewer):
    made_whole("森の話 上巻", "森の話 上巻", "森の話 下巻", is_in_a_book=False)
    whole = Work.objects.earliest("pk")
    command("regroup")
    assert ["森の話 上巻", "森の話 上巻", "森の話 下巻"] in reviewer.questions()
    reviewer.answer("volumes", about="now the whole")
    assert (work("森の話"), parts("森の話"), reviewer.questions()) == (
        whole,
        ["森の話 上巻", "森の話 下巻"],
        [],
    )
    reviewer.undo()
    assert ["森の話 上巻", "森の話 上巻", "森の話 下巻"] in reviewer.questions()


def test_a_first_volume_that_was_made_the_whole_becomes_a_volume(made_whole, reviewer, monkeypatch):
    made_whole("森の話", "森の話 2", "森の話 3")
    ids = list(Work.objects.order_by("pk").values_list("pk", flat=True))
    monkeypatch.setattr(regrouping, "sets_of_volumes", lambda works: [Volumes(ids, None)])
    command("regroup")
    assert reviewer.questions() == [["森の話", "森の話 2", "森の話 3"]]
    reviewer.answer("volumes")
    command("regroup")
    assert (parts("森の話"), reviewer.questions()) == (["森の話", "森の話 2", "森の話 3"], [])
    reviewer.undo()
    assert (parts("森の話"), Work.objects.active().count()) == (["森の話 2", "森の話 3"], 3)


def test_an_omnibus_is_proposed_with_its_volumes(catalogue, reviewer, monkeypatch):
    for number in ("1", "2", "1-2"):
        catalogue.work(f"森の話 {number}", f"https://hub.example/ncid/{number}")
    *ids, omnibus = Work.objects.order_by("pk").values_list("pk", flat=True)
    sets = [Volumes(ids, None), Volumes(ids, omnibus, is_omnibus=True)]
    monkeypatch.setattr(regrouping, "sets_of_volumes", lambda works: sets)
    command("regroup")
    reviewer.answer("part", about="omnibus")
    reviewer.answer("volumes")
    assert parts("森の話") == parts("森の話 1-2") == ["森の話 1", "森の話 2"]
    assert reviewer.questions() == []


def test_volumes_of_sets_that_are_divided_differently_are_taken_apart(shelve, reviewer):
    shelve(*(f"{n},長い河 {n},北野修著,若葉社,1970" for n in (1, 2)))
    # Until its third volume comes, nothing shows that the second set is longer.
    for number in (1, 2, 3):
        shelve(f"1{number},長い河 {number},北野修著,青葉書房,1980")
    assert ("長い河 2", "2", "12") in holdings()
    assert "wrong Work: 2\n" in command("regroup")
    assert reviewer.questions() == [["長い河 1", "長い河 1"], ["長い河 2", "長い河 2"]]
