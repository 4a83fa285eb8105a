import gc
import tracemalloc

import pytest
from django.template import Context, Template
from lxml import etree

from shared.services.links.linking import link
from tests.support.catalogue import serve_thema


def test_a_page_is_kept_until_an_edit(client, catalogue, django_assert_num_queries):
    work = catalogue.work("Rain")
    first = client.get(work)
    assert first["Cache-Control"] == "public, max-age=0, must-revalidate"
    with django_assert_num_queries(2):
        assert client.get(work).content == first.content
        assert client.get(work, headers={"If-None-Match": first["ETag"]}).status_code == 304
    catalogue.edit(work, title="Snow")
    after = client.get(work, headers={"If-None-Match": first["ETag"]})
    assert (after.status_code, "Snow" in after.text) == (200, True)


def test_each_language_format_and_user_gets_its_own(client, catalogue, cataloguer):
    work = catalogue.work("Rain")
    assert 'lang="en"' in client.get(work).text[:50]
    assert 'lang="ja"' in client.get(work, headers={"Accept-Language": "ja"}).text[:50]
    assert client.get(work, headers={"Accept": "application/json"}).json()["work"]["title"] == "Rain"
    client.post("/language", {"language": "ja"})
    assert 'lang="ja"' in client.get(work).text[:50]
    client.force_login(cataloguer, backend="django.contrib.auth.backends.ModelBackend")
    own = client.get(work)
    assert (own["Cache-Control"], "cataloguer" in own.text) == ("private, no-cache", True)
    client.logout()
    assert "cataloguer" not in client.get(work).text


def test_a_tag_that_was_read_without_a_token_serves_if_match(client, api, catalogue):
    work = catalogue.work("Rain")
    headers = {"If-Match": client.get(f"{work}.json")["ETag"]}
    assert [api.patch(work, {"note": note}, headers=headers).status_code for note in "ab"] == [200, 412]


def test_a_new_link_shows_at_once_and_ndl_is_credited(client, db):
    assert "NDL Search" not in client.get("/").text
    link("hub", "https://ndlsearch.ndl.go.jp")
    assert "This site uses the API of NDL Search" in client.get("/").text


@pytest.mark.system("we")
def test_what_another_system_said_is_kept_until_that_one_changes(client, db, stand_in):
    def labels():
        return [each["label"] for each in client.get("/desk/subjects?query=9").json()["results"]]

    def say(label, version, status=200):
        url = serve_thema(sc, "9", label)
        sc.reply(
            "/themata.json", {"results": [sc.replies["/themata/9.json"][1]["thema"]], "url": url}, status
        )
        sc.reply("/changes/version", version)

    sc = stand_in()
    link("sc", sc.url)
    say("文学", "1")
    assert labels() == labels() == ["文学"]
    say("unannounced", "1")
    assert labels() == ["文学"]
    say("文芸", "2", status=500)
    assert labels() == []
    say("文芸", "2")
    assert labels() == ["文芸"]


def test_crawlers_are_led_to_every_record_and_kept_from_the_rest(client, catalogue):
    def locations(url):
        return etree.fromstring(client.get(url).content).xpath("//*[local-name() = 'loc']/text()")

    kept, gone = catalogue.work("Rain"), catalogue.work("Snow")
    catalogue.delete(gone)
    robots = client.get("/robots.txt").text.splitlines()
    assert {"Disallow: /dump.ttl", "Disallow: /*?", "Sitemap: http://testserver/sitemap.xml"} <= set(robots)
    assert [url for part in locations("/sitemap.xml") for url in locations(part)] == [kept]


def test_the_feed_answers_to_the_media_type_of_activity_streams(client, db):
    media_type = 'application/ld+json; profile="https://www.w3.org/ns/activitystreams"'
    for path in ("/changes", "/changes/pages/1"):
        answer = client.get(path, headers={"Accept": media_type})
        assert (answer.status_code, answer["Content-Type"]) == (200, media_type)


def test_the_parts_that_pages_share_follow_the_page_the_language_and_the_user(client, catalogue, cataloguer):
    def menu(path, language="en"):
        page = etree.HTML(client.get(path, headers={"Accept-Language": language}).text)
        return page.xpath("//header/nav/a[@aria-current]/text()"), len(page.xpath("//header/nav/a"))

    work = catalogue.work("Rain")
    assert [menu(path) for path in (work, "/works", "/manifestations")] == [
        ([], 3),
        (["Works"], 3),
        (["Books"], 3),
    ]
    assert menu("/works", "ja") == (["著作"], 3)
    client.force_login(cataloguer, backend="django.contrib.auth.backends.ModelBackend")
    assert menu("/manifestations") == (["Manifestations"], 11)
    client.logout()
    assert menu("/manifestations?page=1") == (["Books"], 3)


def test_more_by_the_author_leaves_out_each_work_itself_and_shows_an_edit_at_once(client, catalogue):
    def more_by(work):
        return etree.HTML(client.get(work).text).xpath("//*[@id='by-author']//li/a/text()")

    rain, snow, _wind = (catalogue.work(title, creators=["Ann Ito"]) for title in ("Rain", "Snow", "Wind"))
    assert (more_by(rain), more_by(snow)) == (["Snow", "Wind"], ["Rain", "Wind"])
    catalogue.edit(snow, title="Hail")
    assert more_by(rain) == ["Hail", "Wind"]


def test_long_headers_take_no_room_in_the_cache(client, catalogue, django_assert_num_queries):
    def view(number):
        return client.get(work, headers={"Accept": f"text/html, x/{number}{'y' * 60_000}"})

    work = catalogue.work("Rain")
    view(0)
    tracemalloc.start()
    for number in range(1, 51):
        view(number)
    gc.collect()
    grown = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert grown < 50 * 20_000
    with django_assert_num_queries(1):
        assert "Rain" in view(7).text


def test_the_url_tag_is_djangos_own():
    assert Template("{% url 'missing' as u %}[{{ u }}]").render(Context()) == "[]"
