import pytest

from shared.changes.models import Change
from tests.support.catalogue import book, serve_thema


def test_a_work_keeps_what_it_was_given(catalogue):
    given = {
        "variant_title": "赤毛のアン",
        "creators": ["Montgomery, L. M."],
        "form": "小説",
        "date": "1908",
        "intended_audience": "全般",
    }
    work = catalogue.get(catalogue.work("Ａnne  of Green Gables", **given))
    assert work | given | {"title": "Ａnne  of Green Gables"} == work


def test_what_was_fetched_can_be_sent_back_and_changes_nothing(catalogue):
    other = catalogue.work("Other")
    titles = [{"text": "一", "language": "jpn", "reading": "イチ"}, {"text": "Uno"}]
    url = catalogue.work(
        "One",
        book("A"),
        variant_titles=titles,
        creators=["X"],
        relations=[{"type": "part_of", "work": other}],
    )
    work = catalogue.get(url)
    changes = Change.objects.count()
    for each in (
        url,
        work["expressions"][0],
        work["credits"][0]["agent"],
        catalogue.get("/manifestations")["results"][0]["url"],
    ):
        assert catalogue.call("patch", each, **catalogue.get(each)) == catalogue.get(each)
    assert Change.objects.count() == changes
    edited = catalogue.call("patch", url, **work | {"variant_title": "壱", "creators": ["Y"]})
    assert ([title["text"] for title in edited["variant_titles"]], edited["creators"]) == (
        ["壱", "Uno"],
        ["Y"],
    )


def test_expressions_and_manifestations_are_many_to_many(catalogue):
    work = catalogue.work("Anne of Green Gables")
    english = catalogue.expression(
        work, language="English", content_type="text", manifestation_urls=[book("A"), book("B")]
    )
    catalogue.expression(work, language="ja", content_type="text", manifestation_url=book("A"))
    catalogue.expression(work, language="eng", content_type="audio", manifestation_url=book("A"))
    in_book = catalogue.get("/expressions", manifestation_url=book("A"))["results"]
    assert [(each["language"], each["content_type"]) for each in in_book] == [
        ("eng", "text"),
        ("jpn", "text"),
        ("eng", "spoken word"),
    ]
    assert (
        catalogue.get(work)["manifestation_urls"]
        == catalogue.get(english)["manifestation_urls"]
        == [book("A"), book("B")]
    )


@pytest.mark.parametrize(
    "spelling",
    [
        "http://ci.nii.ac.jp/ncid/BA45182312",
        "https://ci.nii.ac.jp/ncid/BA45182312#entity",
        "https://ci.nii.ac.jp/ncid/BA45182312.rdf",
        "https://ci.nii.ac.jp/ncid/BA45182312?l=en",
    ],
)
def test_spellings_of_a_hub_url_meet(catalogue, client, spelling):
    catalogue.work("One", "https://ci.nii.ac.jp/ncid/BA45182312")
    catalogue.work("Two", spelling)
    (link,) = catalogue.get("/manifestations")["results"]
    assert catalogue.titles(manifestation_url=spelling) == ["One", "Two"]
    assert link["url"].endswith(client.get("/manifestations", {"url": spelling})["Location"])
    assert catalogue.get("/manifestations", url=spelling) == link


def test_a_book_that_is_linked_again_has_its_old_url(catalogue):
    work = catalogue.work("One", book("A"))
    link = catalogue.get("/manifestations", url=book("A"))["url"]
    catalogue.delete(link)
    assert (catalogue.status(link), len(catalogue.get(work)["expressions"])) == (410, 1)
    catalogue.work("Two", book("A"))
    assert catalogue.get(link)["works"] != [work]
    assert catalogue.titles(manifestation_url=book("A")) == ["Two"]


def test_the_contents_have_an_order(catalogue):
    for title in ("One", "Two"):
        catalogue.work(title, book("A"))
    link = catalogue.get("/manifestations", url=book("A"))
    catalogue.edit(link["url"], expressions=link["expressions"][::-1])
    assert catalogue.titles(manifestation_url=book("A")) == ["Two", "One"]


def test_a_relation_shows_from_both_sides_and_is_removed_from_either(catalogue):
    whole = catalogue.work("Whole")
    part = catalogue.work("Part", relations=[{"type": "part_of", "work": whole}])
    assert catalogue.get(whole)["relations"] == [{"type": "has_part", "work": part}]
    catalogue.edit(part, relations=[])
    assert catalogue.get(whole)["relations"] == []


@pytest.mark.parametrize(
    "relation", ["has_part", "part_of", "precedes", "inspired_by", "transformation_of", "accompanies"]
)
def test_cycles_of_works_are_refused(catalogue, relation):
    one = catalogue.work("One")
    two = catalogue.work("Two", relations=[{"type": relation, "work": one}])
    three = catalogue.work("Three", relations=[{"type": relation, "work": two}])
    kept = catalogue.get(one)["relations"]
    for target in (three, one):
        assert "cycle" in catalogue.refused(
            "patch", one, 409, relations=[*kept, {"type": relation, "work": target}]
        )
    assert catalogue.get(one)["relations"] == kept


