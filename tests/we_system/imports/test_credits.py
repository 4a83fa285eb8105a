"""Every credit of a record reaches an Agent, and two spellings on one Work are one Agent."""

import re
from urllib.parse import urlencode

import pytest
from django.db import transaction
from lxml import html

from shared.changes.models import Change
from tests.we_system.exports.test_exports import dumped
from tests.we_system.imports.catalogues import book, undo_last, work
from we_system.catalogue.models import Agent, Expression, Listing, ManifestationCredit
from we_system.exports import bibframe, lrm
from we_system.imports.services.dump_import import import_dump
from we_system.imports.services.writing import batch_size, crediting

HEADER = "書誌番号,書名,責任表示,出版者,出版年"
FIRST = "1,ホオズキの谷,青木春作 ; 滝川二郎絵,若葉社,1971"
SECOND = "2,ホオズキの谷,青木春作 ; 森野あき絵 ; 石田一解説,青葉書房,2005"


@pytest.fixture
def shelve(export):
    return lambda *lines: export(*lines, header=HEADER)


def credits(number):
    return [(each.agent.name, each.role) for each in book(number).credits.all()]


def agents():
    return {each.name: each.variant_names for each in Agent.objects.active()}


def test_two_books_of_one_expression_each_have_their_own_illustrator(shelve, catalogue, client):
    shelve(FIRST, SECOND)
    assert Expression.objects.active().count() == 1
    assert credits("1") == [("滝川二郎", "illustrator")]
    assert credits("2") == [("森野あき", "illustrator"), ("石田一", "commentator")]
    valley, painter = work("ホオズキの谷"), Agent.objects.get(name="森野あき")
    assert catalogue.titles(query="森野あき") == catalogue.titles(query="滝川二郎") == ["ホオズキの谷"]
    assert catalogue.get(valley.url)["book_credits"][1] == {
        "agent": painter.url,
        "name": "森野あき",
        "role": "illustrator",
        "manifestation_urls": [book("2").remote_url],
    }
    link = f'href="{painter.get_absolute_url()}"'
    pages = [
        client.get(each.get_absolute_url(), HTTP_ACCEPT="text/html").text
        for each in (valley, book("2"), book("1"), painter)
    ]
    own = [page.partition('id="books"')[0] for page in pages[1:3]]  # other editions are listed below that
    assert [link in page for page in (pages[0], *own)] == [True, True, False]
    assert f'href="{valley.get_absolute_url()}"' in pages[3] and "Role: illustrator" in pages[3]
    assert f"agents/{painter.pk}>" in client.get(f"{book('2').get_absolute_url()}.ttl").text
    assert f"relators:ill <{painter.url}>" in b"".join(lrm.export()).decode()
    assert f"bf:agent <{painter.url}>" in b"".join(bibframe.export()).decode()


def test_two_illustrators_who_may_be_one_are_shown_with_their_works(shelve, signed_in):
    shelve(FIRST, "2,月夜の汽車,井上夏作 ; 瀧川二郎絵,若葉社,2020")
    page = signed_in.get("/review/agents").text
    assert "ホオズキの谷" in page and "月夜の汽車" in page


def test_a_dump_carries_the_credits_of_books(shelve, tmp_path):
    with transaction.atomic():
        shelve(SECOND)
        (tmp_path / "dump.ttl").write_bytes(dumped())
        transaction.set_rollback(True)
    import_dump(tmp_path / "dump.ttl")
    loaded = [(each.agent.name, each.role) for each in ManifestationCredit.objects.all()]
    assert loaded == [("森野あき", "illustrator"), ("石田一", "commentator")]


def test_a_book_s_credits_are_edited_on_its_page(shelve, signed_in):
    shelve(FIRST)
    path = f"{book('1').get_absolute_url()}/edit"
    form = html.fromstring(signed_in.get(path).text).xpath("//main//form")[0]
    typed = [(name, "工藤秋" if value == "滝川二郎" else value) for name, value in form.form_values()]
    signed_in.post(path, urlencode(typed), content_type="application/x-www-form-urlencoded")
    assert credits("1") == [("工藤秋", "illustrator")]


def test_search_follows_the_name_of_an_illustrator(shelve, catalogue):
    shelve(FIRST)
    catalogue.edit(Agent.objects.get(name="滝川二郎").url, variant_names=["山猫画伯"])
    assert catalogue.titles(query="山猫画伯") == ["ホオズキの谷"]


def test_a_second_author_of_a_later_book_is_kept_and_a_respelt_one_is_not_doubled(export):
    rows = ("1,The long winter road,Alice Fox", '2,The long winter road,"Fox, Alice; Reed, Jo"')
    export(rows[0], header="id,title,creator")
    export(rows[1], header="id,title,creator")
    assert (credits("1"), credits("2"), len(agents())) == ([], [("Reed, Jo", "author")], 2)


def test_a_correction_and_its_undo_change_the_credit(shelve):
    shelve(FIRST)
    shelve(FIRST.replace("滝川二郎", "森野あき"))
    assert (credits("1"), list(agents())) == ([("森野あき", "illustrator")], ["青木春", "森野あき"])
    undo_last()
    assert (credits("1"), list(agents())) == ([("滝川二郎", "illustrator")], ["青木春", "滝川二郎"])
    undo_last()
    assert agents() == {}


