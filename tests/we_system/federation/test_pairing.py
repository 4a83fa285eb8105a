"""Which pairs `match_peer` takes for sure, and how it reads a peer."""

import io

import pytest
from django.core.management import call_command

from shared.base.errors import InputError, RemoteError
from shared.changes.models import Change, Job
from shared.services.links.linking import link, unlink
from tests.support.catalogue import book
from tests.support.peer_catalogue import peer_book, publish
from we_system.catalogue.models import Manifestation
from we_system.federation.services.following import Follower
from we_system.matching.queries import doubts


@pytest.fixture
def peer(linked):
    return linked("peer")


def match(peer):
    call_command("match_peer", peer.url, stdout=io.StringIO())
    return sorted((each.left.title, each.right.remote_url) for each in doubts.with_peers())


def our(catalogue, title, *numbers, **fields):
    return catalogue.work(
        title, expressions=[{"manifestation_url": book(each)} for each in numbers], **fields
    )


def links(catalogue, url):
    return [each["work"] for each in catalogue.get(url)["relations"]]


def test_a_shared_url_needs_no_title_unless_the_book_is_a_collection(catalogue, peer):
    plain, story = our(catalogue, "ごん狐", "A"), our(catalogue, "手ぶくろを買いに", "B")
    contents = [{"title": "手ぶくろを買いに"}, {"title": "おじいさんのランプ"}]
    gon, collection = publish(
        peer,
        ("Gon, the little fox", "", peer_book("ごんぎつね", url=book("A"))),
        ("南吉童話集", "", peer_book("南吉童話集", url=book("B"), contents=contents)),
    )
    assert match(peer) == [("手ぶくろを買いに", collection)]
    assert (links(catalogue, plain), links(catalogue, story)) == ([gon], [])


def test_in_an_anthology_the_titles_decide(catalogue, peer):
    first, second = our(catalogue, "ごんぎつね", "A"), our(catalogue, "手ぶくろを買いに", "A")
    (gon,) = publish(peer, ("ごんぎつね", "", peer_book("童話集", url=book("A"))))
    assert (match(peer), links(catalogue, first), links(catalogue, second)) == ([], [gon], [])


def test_works_that_the_two_libraries_group_differently_are_asked_about(catalogue, peer):
    ours = our(catalogue, "昆虫", "A", "B")
    theirs = publish(peer, *(("昆虫", "", peer_book("昆虫", url=book(each))) for each in "AB"))
    assert (match(peer), links(catalogue, ours)) == ([("昆虫", url) for url in theirs], [])
    unlink("peer", peer.url)
    assert not doubts.with_peers().exists()


def test_another_relation_to_the_peers_work_stands(catalogue, peer):
    (theirs,) = publish(peer, ("昆虫", "", peer_book("昆虫", url=book("A"))))
    ours = our(catalogue, "昆虫", "A", relations=[{"type": "contains", "work": theirs}])
    assert (match(peer), catalogue.get(ours)["relations"]) == ([], [{"type": "contains", "work": theirs}])


def test_a_link_is_in_no_undos_way_and_only_a_new_match_makes_an_undone_one_again(catalogue, peer):
    ours, made = our(catalogue, "昆虫", "A"), Change.objects.latest("pk")
    (theirs,) = publish(peer, ("昆虫", "", peer_book("昆虫", url=book("A"))))
    match(peer)
    catalogue.call("post", f"{Change.objects.filter(action='match').get().url}/undo")
    assert (links(catalogue, ours), Job.objects.get().state) == ([], Job.UNDONE)
    match(peer)
    assert links(catalogue, ours) == [theirs]
    catalogue.call("post", f"{made.url}/undo")
    assert catalogue.titles() == []


