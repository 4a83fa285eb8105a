"""Next month's export: corrections, withdrawals, and undoing them."""

import pytest

from shared.base.errors import Conflict, InputError
from shared.changes.editing import editing
from shared.changes.undo import undo
from shared.services.links.linking import link
from tests.shared.biblio.samples import binary_marc
from tests.we_system.imports.catalogues import book, command, holdings, undo_last, work
from we_system.catalogue.api import representations
from we_system.catalogue.models import Agent, Expression, Manifestation, Work
from we_system.catalogue.services import merging
from we_system.federation.models import Finding
from we_system.federation.services.findings import checks, remedies
from we_system.federation.services.findings.explanations import explain
from we_system.imports.models import Import
from we_system.matching.queries.doubts import pairs

HEART, RIVER = "こころ,夏目漱石,新潮社,1952,", "深い河,遠藤周作,講談社,1993,"
FIVE = [
    f"{number},{title},森一,," for number, title in enumerate(["海", "山川", "空と雲", "星", "花鳥風月"], 1)
]


def edit(entity, **values):
    with editing("cataloguer", "edit") as editor:
        editor.update(entity, values)


def shown(title):
    return representations.works([work(title).pk])[0]


def findings():
    checks.catch_up()
    return list(Finding.objects.filter(kind=Finding.FILE_CHANGED))


def test_a_correction_reaches_the_book_its_work_and_its_agent_at_their_urls(export):
    export("1,こころころ,夏目瀬石,新潮,1952,")
    urls = work("こころころ").url, book("1").remote_url, Expression.objects.get().url
    assert "Changed Manifestations: 1" in export(f"1,{HEART}")
    assert (work("こころ").url, book("1").remote_url, Expression.objects.get().url) == urls
    assert (book("1").record.publisher, shown("こころ")["creators"]) == ("新潮社", ["夏目漱石"])
    assert [agent.name for agent in Agent.objects.active()] == ["夏目漱石"]
    assert Expression.objects.get().title == ""
    undo_last()
    assert (book("1").record.publisher, shown("こころころ")["creators"]) == ("新潮", ["夏目瀬石"])
    assert [agent.name for agent in Agent.objects.active()] == ["夏目瀬石"]


def test_readings_and_translators_are_corrected(export):
    header = "資料番号,書名,書名ヨミ,著者名,著者名ヨミ,訳者"
    export("1,変身,ヘンジン,カフカ,,高橋義考", header=header)
    export("1,変身,ヘンシン,カフカ,Kafka,高橋義孝", header=header)
    assert (work("変身").title_reading, Agent.objects.get(name="カフカ").reading) == ("ヘンシン", "Kafka")
    assert [row.agent.name for row in Expression.objects.get().credits.all()] == ["高橋義孝"]


def test_a_corrected_book_joins_its_work_and_the_mistaken_work_redirects(export, client):
    export(f"1,{HEART}", "2,門,夏目漱石,岩波書店,1989,")
    mistaken = work("門")
    export("2,こころ,夏目漱石,岩波書店,1989,")
    assert holdings() == [("こころ", "1", "2")]
    assert client.get(mistaken.url)["Location"] == work("こころ").url
    export("3,門,夏目漱石,角川書店,1951,")
    assert holdings() == [("こころ", "1", "2"), ("門", "3")]
    undo_last(), undo_last()
    assert (holdings(), work("門")) == ([("こころ", "1"), ("門", "2")], mistaken)


def test_a_corrected_book_leaves_a_work_that_it_is_not_of(export):
    export(f"1,{HEART}", "2,こころ,夏目漱石,岩波書店,1989,")
    export("2,門,夏目漱石,岩波書店,1989,")
    assert holdings() == [("こころ", "1"), ("門", "2")]


