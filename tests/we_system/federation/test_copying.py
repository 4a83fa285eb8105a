import pytest

from shared.services.links.peers import PeerWork, Said
from tests.support.catalogue import book
from we_system.catalogue.models import RemoteWork, Work
from we_system.federation.services import remote_works
from we_system.federation.services.findings import checks


@pytest.fixture
def peer(linked):
    server = linked("peer")
    server.work = f"{server.url}/works/3"
    subject = {"url": "https://unlinked.example/themata/9", "term": "9", "scheme": "x", "label": "Literature"}
    work = {
        "url": server.work,
        "title": "ごんぎつね",
        "variant_title": "ごん狐",
        "creators": ["新美 南吉"],
        "intended_audience": "児童",
    }
    server.reply(
        "/works/3.json", {"work": work | {"subjects": [subject["url"]], "subject_details": [subject]}}
    )
    return server


@pytest.mark.parametrize("relation", ["same_as", "has_part", "contains"])
def test_a_copy_keeps_its_source_and_the_relation(catalogue, peer, relation):
    copy = catalogue.call("post", "/works/copy", expect=[201], source=f"{peer.work}.json", relation=relation)
    assert (copy["title"], copy["variant_title"], copy["creators"], copy["intended_audience"]) == (
        "ごんぎつね",
        "ごん狐",
        ["新美 南吉"],
        "児童",
    )
    assert (copy["source"], copy["relations"]) == (peer.work, [{"type": relation, "work": peer.work}])
    assert catalogue.titles(query="literature") == ["ごんぎつね"]
    assert catalogue.call("post", "/works/copy", expect=[200], source=peer.work) == copy


def test_a_copy_can_be_a_part_of_our_work(catalogue, peer):
    whole = catalogue.work("ごんぎつねとてぶくろ")
    copy = catalogue.call("post", "/works/copy", source=peer.work, relation="has_part", work=whole)
    assert copy["relations"] == [{"type": "same_as", "work": peer.work}, {"type": "part_of", "work": whole}]


def test_our_own_work_needs_no_copy_to_be_the_same(catalogue, peer):
    ours = catalogue.work("ごん狐")
    assert catalogue.call("post", "/works/copy", source=peer.work, work=ours)["url"] == ours
    assert (catalogue.titles(), catalogue.get(ours)["source"]) == (["ごん狐"], peer.work)


def test_a_peer_that_speaks_only_xml_can_be_copied_with_its_book(catalogue, linked):
    vendor = linked("peer", format="xml", **{"field.title": "name"})
    vendor.reply("/works/3.xml", f"<work><name>Hallows</name><url>{vendor.url}/works/3</url></work>")
    copy = catalogue.call("post", "/works/copy", source=f"{vendor.url}/works/3", manifestation_url=book("A"))
    assert (copy["title"], copy["manifestation_urls"]) == ("Hallows", [book("A")])


def test_what_cannot_be_copied_changes_nothing(catalogue, peer, stand_in):
    unlinked = stand_in()
    peer.reply("/works/4.json", status=500)
    peer.reply("/works/5.json", status=302, Location=f"{unlinked.url}/works/5.json")
    assert "not in a linked" in catalogue.refused(
        "post", "/works/copy", 400, source=f"{unlinked.url}/works/1"
    )
    assert "no Work at" in catalogue.refused("post", "/works/copy", 400, source=f"{peer.url}/works/9")
    assert "HTTP 500" in catalogue.refused("post", "/works/copy", 502, source=f"{peer.url}/works/4")
    assert "not on a linked host" in catalogue.refused(
        "post", "/works/copy", 400, source=f"{peer.url}/works/5"
    )
    assert (catalogue.titles(), unlinked.requests) == ([], [])


def test_a_copy_that_an_earlier_release_made_is_still_followed_and_in_more_fields(catalogue, peer):
    copy = catalogue.call("post", "/works/copy", source=peer.work)
    kept = {"title": "ごんぎつね", "variant_title": "ごん狐", "creators": ["新美 南吉"], "split_into": []}
    Work.objects.update(source_state=kept)
    RemoteWork.objects.update(state=kept | {"variant_title": "権狐", "creators": ["新美 南吉", "黒井 健"]})

    def take_all():
        checks.review([copy["id"]])
        (finding,) = catalogue.get("/findings?kind=source-changed")["results"]
        catalogue.call("post", finding["remedy_url"])
        return [each["field"] for each in finding["differences"]]

    assert sorted(take_all()) == ["creators", "variant_title"]
    assert catalogue.get(copy["url"])["creators"] == ["新美 南吉", "黒井 健"]
    for note in ("As it has long been", "Changed"):
        work = PeerWork(
            peer.work,
            "ごんぎつね",
            "権狐",
            creators=["新美 南吉", "黒井 健"],
            said=Said({"title": "ごんぎつね", "note": note}),
        )
        remote_works.remember(RemoteWork.objects.get(), work)
    assert take_all() == ["note"]
