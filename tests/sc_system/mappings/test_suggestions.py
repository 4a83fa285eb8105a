import pytest

from sc_system.mappings.services import survey
from shared.services.links.linking import link

MORALS, SHUSHIN = "http://testserver/themata/375.35", "http://testserver/schemes/nier/themata/K110.1"
ETHICS = "https://example.org/ddc/170"


@pytest.fixture
def peer(ndc, stand_in):
    server = stand_in()
    subjects = [[MORALS, SHUSHIN], [MORALS, SHUSHIN, ETHICS], [MORALS, "http://testserver/themata/159"]]
    works = [
        {"url": f"{server.url}/works/{n}", "title": f"<i>{n}", "subjects": each}
        for n, each in enumerate(subjects)
    ]
    server.reply("/works.json", {"count": 3, "results": works})
    link("peer", server.url, "Library A")
    return server


def suggested(ndc, **parameters):
    return [
        (each["url"], each["works"]) for each in ndc.get("/mappings/suggestions", **parameters)["results"]
    ]


def test_works_of_both_schemes_are_counted_until_a_cataloguer_decides(ndc, peer):
    assert suggested(ndc, thema_url=MORALS) == [(SHUSHIN, 2), (ETHICS, 1)]
    ndc.edit(SHUSHIN, mappings=[{"type": "closeMatch", "url": MORALS}])
    assert suggested(ndc, thema_url=MORALS) == [(ETHICS, 1)]
    assert ndc.api.post("/mappings/suggestions/reject", {"thema": MORALS, "url": ETHICS}).status_code == 204
    assert suggested(ndc, thema_url=MORALS) == []


def test_a_survey_keeps_rejections_and_outlasts_a_failure(ndc, peer):
    def count():
        assert ndc.api.post("/mappings/suggestions").status_code == 202
        survey.run_if_requested()
        return suggested(ndc, scheme="ndc9")

    assert count() == [(SHUSHIN, 2), (ETHICS, 1)]
    ndc.api.post("/mappings/suggestions/reject", {"thema": SHUSHIN, "url": MORALS})
    assert count() == [(ETHICS, 1)]
    peer.reply("/works.json", status=500)
    assert count() == [(ETHICS, 1)]
    assert ndc.api.get("/mappings/suggestions", {"thema_url": MORALS}).status_code == 502


def test_a_themas_page_shows_its_works_or_says_that_it_could_not(ndc, peer, client):
    assert "&lt;i&gt;2" in client.get("/themata/375.35?narrower=1").text
    assert "narrower=1" in peer.requests[-1].split("&")
    peer.reply("/works.json", status=500)
    assert "did not answer" in client.get("/themata/375.35").text