def test_copies_that_a_correction_makes_alike_become_one_book_and_part_again(export, client):
    export(f"1,{HEART}", "2,こころ,夏目漱石,新湖社,1952,")
    second = book("2")
    export(f"1,{HEART}", f"2,{HEART}", "--complete")
    assert holdings() == [("こころ", "1 2")]
    assert (
        client.get(second.url)["Location"] == book("1").url
        and client.get(second.remote_url).status_code == 200
    )
    undo_last()
    assert (holdings(), book("2"), book("1").other_urls) == ([("こころ", "1", "2")], second, [])


def test_a_cataloguers_value_stays_and_the_difference_is_a_finding(export):
    export("1,こころころ,夏目瀬石,新潮社,1952,")
    edit(work("こころころ"), title="心", note="名作")
    export(f"1,{HEART}")
    assert (shown("心")["creators"], book("1").title) == (["夏目漱石"], "こころ")
    (finding,) = findings()
    assert [(each.ours, each.before, each.theirs) for each in explain(finding).differences] == [
        ("心", "こころころ", "こころ")
    ]
    remedies.remedy(finding, "cataloguer")
    assert (work("こころ").note, findings()) == ("名作", [])
    export("1,こゝろ,夏目漱石,新潮社,1952,")
    assert (holdings(), findings()) == ([("こゝろ", "1")], [])


def test_a_finding_goes_with_its_import(export, client):
    export("1,こころころ,夏目漱石,新潮社,1952,")
    edit(work("こころころ"), title="心")
    export(f"1,{HEART}")
    assert (
        len(findings()) == 1 and "こころころ" in client.get("/findings", headers={"Accept": "text/html"}).text
    )
    undo_last()
    assert findings() == []


def test_a_cataloguers_merge_outlives_a_correction(export):
    export(f"1,{HEART}", "2,先生の遺書,夏目漱石,岩波書店,1989,")
    with editing("cataloguer", merging.ACTION) as editor:
        merging.merge(editor, work("先生の遺書"), work("こころ"))
    export("2,先生と遺書,夏目漱石,岩波書店,1989,")
    assert holdings() == [("こころ", "1", "2")]
    assert [list(each.facts["fields"]) for each in findings()] == [["title"]]


def test_an_annotated_work_is_corrected_and_proposed_rather_than_merged(export):
    export(f"1,{HEART}", "2,門,夏目漱石,岩波書店,1989,")
    edit(work("門"), note="寄贈")
    export("2,こころ,夏目漱石,岩波書店,1989,")
    assert holdings() == [("こころ", "1"), ("こころ", "2")]
    assert pairs().get().right.note == "寄贈"


@pytest.mark.parametrize("number", [2, 3], ids=["by a correction", "by a new book"])
def test_two_works_that_a_later_month_shows_to_be_one_are_proposed(export, number):
    header = "id,title,uniform_title,creator,date"
    export("1,Le petit prince,,Ann Fox,1943", "2,The little prince,,Ann Fox,1945", header=header)
    assert not pairs().exists()
    export(f"{number},The little prince,Le petit prince,Ann Fox,1950", header=header)
    assert (Work.objects.active().count(), pairs().count()) == (2, 1)


def test_a_corrected_class_number_changes_the_subject(export, stand_in):
    sc = stand_in()
    link("sc", sc.url)
    terms = ("913.6", "914.6", "910")
    sc.reply(
        "/themata.json",
        {
            "results": [
                {"url": f"{sc.url}/themata/{term}", "nomen": {"term": term, "scheme": "NDC9"}}
                for term in terms
            ]
        },
    )

    def subjects_after(number):
        export(f"1,こころ,{number}", header="資料番号,書名,NDC")
        return [row.thema.term for row in work("こころ").subjects.all()]

    assert [subjects_after(number) for number in terms[:2]] == [["913.6"], ["914.6"]]
    edit(work("こころ"), subjects=[])
    assert subjects_after("910") == []
    remedies.remedy(*findings(), "cataloguer")
    assert subjects_after("910") == ["910"]


