from lxml import html

from shared.services.links.linking import link


def test_a_thema_shows_its_works_first_and_counts_those_of_narrower_ones(ndc, stand_in, client):
    server = stand_in()
    work = {"url": f"{server.url}/works/1", "title": "Kusamakura", "display_titles": {"en": "Grass pillow"}}
    counts = [{"url": "http://testserver/themata/91", "count": 7}]
    server.reply("/works.json", {"count": 7, "results": [work], "counts": counts})
    link("peer", server.url)
    page = html.fromstring(client.get("/themata/9").text)
    assert page.xpath("//article/section/@id")[:2] == ["works", "narrower"]
    assert page.xpath("//*[@id='works']//a[@class='title']/text()") == ["Grass pillow"]
    assert page.xpath("//*[@id='narrower']//*[@class='badge']/text()") == ["7 Works"]
    assert "narrower=1" in server.requests[-1]
    client.get("/themata/9?narrower=0")
    assert "narrower=1" not in server.requests[-1]


def test_a_librarys_reader_keeps_the_catalogues_search_box_and_words(ndc, client, settings):
    settings.LIBRARY_KEY = "key"
    page = html.fromstring(client.get("/themata/375.35").text)
    assert page.xpath("//form[@role='search']/@action") == ["/works"]
    assert [
        word for word in ("Nomens", "Mappings", "http://", "Turtle") if word in page.body.text_content()
    ] == []