def test_an_aggregate_is_ordered_and_cannot_hold_itself(catalogue):
    work = catalogue.work("One")
    parts = [{"type": "aggregates", "expression": catalogue.expression(work)} for _ in range(3)][::-1]
    whole = catalogue.expression(work, relations=parts)
    assert catalogue.get(whole)["relations"] == parts
    loop = [{"type": kind, "expression": whole} for kind in ("aggregated_by", "has_part")]
    assert "cycle" in catalogue.refused("patch", parts[0]["expression"], 409, relations=loop)


def test_the_representative_expression_is_one_of_the_works_own(catalogue):
    one, two = catalogue.work("One", book("A")), catalogue.work("Two")
    (expression,) = catalogue.get(one)["expressions"]
    assert "its own" in catalogue.refused("patch", two, 409, representative_expression=expression)
    catalogue.edit(one, representative_expression=expression)
    move = catalogue.edit(expression, work=two)
    assert (catalogue.get(one)["representative_expression"], catalogue.get(two)["expressions"]) == (
        None,
        [expression],
    )
    catalogue.undo(move)
    assert catalogue.get(one)["representative_expression"] == expression


def test_a_name_finds_its_agent_but_a_variant_kanji_is_someone_else(catalogue):
    agents = [
        catalogue.get(catalogue.work("W", creators=[name]))["credits"][0]["agent"]
        for name in ("髙橋 一", "髙橋, 一", "高橋 一")
    ]
    assert agents[0] == agents[1] != agents[2]
    assert "still credited" in catalogue.refused("delete", agents[0], 409)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"title": " "}, "blank"),
        ({"expressions": [{"language": "Klingonese"}]}, "not a language"),
        ({"expressions": [{"content_type": "smell"}]}, "not a content type"),
        ({"expressions": [{"manifestation_url": "javascript:alert(1)"}]}, "not an http"),
        ({"credits": [{"name": "X", "role": "translator"}]}, "not a role here"),
        (
            {"relations": [{"type": "has_part", "work": "http://testserver/works/999"}]},
            "not one of this system's",
        ),
        ({"subjects": ["https://unlinked.example/themata/1"]}, "not in a linked SC system"),
    ],
)
def test_bad_input_changes_nothing(catalogue, fields, cause):
    assert cause in catalogue.refused("post", "/works", 400, **{"title": "One", "creators": ["X"], **fields})
    assert (catalogue.titles(), catalogue.get("/agents")["count"], Change.objects.count()) == ([], 0, 0)


def test_a_patch_cannot_drop_an_expression(catalogue):
    assert "without a Work" in catalogue.refused(
        "patch", catalogue.work("One", book("A")), 400, expressions=[]
    )


def test_subjects_are_found_by_url_and_by_nomen(catalogue, linked):
    sc = linked("sc")
    civics = serve_thema(sc, "K110.3", "公民", "nier", nomens=[{"text": "公民科", "reading": "コウミンカ"}])
    catalogue.work("萬國政體論", subjects=[civics.replace("/themata/", "/subject/") + ".json"])
    for query in (
        {"query": "公民"},
        {"query": "こうみんか"},
        {"query": "K110.3"},
        {"thema_url": civics},
        {"thema_url": civics, "query": "万国"},
    ):
        assert catalogue.titles(**query) == ["萬國政體論"], query
    assert "no Thema at" in catalogue.refused(
        "post", "/works", 400, title="X", subjects=[f"{sc.url}/themata/none"]
    )


def test_a_search_by_thema_can_take_in_narrower_and_mapped_ones(catalogue, linked):
    sc = linked("sc")
    mapped = serve_thema(sc, "641", "Food", "ddc")
    top = serve_thema(sc, "383", "衣食住", mappings=[{"type": "closeMatch", "url": mapped}])
    catalogue.work("Narrower", subjects=[serve_thema(sc, "383.8", "飲食史", ancestors=[top])])
    catalogue.work("Mapped", subjects=[mapped])
    found = [
        catalogue.titles(thema_url=top, **more)
        for more in ({}, {"narrower": 1}, {"mapped": 1}, {"narrower": 1, "mapped": 1})
    ]
    assert found == [[], ["Narrower"], ["Mapped"], ["Narrower", "Mapped"]]


def test_a_subject_can_be_added_while_its_sc_system_is_down(catalogue, linked):
    sc = linked("sc")
    sc.reply("/themata/310.json", status=503)
    assert catalogue.get(catalogue.work("One", subjects=[f"{sc.url}/themata/310"]))["subjects"] == [
        f"{sc.url}/themata/310"
    ]


def test_an_exact_thema_url_is_not_asked_about(catalogue, linked):
    """An SC system asks so for each of its pages, and would otherwise wait for its own answer."""
    sc = linked("sc")
    unused = serve_thema(sc, "383", "衣食住")
    assert (catalogue.titles(thema_url=unused, exact=1, narrower=1), sc.requests) == ([], [])
    assert (catalogue.titles(thema_url=unused), len(sc.requests)) == ([], 1)
