"""Modern stock gives the same Works whether it comes in one file or month by month."""

import pytest

from shared.base.errors import InputError
from tests.we_system.imports.catalogues import command, holdings, work
from tests.we_system.imports.test_identity import parts
from we_system.catalogue.models import Work
from we_system.matching.queries.doubts import pairs
from we_system.matching.services.own_rules import load_own_rules

HEADER = "資料番号,書名,著者名,出版者,出版年,ISBN"


@pytest.fixture(params=["in one file", "month by month"])
def months(request, export):
    def run(*files):
        for lines in [[line for each in files for line in each]] if request.param == "in one file" else files:
            export(*lines, header=HEADER)

    return run


@pytest.fixture
def own_rules(settings):
    path = settings.INSTANCE_FOLDER / "grouping.toml"
    yield path
    path.unlink(missing_ok=True)
    load_own_rules()


def books():
    return sorted(sorted(each[1:]) for each in holdings() if each[1:])


def test_editions_join_and_the_work_has_none_in_its_title(months):
    months(
        ['1,"水理学/Hydraulics, 第2版",北野修,こだま社,2010,'], ["2,水理学 改訂第3版,北野修,こだま社,2015,"]
    )
    assert holdings() == [("水理学", "1", "2")]
    assert [each["text"] for each in work("水理学").variant_titles] == ["Hydraulics"]


def test_volumes_that_share_a_parallel_title_stay_apart(months):
    months(
        ['1,"名建築100/Hundred buildings, 第1冊",北野修,こだま社,2021,'],
        ['2,"名建築100/Hundred buildings, 写真編",北野修,こだま社,2021,'],
    )
    assert (books(), pairs().count()) == ([["1"], ["2"]], 0)
    assert "may be one: 0" in command("regroup")


def test_a_sibling_does_not_join_through_an_older_edition(months):
    months(
        ["1,心を育てる,北野修,こだま社,2015,", "2,心を育てる,北野修,こだま社,2021,9784591991015"],
        ["3,心を育てる,北野修,こだま社,2021,9784591991022"],
    )
    assert (books(), pairs().count()) == ([["1", "2"], ["3"]], 1)


def test_each_publisher_s_picture_encyclopedia_takes_its_own_new_edition(months):
    months(
        ["1,恐竜,北野修／監修,こだま社,2002,", "2,恐竜,南田明／監修,みなと書房,2005,"],
        ["3,恐竜 新版,南田明／監修,みなと書房,2015,", "4,恐竜,東山望／監修,朝凪出版,2016,"],
    )
    assert (books(), pairs().count()) == ([["1"], ["2", "3"], ["4"]], 0)


def test_sets_that_are_divided_differently_share_only_their_whole(months):
    months(
        [f"{n},長い河 {n},北野修,こだま社,1970," for n in (1, 2)],
        [f"1{n},長い河 {n},北野修,みなと書房,1980," for n in (1, 2, 3)],
    )
    assert books() == [["1"], ["11"], ["12"], ["13"], ["2"]]
    assert len(parts("長い河")) == 5


@pytest.mark.parametrize("order", [1, -1])
def test_an_unnumbered_first_volume_is_a_part_whenever_it_comes(months, order):
    files = [["1,長い河,北野修,こだま社,2001,"], [f"{n},長い河 {n},北野修,こだま社,200{n}," for n in (2, 3)]]
    months(*files[::order])
    (whole,) = Work.objects.active().filter(relations__type="has_part").distinct()
    assert not whole.expressions.exists()
    assert [each.target.title for each in whole.relations.all()] == ["長い河", "長い河 2", "長い河 3"]
    assert not pairs().exists()


def test_an_import_follows_the_library_s_own_rules(export, own_rules):
    own_rules.write_text('[words]\nformats = ["読み聞かせ用"]', encoding="utf-8")
    export("1,もぐらのバス,北野修,,,", "2,もぐらのバス 読み聞かせ用,北野修,,,")
    assert holdings() == [("もぐらのバス", "1", "2")]


def test_rules_at_fault_stop_an_import_and_regroup_before_they_write(export, own_rules):
    own_rules.write_text("[weights]\nsame_tile = 1")
    for run in (lambda: export("1,もぐらのバス,北野修,,,"), lambda: command("regroup")):
        with pytest.raises(InputError, match="did you mean 'same_title'"):
            run()
    assert holdings() == []
