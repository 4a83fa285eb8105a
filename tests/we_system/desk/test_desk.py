import pytest
from lxml import html

from tests.support.catalogue import hub_record


@pytest.fixture
def hub(linked):
    server = linked("hub", "The hub")
    server.book = f"{server.url}/ncid/A"
    server.reply("/ncid/A.rdf", hub_record(server.book, "童話集", "新美南吉著"))
    return server


def desk(client, url):
    response = client.get("/works", {"manifestation_url": url})
    assert response.status_code == 200
    return html.fromstring(response.content.decode())


def press(client, url, button, value="", **typed):
    (form,) = desk(client, url).find_class("desk")
    values = {}
    for name, filled in form.form_values():
        values.setdefault(name, []).append(filled)
    return client.post(form.action, values | typed | {button: value})


def test_an_anthology_is_entered_at_once_and_reuses_known_works(catalogue, signed_in, hub):
    known = catalogue.work("ごん狐", creators=["新美南吉"])
    namesake = catalogue.work("狐", creators=["永井荷風"])
    typed = {"contents": "ごん狐\r\n狐\r\n\r\n解説 / 千葉 俊二", "with_whole": "on"}
    assert press(signed_in, hub.book, "contents_button", **typed).status_code == 302
    works = catalogue.get("/works", manifestation_url=hub.book)["results"]
    assert [(work["title"], work["creators"]) for work in works] == [
        ("ごん狐", ["新美南吉"]),
        ("狐", ["新美南吉"]),
        ("解説", ["千葉 俊二"]),
        ("童話集", ["新美南吉"]),
    ]
    assert (works[0]["url"], works[1]["url"] != namesake) == (known, True)
    assert works[3]["relations"] == [{"type": "has_part", "work": work["url"]} for work in works[:3]]


def test_another_printing_of_the_same_text_is_the_same_expression(catalogue, signed_in, hub):
    work = catalogue.work("童話集", "https://hub.example/ncid/B")
    press(signed_in, hub.book, "attach", work)
    assert (len(catalogue.get(work)["expressions"]), len(catalogue.get(work)["manifestation_urls"])) == (1, 2)
    press(signed_in, hub.book, "attach", work, language="jpn eng")
    assert len(catalogue.get(work)["expressions"]) == 2


def test_without_javascript_words_search_our_works_and_a_notation_names_a_thema(
    catalogue, signed_in, hub, linked
):
    sc = linked("sc")
    thema = {"url": f"{sc.url}/themata/913.8", "nomen": {"term": "913.8", "scheme": "ndc9", "label": "童話"}}
    sc.reply("/themata.json", {"results": [thema]})
    sc.reply("/themata/913.8.json", {"thema": thema})
    work = catalogue.work("花のき村")
    searched = press(signed_in, hub.book, "attach_other", other_work="花のき", title="Typed")
    assert f'value="{work}"' in searched.content.decode() and 'value="Typed"' in searched.content.decode()
    press(signed_in, hub.book, "attach", work, **{"subjects-typed": "913.8"})
    assert catalogue.get(work)["subjects"] == [thema["url"]]


def test_a_mistake_keeps_the_form_and_saves_nothing(catalogue, signed_in, hub):
    response = press(signed_in, hub.book, "create", title="Typed", language="xyzzy")
    assert response.status_code == 400
    assert 'value="Typed"' in response.content.decode() and "is not a language" in response.content.decode()
    assert (catalogue.titles(), catalogue.get("/manifestations")["count"]) == ([], 0)


@pytest.mark.parametrize("fault", ["down", "hanging", "rubbish", "missing"])
def test_the_desk_says_what_the_hub_did_not_give_and_still_works(catalogue, signed_in, hub, fault):
    hub.hanging = fault == "hanging"
    hub.reply("/ncid/A.rdf", "\x00<html", status={"down": 503, "missing": 404}.get(fault, 200))
    said = "The hub has not answered yet" if hub.hanging else "The hub's description is missing"
    assert said in desk(signed_in, hub.book).text_content()
    hub.hanging = False
    press(signed_in, hub.book, "create", title="By hand")
    assert catalogue.titles(manifestation_url=hub.book) == ["By hand"]


def test_with_ten_peers_of_which_three_hang_the_other_seven_are_shown(client, hub, linked):
    for number in range(10):
        peer = linked("peer", f"Library {number}")
        peer.hanging = number < 3
        peer.reply("/works.json", {"results": [{"title": f"Work of {number}", "url": f"{peer.url}/works/1"}]})
    peers = desk(client, hub.book).get_element_by_id("peers")
    assert [link.text for link in peers.find_class("title")] == [
        f"Work of {number}" for number in range(3, 10)
    ]
    assert [note.text_content().partition(" did")[0] for note in peers.find_class("warning")] == [
        "Library 0",
        "Library 1",
        "Library 2",
    ]


def test_an_unlinked_url_is_not_fetched(db, client, stand_in):
    other = stand_in()
    assert "No linked hub" in desk(client, f"{other.url}/ncid/A").text_content()
    assert other.requests == []