def test_the_peer_is_read_in_pages_and_a_request_to_wait_is_heeded(catalogue, peer, monkeypatch):
    ours = our(catalogue, "第7話", "N7")
    theirs = publish(
        peer, *((f"第{n}話", "", peer_book("話", url=book(f"N{n}"))) for n in range(8)), per_page=3
    )
    listing, waited = peer.replies["/works.json"], []
    peer.reply("/works.json", status=429, Retry_After=7)
    monkeypatch.setattr(
        "time.sleep", lambda seconds: (waited.append(seconds), peer.replies.update({"/works.json": listing}))
    )
    match(peer)
    assert (links(catalogue, ours), waited) == ([theirs[7]], [7])
    assert len([path for path in peer.requests if path.startswith("/works")]) == 4


def test_another_vendors_list_that_ignores_pages_is_matched_by_title_and_creator(catalogue, linked):
    vendor, ours = linked("peer", format="xml"), our(catalogue, "銀河鉄道の夜", "A", creators=["宮沢 賢治"])
    work = f"<title>銀河鉄道の夜</title><url>{vendor.url}/works/3</url><creators><creator>宮澤賢治</creator></creators>"
    vendor.reply("/works.xml", f"<works>{f'<work>{work}</work>' * 500}</works>")
    assert (match(vendor), links(catalogue, ours)) == ([], [f"{vendor.url}/works/3"])


@pytest.mark.parametrize(
    "description",
    [[], {"title": 3}, {"title": "a\x00b", "isbns": ["x"], "content_type": "?"}, {"creators": [{}]}],
)
def test_a_description_that_is_no_record_is_passed_over(catalogue, peer, description):
    ours = our(catalogue, "昆虫", "A")
    details = [
        {"manifestation_urls": [book("A"), "javascript:x"], "description": description},
        {"description": description},
    ]
    theirs, _other = publish(
        peer, ("昆虫", "", details[0]), ("別", "", details[1] | {"manifestation_urls": []})
    )
    assert (match(peer), links(catalogue, ours)) == ([], [theirs])


def test_a_peer_that_fails_half_way_leaves_no_link(catalogue, peer):
    ours = our(catalogue, "昆虫", "A")
    publish(peer, *(("昆虫", "", peer_book("昆虫", url=book(each))) for each in "AB"), per_page=1)
    peer.reply("/works.json?query=&per_page=500&page=2&full=1", status=500)
    with pytest.raises(RemoteError, match="HTTP 500"):
        match(peer)
    assert (links(catalogue, ours), Job.objects.get().state) == ([], Job.FAILED)
    follower, before = Follower(peer.link), len(peer.requests)
    assert not any(follower.step() for _ in range(10))
    assert len([path for path in peer.requests[before:] if "page=2" in path]) == 1


def test_a_misspelt_choice_is_refused(db):
    with pytest.raises(InputError, match="ask, follow"):
        link("peer", "https://peer.example", options={"decisions": "folow"})


def test_works_are_listed_by_number_and_in_full(catalogue):
    _first, second = our(catalogue, "昆虫", "A"), our(catalogue, "星", "B", creators=["星野次郎"])
    (found,) = catalogue.get(f"/works?full=1&id={second.rpartition('/')[2]}&id=999999")["results"]
    assert (found["book_details"][0]["manifestation_urls"], found["agent_details"][0]["name"]) == (
        [book("B")],
        "星野次郎",
    )
    assert "number of a Work" in catalogue.refused("get", "/works?id=x", 400)


def test_an_anthologys_contents_are_not_repeated_for_each_of_its_works(catalogue):
    _story, _other, _novel = our(catalogue, "一", "A"), our(catalogue, "二", "A"), our(catalogue, "三", "B")
    described = {
        "title": "本",
        "contents": [{"title": "章", "creators": []}],
        "attributes": {"attributes.price": "1"},
    }
    Manifestation.objects.update(description=described)
    found = [each["book_details"][0] for each in catalogue.get("/works?full=1")["results"]]
    assert [(each["work_count"], sorted(each["description"])) for each in found] == [
        (2, ["title"]),
        (2, ["title"]),
        (1, ["contents", "title"]),
    ]