@pytest.mark.parametrize("edited", [[], [{"name": "工藤秋", "role": "illustrator"}]])
def test_a_cataloguer_s_credits_outlive_a_correction(shelve, catalogue, edited):
    shelve(FIRST)
    catalogue.edit(book("1").url, credits=edited)
    shelve(FIRST.replace("絵", "絵 ; 石田一解説").replace("1971", "1972"))
    assert credits("1") == [*((each["name"], each["role"]) for each in edited), ("石田一", "commentator")]


def test_a_withdrawn_book_takes_its_illustrator_with_it_and_brings_them_back(shelve):
    shelve(FIRST, SECOND)
    shelve(SECOND, "--complete", "--force")
    assert "滝川二郎" not in agents()
    undo_last()
    assert credits("1") == [("滝川二郎", "illustrator")]
    shelve(SECOND, "--complete", "--force")
    shelve(FIRST)
    assert credits("1") == [("滝川二郎", "illustrator")] and "滝川二郎" in agents()


def test_a_book_that_an_undo_spares_keeps_its_credits(shelve, catalogue):
    shelve(FIRST)
    catalogue.edit(work("ホオズキの谷").url, note="展示中")
    undo_last()
    assert credits("1") == [("滝川二郎", "illustrator")]


def test_an_illustrator_can_be_split_and_merged(shelve, catalogue):
    shelve(FIRST, "2,月夜の汽車,井上夏作 ; 滝川二郎絵,若葉社,2020")
    painter = Agent.objects.get(name="滝川二郎")
    other = catalogue.call("post", f"{painter.url}/split", manifestations=[book("2").url], dates="1980-")[
        "url"
    ]
    assert book("2").credits.get().agent.url == other
    merged = catalogue.merge(other, painter.url)
    assert book("2").credits.get().agent == painter
    catalogue.undo(merged)
    assert book("2").credits.get().agent.url == other


def test_books_from_before_gain_their_credits_at_any_import(shelve, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(crediting, "credit_books", lambda *arguments: None)
        shelve(FIRST)
    Listing.objects.update(lacks_credits=True)
    assert not ManifestationCredit.objects.exists()
    shelve("9,月夜の汽車,井上夏著,若葉社,2020")
    assert credits("1") == [("滝川二郎", "illustrator")]
    changes = Change.objects.count()
    shelve(FIRST)
    assert Change.objects.count() == changes
    undo_last()
    undo_last()
    assert agents() == {}


NEW, OLD = "1,星の林,沢田竜一著,若葉社,1951", "2,星の林,澤田龍一著,北窓社,1941"
OLD_ALONE = "3,風の峠,澤田龍一著,北窓社,1939"


@pytest.mark.parametrize("batch", [1, 500])
@pytest.mark.parametrize(
    "imports",
    [
        [[NEW, OLD, OLD_ALONE]],
        [[NEW], [OLD], [OLD_ALONE]],
        [[NEW], [OLD_ALONE], [OLD]],
        [[NEW], [OLD_ALONE, OLD]],
    ],
)
def test_two_spellings_that_share_a_work_are_one_agent(shelve, catalogue, monkeypatch, imports, batch):
    monkeypatch.setattr(batch_size, "MOST", batch)
    before = []
    for rows in imports:
        before.append(agents())
        shelve(*rows)
    assert agents() == {"沢田竜一": ["澤田龍一"]}
    assert catalogue.get(work("風の峠").url)["creators"] == ["沢田竜一"]
    assert sorted(catalogue.titles(query="澤田龍一")) == ["星の林", "風の峠"]
    while before:
        undo_last()
        assert agents() == before.pop()


def test_illustrators_and_translators_are_joined_too(shelve):
    shelve(
        "1,星の林,ジョン・リード著 ; 沢田竜一訳 ; 滝川二郎絵,若葉社,1951",
        "2,星の林,ジョン・リード著 ; 澤田龍一訳 ; 瀧川二郎絵,北窓社,1941",
    )
    assert agents() == {"ジョン・リード": [], "沢田竜一": ["澤田龍一"], "滝川二郎": ["瀧川二郎"]}


def test_spellings_with_no_work_in_common_stay_two(shelve):
    shelve(NEW, OLD_ALONE)
    assert agents() == {"沢田竜一": [], "澤田龍一": []}


def test_dates_keep_two_spellings_apart(shelve, catalogue):
    shelve(NEW, OLD_ALONE)
    catalogue.edit(Agent.objects.get(name="沢田竜一").url, dates="1900-1960")
    catalogue.edit(Agent.objects.get(name="澤田龍一").url, dates="1850-1890")
    shelve(OLD)
    assert agents() == {"沢田竜一": [], "澤田龍一": []}


def test_a_cataloguer_s_answer_keeps_two_spellings_apart(shelve, signed_in):
    shelve(NEW, OLD_ALONE)
    (pair,) = re.findall(r'name="pair" value="(\d+)"', signed_in.get("/review/agents").text)
    signed_in.post("/review/agents", {"pair": pair, f"answer-{pair}": "apart"})
    shelve(OLD)
    assert agents() == {"沢田竜一": [], "澤田龍一": []}


def test_a_variant_that_a_cataloguer_removed_is_not_added_again(shelve, catalogue):
    shelve(NEW, OLD)
    catalogue.edit(Agent.objects.get().url, variant_names=[])
    shelve("4,星の林,澤田龍一著,南風書房,1999")
    assert agents() == {"沢田竜一": []}