def test_a_complete_file_withdraws_and_a_book_that_returns_has_its_urls(export):
    export(*FIVE)
    before = holdings(), book("5").url, work("花鳥風月").url
    assert "nothing new" in export(*FIVE[:4])
    assert "Withdrawn Manifestations: 1" in export(*FIVE[:4], "--complete")
    assert holdings() == before[0][:4]
    export(*FIVE, "--complete")
    assert (holdings(), book("5").url, work("花鳥風月").url) == before


def test_withdrawing_more_than_a_fifth_needs_force(export):
    export(*FIVE)
    with pytest.raises(InputError, match=r"withdraw 2 of the source's 5 books.*--force"):
        export(*FIVE[:3], f"6,{RIVER}", "--complete")
    assert len(holdings()) == 5
    export(*FIVE[:3], "--complete", "--force")
    assert len(holdings()) == 3
    undo_last()
    assert len(holdings()) == 5 and "nothing new" in export(*FIVE, "--complete")


def test_a_row_that_cannot_be_read_withdraws_nothing(export):
    export(*FIVE)
    export(*FIVE[:4], "5,,森一,,", "--complete")
    assert len(holdings()) == 5


def test_a_withdrawn_books_edited_work_stays(export):
    export(*FIVE)
    edit(work("星"), note="良書")
    export(*FIVE[:3], FIVE[4], "--complete")
    assert holdings()[3] == ("星",)
    export(*FIVE, "--complete")
    assert holdings()[3] == ("星", "4")


def test_a_dry_run_lists_what_would_happen(export):
    export(*FIVE)
    before = holdings()
    printed = export("1,海,森一,港社,", *FIVE[1:4], f"6,{RIVER}", "--complete", "--dry-run")
    assert [line for line in printed.splitlines() if "\t" in line] == [
        "Added:\t6\t深い河\t遠藤周作 · 講談社 · 1993",
        "Changed:\t1\t海\tPublisher: — → 港社",
        "Withdrawn:\t5\t花鳥風月\t森一",
    ]
    assert (holdings(), Import.objects.count()) == (before, 1)


def test_a_marc_record_marked_as_deleted_withdraws_its_book(db, tmp_path):
    def marc(number, status="n"):
        record = binary_marc(f"001 {number}", f"245 10$aBook {number}", f"852   $p{number}-1")
        return record[:5] + status.encode() + record[6:]

    (tmp_path / "all.mrc").write_bytes(b"".join(map(marc, range(1, 6))))
    (tmp_path / "updates.mrc").write_bytes(marc(2, "d") + marc(6) + marc(6, "d") + marc(9, "d"))
    command("import", tmp_path / "all.mrc")
    command("import", tmp_path / "updates.mrc")
    assert [each.title for each in Manifestation.objects.active()] == [f"Book {n}" for n in (1, 3, 4, 5)]


def test_a_text_that_left_an_anthology_goes_only_with_a_complete_file(export):
    header = "id,title,creator,manifestation_id,manifestation_title"
    export("1,ごん狐,南吉,B,童話集", "2,手袋,南吉,B,童話集", "3,飴だま,南吉,B,童話集", header=header)
    export("2,手袋を買いに,南吉,B,童話集", header=header)
    assert [title for title, _numbers in holdings()] == ["ごん狐", "手袋を買いに", "飴だま"]
    export("2,手袋を買いに,南吉,B,童話集", "3,飴だま,南吉,B,童話集", "--complete", header=header)
    assert (
        [each.title for each in book("B").record.contents]
        == [title for title, _ in holdings()]
        == ["手袋を買いに", "飴だま"]
    )


def test_an_import_is_not_undone_from_under_a_later_one(export):
    export("1,こころころ,夏目漱石,新潮社,1952,")
    export(f"1,{HEART}")
    first, second = Import.objects.order_by("pk")
    with pytest.raises(Conflict, match=f"Import {second.pk} .* has since changed"):
        command("undo_import", first.pk)
    undo(second.changes.get(), "cataloguer")
    assert (holdings(), book("1").title) == ([("こころころ", "1")], "こころころ")
    command("undo_import", first.pk)
    assert holdings() == []
