import pytest

from shared.base.errors import RemoteUnavailable
from shared.services.links import peers


def test_a_peer_that_speaks_only_the_xml_of_the_thesis(linked):
    peer = linked("peer", format="xml")
    work = f"<work><title>Hallows</title><variant_title>死の秘宝</variant_title><url>{peer.url}/works/3</url></work>"
    peer.reply("/works.xml", f"<works>{work}</works>")
    peer.reply("/works/3.xml", work)
    found = peers.find_works(peer.link, "manifestation_url", "https://hub.example/ncid/1").works
    assert found == [peers.fetch_work(peer.link, f"{peer.url}/works/3")]
    assert (found[0].title, found[0].variant_title, found[0].manifestation_urls) == (
        "Hallows",
        "死の秘宝",
        None,
    )


def test_another_vendors_names_and_paths_are_mapped(linked):
    options = {"path.manifestation_url": "/find?book={value}", "field.results": "hits", "field.title": "name"}
    peer = linked("peer", **options, **{"field.url": "uri", "field.creators": "by"})
    peer.reply(
        "/find?book=https%3A%2F%2Fhub.example%2F1", {"hits": [{"name": "狐", "uri": "/w/1", "by": "新美"}]}
    )
    (work,) = peers.find_works(peer.link, "manifestation_url", "https://hub.example/1").works
    assert (work.title, work.url, work.creators) == ("狐", f"{peer.url}/w/1", ["新美"])


@pytest.mark.parametrize(
    "body",
    [
        "<html>",
        "7",
        {"results": 1},
        {"results": [1]},
        {"results": [{"title": "x", "url": "javascript:alert(1)"}]},
    ],
)
def test_rubbish_is_a_failure_and_not_an_empty_answer(linked, body):
    peer = linked("peer")
    peer.reply("/works.json", body)
    with pytest.raises(RemoteUnavailable):
        peers.find_works(peer.link, "query", "x")
