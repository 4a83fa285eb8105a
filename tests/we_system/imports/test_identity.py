"""Namesakes, spellings and volumes, in one file and across two."""

import pytest

from tests.we_system.imports.catalogues import book, holdings, shelves, undo_last, work
from we_system.catalogue.models import Agent, Work
from we_system.catalogue.queries.loading import load_works
from we_system.federation.queries.related.relatives import relatives
from we_system.imports.models import ImportedText

HEADER = "資料番号,書名,著者名,シリーズ名"
VOLUMES = ["1,森の話 下,青木一郎,", "2,森の話 上,青木一郎,"]


@pytest.fixture(params=["in one file", "file by file"])
def rows(request, export):
    def run(*lines):
        for some in [lines] if request.param == "in one file" else zip(lines):
            export(*some, header=HEADER)

    return run


def agents():
    return sorted(agent.full_name for agent in Agent.objects.active())


def titles():
    return sorted(Work.objects.active().values_list("title", flat=True))


def parts(title):
    (whole,) = load_works([work(title).pk])
    return [Work.objects.get(pk=each.target_id).title for each in whole.relations if each.type == "has_part"]


def test_namesakes_are_two_agents_with_two_works(rows):
    rows("1,海の話,鈴木一郎 (1920-),", "2,海の話,鈴木一郎 (1965-),", "3,山の話,鈴木一郎 (1920-1990),")
    assert agents() == ["鈴木一郎 (1920-1990)", "鈴木一郎 (1965-)"]
    assert holdings() == [("海の話", "1"), ("海の話", "2"), ("山の話", "3")]


def test_a_bare_name_is_given_to_neither_namesake(rows):
    rows("1,海の話,鈴木一郎 (1920-),", "2,川の話,鈴木一郎 (1965-),", "3,山の話,鈴木一郎,")
    assert agents() == ["鈴木一郎", "鈴木一郎 (1920-)", "鈴木一郎 (1965-)"]


def test_an_agent_learns_its_dates_and_so_keeps_the_next_namesake_out(rows):
    rows("1,海の話,鈴木一郎,", "2,川の話,鈴木一郎 (1920-),", "3,山の話,鈴木一郎 (1965-),")
    assert agents() == ["鈴木一郎 (1920-)", "鈴木一郎 (1965-)"]


@pytest.mark.parametrize(
    "lines",
    [
        ["1,記念誌,青葉市立第1中学校,", "2,記念誌,青葉市立第2中学校,"],
        ["1,星の配達人,森圭,星の配達人 ; 1", "2,星の配達人,森圭,星の配達人 ; 2"],
    ],
)
def test_a_number_keeps_two_works_apart(rows, lines):
    rows(*lines)
    assert sorted(each[1:] for each in holdings() if each[1:]) == [("1",), ("2",)]


def test_a_work_of_two_spellings_credits_one_agent(rows):
    rows("1,山の踊子,森鴎外,", "2,山の踊り子,森 鷗外,")
    assert (holdings(), agents()) == ([("山の踊子", "1", "2")], ["森鴎外"])
    assert work("山の踊子").title_reading == ""  # a derived reading is never stored


def test_volumes_make_a_whole_in_order(rows):
    rows(*VOLUMES, "3,森の話 中,青木一郎,", "4,森の話 上,森花子,", "5,続森の話,青木一郎,")
    assert parts("森の話") == ["森の話 上", "森の話 中", "森の話 下"]
    assert [each.agent.name for each in work("森の話").credits.all()] == ["青木一郎"]


def test_the_volumes_of_a_comic_go_by_number_whatever_their_subtitles(rows):
    rows("1,星の旅! 10 帰郷,森圭,", "2,星の旅! 2 出発,森圭,", "3,星の旅! 1,森圭,")
    assert parts("星の旅!") == ["星の旅! 1", "星の旅! 2 出発", "星の旅! 10 帰郷"]


@pytest.mark.parametrize("order", [1, -1])
def test_the_one_volume_edition_holds_the_whole(rows, order):
    rows(*["3,森の話,青木一郎,", *VOLUMES][::order])
    assert (parts("森の話"), len(titles())) == (["森の話 上", "森の話 下"], 3)
    assert ("森の話", "3") in holdings()
    related = relatives(book("2").pk, [book("2").remote_url]).books
    assert {(each.title, each.kind) for each in related} == {
        ("森の話", "part-or-whole"),
        ("森の話 下", "part-or-whole"),
    }


def test_undoing_the_import_takes_its_wholes_too(export):
    export(*VOLUMES, header=HEADER)
    export("3,森の話 中,青木一郎,", header=HEADER)
    undo_last()
    assert parts("森の話") == ["森の話 上", "森の話 下"]
    undo_last()
    assert (titles(), agents()) == ([], [])


def test_a_whole_stands_until_its_last_book_is_withdrawn(export):
    other = "9,海の話,森花子,"
    export(*VOLUMES, "3,森の話,青木一郎,", other, header=HEADER)
    export(VOLUMES[0], other, "--complete", "--force", header=HEADER)
    assert parts("森の話") == ["森の話 下"]
    export(other, "--complete", "--force", header=HEADER)
    assert titles() == ["海の話"]
    undo_last()
    undo_last()
    assert parts("森の話") == ["森の話 上", "森の話 下"]


def test_a_volume_that_a_cataloguer_took_out_stays_out(export, catalogue):
    export(*VOLUMES, "3,森の話 中,青木一郎,", header=HEADER)
    catalogue.edit(work("森の話 中").url, relations=[])
    export("4,森の話 下巻 2,青木一郎,", header=HEADER)
    assert "森の話 中" not in parts("森の話")


def test_texts_of_the_first_release_are_known_though_their_digests_differ(load):
    texts = [",舞姫,森 鷗外,jpn,B1,作品集", ",雁 改版,森 鷗外,jpn,B1,作品集"]
    load(*texts)
    before = shelves()
    for text in ImportedText.objects.all():
        ImportedText.objects.filter(pk=text.pk).update(record={}, key=text.pk, identity=text.pk)
        type(text.listing).objects.update(digest=0)
    assert "Changed Manifestations: 0" in load(*texts, options=["--complete"])
    assert shelves() == before


def test_an_omnibus_goes_with_its_book_and_leaves_its_volumes(export):
    volumes = ["1,森の話 1,青木一郎,", "2,森の話 2,青木一郎,"]
    export(*volumes, "3,森の話 1-2,青木一郎,", header=HEADER)
    assert [each.target.title for each in work("森の話 1-2").relations.all()] == ["森の話 1", "森の話 2"]
    export(*volumes, "--complete", "--force", header=HEADER)
    assert sorted(each.title for each in Work.objects.active()) == ["森の話", "森の話 1", "森の話 2"]


def test_a_whole_whose_title_ends_in_a_number_has_its_volumes(export, catalogue):
    export('1,"森の漢字500, Vol. 1",青木一郎,', '2,"森の漢字500, Vol. 2",青木一郎,', header=HEADER)
    (found,) = catalogue.get("/works", query="森の漢字")["results"]
    assert (found["title"], [len(each["volumes"]) for each in found["sets"]]) == ("森の漢字500", [2])
