import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from shared.services.search import fuzzy, hits, indexing, orders
from we_system.catalogue.models import Work
from we_system.catalogue.services.work_search import find_works

TITLES = [
    "萬國政體論",
    "公民の話",
    "ハリー・ポッターと賢者の石",
    "Les Misérables",
    "狐",
    "ごん狐",
    "Webプログラミング 2.0",
]


@pytest.fixture
def shelf(catalogue):
    for title in TITLES:
        catalogue.work(title)
    return catalogue


def test_what_each_query_finds(shelf):
    expected = {
        "万国政体論": ["萬國政體論"],
        "政体": ["萬國政體論"],
        "論": ["萬國政體論"],
        "公民": ["公民の話"],
        "はりーぽったー": ["ハリー・ポッターと賢者の石"],
        "ﾎﾟｯﾀｰ\u3000賢者": ["ハリー・ポッターと賢者の石"],
        "MISERABLES": ["Les Misérables"],
        "miser": ["Les Misérables"],
        "ＷＥＢプログラ": ["Webプログラミング 2.0"],
        "2.0": ["Webプログラミング 2.0"],
        "政論": [],
        "公民 狐": [],
        "*": [],
    }
    assert {query: shelf.titles(query=query) for query in expected} == expected


def test_the_whole_title_comes_first_then_titles_then_the_rest(catalogue):
    catalogue.work("手袋を買いに", note="狐の親子")
    catalogue.work("ごん狐")
    catalogue.work("狐")
    assert catalogue.titles(query="狐") == ["狐", "ごん狐", "手袋を買いに"]
    pages = [catalogue.titles(query="狐", per_page=2, page=page) for page in (1, 2)]
    assert pages == [["狐", "ごん狐"], ["手袋を買いに"]]


def test_the_order_holds_with_more_clauses_than_solr_takes_in_one_request(catalogue):
    for title in ("The old red fox", "Red fox tales", "Red fox"):
        catalogue.work(title, "https://hub.example/ncid/" + title.replace(" ", ""))
    assert catalogue.titles(query="red fox") == ["Red fox", "Red fox tales", "The old red fox"]
    languages = ["language:jpn", *(f"language:{number}" for number in range(900))]
    assert fuzzy.find(Work, "red fox", [languages])[:3] == [3, 2, 1]


def test_late_pages_of_all_works_come_from_the_database_in_the_order_of_the_index(shelf, monkeypatch):
    shelf.work("Held in two books", "https://hub.example/ncid/1", "https://hub.example/ncid/2")
    by_the_index = find_works({}, for_facets=True).ids[:8]
    monkeypatch.setattr(orders, "MOST_SORTED", 2)
    everything = find_works({}, for_facets=True).ids
    assert len(everything) == 8 and by_the_index[0] == 8
    monkeypatch.setattr(hits, "fetch", None)
    assert everything[2:8] == by_the_index[2:]


def test_a_phrase_does_not_run_from_one_field_into_the_next(catalogue):
    catalogue.work("東京", variant_title="都市")
    assert catalogue.titles(query="京都") == []


@pytest.mark.parametrize(
    "query", ["狐 OR 公民", "text:狐", "NOT 狐", "{!lucene}*:*", "狐 NEAR(公民)", "heading:*"]
)
def test_query_syntax_is_only_text(shelf, query):
    assert shelf.titles(query=query) == []


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.text(
        st.one_of(st.sampled_from('"*():^\\{}[]-+~/ 狐ーa'), st.characters(exclude_categories=["Cs", "Cc"]))
    )
)
def test_no_query_breaks_the_back_end(shelf, query):
    assert set(shelf.titles(query=query)) <= set(TITLES)


def test_a_long_query_is_refused(catalogue):
    assert "500 characters" in catalogue.refused("get", "/works", 400, query="あ" * 501)


def test_the_index_follows_edits_deletions_and_a_rebuild(catalogue):
    work = catalogue.work("風の又三郎", creators=["宮澤 賢治"])
    catalogue.edit(catalogue.get(work)["credits"][0]["agent"], variant_names=["Miyazawa, Kenji"])
    assert catalogue.titles(query="kenji") == catalogue.titles(query="宮沢賢治") == ["風の又三郎"]
    deletion = catalogue.delete(work)
    assert catalogue.get("/works", query="又三郎")["count"] == 0
    catalogue.undo(deletion)
    indexing.rebuild()
    assert catalogue.titles(query="又三郎") == ["風の又三郎"]
