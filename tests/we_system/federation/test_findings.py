"""Each finding, across real server processes."""

from itertools import count
from types import SimpleNamespace

import pytest

from tests.support.servers import eventually

_numbers = count(1)


@pytest.fixture(scope="module")
def world(new_servers, tmp_path_factory):
    with new_servers() as servers:
        a, b, sc, hub = (servers.system(kind) for kind in ("we", "we", "sc", "hub"))
        scheme = tmp_path_factory.mktemp("scheme") / "scheme.csv"
        scheme.write_text("notation,label,parent\n" + "".join(f"{n},Subject {n},\n" for n in range(1, 6)))
        sc.run("import", scheme)
        servers.start(a, b, sc, hub)
        for system, other in ((a, b), (b, a)):
            system.link(peer=other, sc=sc, hub=hub)
        for system in (a, b):
            eventually(
                lambda system=system: all(link["caught_up_at"] for link in system.get("/health")["links"])
            )
        yield SimpleNamespace(a=a, b=b, sc=sc, hub=hub)


def new_book(world):
    number = f"B{next(_numbers)}"
    world.hub.post("/ncid", id=number, title=f"Book {number}")
    return f"{world.hub.url}/ncid/{number}"


def new_work(system, *books, title="Work", **fields):
    return system.post(
        "/works", title=title, expressions=[{"manifestation_url": url} for url in books], **fields
    )["work"]


def copied(world, **fields):
    book = new_book(world)
    source = new_work(world.a, book, **fields)
    return source, world.b.post("/works/copy", source=source["url"], manifestation_url=book)["work"]


def findings(system, work, kind=None):
    listed = system.call("GET", "/findings", headers={"Accept-Language": "en"})["results"]
    return [each for each in listed if each["work"] == work["url"] and kind in (None, each["kind"])]


def finding(system, work, kind):
    return eventually(lambda: findings(system, work, kind))[0]


def now(system, work):
    return system.get(work["url"])["work"]


def test_an_edited_source_is_taken_field_by_field(world):
    source, copy = copied(world, creators=["First"])
    world.a.call("PATCH", source["url"], {"title": "New title", "creators": ["Second"]})
    found = finding(world.b, copy, "source-changed")
    assert {(each["field"], each["ours"], each["theirs"]) for each in found["differences"]} == {
        ("title", "Work", "New title"),
        ("creators", "First", "Second"),
    }
    assert now(world.b, copy)["title"] == "Work"
    world.b.post(found["remedy_url"], take=["title"])
    assert (now(world.b, copy)["title"], now(world.b, copy)["creators"]) == ("New title", ["First"])
    (rest,) = findings(world.b, copy)
    assert [each["field"] for each in rest["differences"]] == ["creators"]

    world.b.post(rest["dismiss_url"])
    world.b.call("PATCH", copy["url"], {"form": "ours"})
    world.a.call("DELETE", source["url"])
    gone = finding(world.b, copy, "source-changed")
    assert "deleted" in gone["message"]
    world.b.post(gone["remedy_url"])
    assert (now(world.b, copy)["source"], now(world.b, copy)["relations"], findings(world.b, copy)) == (
        None,
        [],
        [],
    )


def test_taken_creators_keep_their_roles_and_ours_stay(world):
    source, copy = copied(world, creators=["Writer", "Mistake"])
    world.b.call("PATCH", copy["url"], {"credits": [*copy["credits"], {"name": "Ours", "role": "compiler"}]})
    world.a.call(
        "PATCH", source["url"], {"credits": [{"name": "Writer"}, {"name": "Painter", "role": "artist"}]}
    )
    world.b.post(finding(world.b, copy, "source-changed")["remedy_url"])
    assert [(each["name"], each["role"]) for each in now(world.b, copy)["credits"]] == [
        ("Writer", "author"),
        ("Ours", "compiler"),
        ("Painter", "artist"),
    ]


def test_a_role_a_second_title_a_note_and_the_expression_are_reported_and_taken(world):
    source, copy = copied(world, creators=["Writer", "Painter"], variant_titles=[{"text": "First"}])
    ours = {
        "variant_titles": [{"text": "First"}, {"text": "Ours"}],
        "creators": ["Writer", "Painter", "Ours"],
    }
    world.b.call("PATCH", copy["url"], ours)
    world.a.call("PATCH", source["expressions"][0], {"language": "fre", "contributors": ["Translator"]})
    theirs = {
        "credits": [{"name": "Writer"}, {"name": "Painter", "role": "artist"}],
        "variant_titles": [{"text": "First"}, {"text": "Second"}],
        "note": "Their note",
    }
    world.a.call("PATCH", source["url"], theirs)
    eventually(lambda: len(finding(world.b, copy, "source-changed")["differences"]) == 5)
    world.b.post(finding(world.b, copy, "source-changed")["remedy_url"], take=["credits"])
    assert len(finding(world.b, copy, "source-changed")["differences"]) == 4
    world.b.post(finding(world.b, copy, "source-changed")["remedy_url"])
    taken, expression = now(world.b, copy), world.b.get(copy["expressions"][0])["expression"]
    assert [each["role"] for each in taken["credits"]] == ["author", "artist", "author"]
    assert [each["text"] for each in taken["variant_titles"]] == ["First", "Second", "Ours"]
    assert (taken["note"], expression["language"], expression["contributors"]) == (
        "Their note",
        "fre",
        ["Translator"],
    )
    assert findings(world.b, copy) == []


def test_a_copy_that_is_merged_into_our_own_work_is_still_followed(world):
    (source, copy), own = copied(world), new_work(world.b, new_book(world))
    change = world.b.post(f"{copy['url']}/merge", into=own["url"])["change"]
    world.a.call("PATCH", source["url"], {"form": "novel"})
    assert [each["field"] for each in finding(world.b, own, "source-changed")["differences"]] == ["form"]
    world.b.post(f"{change}/undo")
    assert (now(world.b, own)["source"], now(world.b, copy)["source"]) == (None, source["url"])


def test_a_copied_agent_keeps_what_tells_it_apart(world):
    known = {
        "reading": "にいみ なんきち",
        "dates": "1913-1943",
        "authority_uris": ["https://names.example/1"],
    }
    agent = world.a.post("/agents", name="新美 南吉", **known)["agent"]
    _source, copy = copied(world, credits=[{"agent": agent["url"]}])
    assert world.b.get(copy["credits"][0]["agent"])["agent"].items() >= known.items()


def test_a_further_edition_on_either_side_is_no_conflict(world):
    source, copy = copied(world)
    world.b.post("/expressions", work=copy["url"], manifestation_url=new_book(world))
    world.a.post("/expressions", work=source["url"], manifestation_url=new_book(world))
    world.a.call("PATCH", source["url"], {"form": "so that we know it has been looked at"})
    assert [each["kind"] for each in eventually(lambda: findings(world.b, copy))] == ["source-changed"]


def test_a_merged_source_is_followed(world):
    source, copy = copied(world)
    survivor = new_work(world.a)
    world.a.post(f"{source['url']}/merge", into=survivor["url"])
    world.b.post(finding(world.b, copy, "source-changed")["remedy_url"])
    assert (now(world.b, copy)["source"], now(world.b, copy)["relations"]) == (
        survivor["url"],
        [{"type": "same_as", "work": survivor["url"]}],
    )


def test_a_split_source_becomes_two_that_ours_contains(world):
    source = new_work(world.a, new_book(world), new_book(world))
    copy = world.b.post("/works/copy", source=source["url"])["work"]
    part = world.a.post(f"{source['url']}/split", expressions=source["expressions"][1:])["url"]
    world.b.post(finding(world.b, copy, "source-changed")["remedy_url"])
    assert now(world.b, copy)["relations"] == [
        {"type": "contains", "work": url} for url in (source["url"], part)
    ]


def test_the_revised_printing_of_the_thesis(world):
    first, second = new_book(world), new_book(world)
    in_a = new_work(world.a, first)
    in_b = new_work(world.b, first, relations=[{"type": "same_as", "work": in_a["url"]}])
    revised = new_work(world.b, second)
    world.a.post("/expressions", work=in_a["url"], manifestation_url=second)
    world.a.call("PATCH", in_a["url"], {"relations": [{"type": "same_as", "work": in_b["url"]}]})
    for system, work in ((world.a, in_a), (world.b, in_b)):
        found = finding(system, work, "same-as-conflict")
        assert "contains" in found["remedy"]
        system.post(found["remedy_url"])
        assert findings(system, work) == []
    assert now(world.a, in_a)["relations"] == [
        {"type": "contains", "work": work["url"]} for work in (in_b, revised)
    ]
    for work in (in_b, revised):
        assert now(world.b, work)["relations"] == [{"type": "contained_in", "work": in_a["url"]}]


def test_a_book_that_the_source_always_had_conflicts_only_under_another_work(world):
    ours, theirs = new_book(world), new_book(world)
    source = new_work(world.a, ours, theirs)
    copy = world.b.post("/works/copy", source=source["url"], manifestation_url=ours)["work"]
    world.a.call("PATCH", source["url"], {"form": "so that we know it has been looked at"})
    finding(world.b, copy, "source-changed")
    assert findings(world.b, copy, "same-as-conflict") == []
    new_work(world.b, theirs)
    finding(world.b, copy, "same-as-conflict")


def test_a_deleted_and_a_merged_hub_record(world):
    deleted, merged, survivor = (new_book(world) for _ in range(3))
    orphan, moved, neighbour = (new_work(world.a, url) for url in (deleted, merged, survivor))
    world.hub.call("DELETE", deleted)
    world.hub.post(f"{merged}/merge", into=survivor)
    for work in (orphan, moved):
        world.a.post(finding(world.a, work, "orphan")["remedy_url"])
    assert [now(world.a, work)["manifestation_urls"] for work in (orphan, moved)] == [[], [survivor]]
    assert {work["url"] for work in world.a.get("/works", manifestation_url=merged)["results"]} == {
        moved["url"],
        neighbour["url"],
    }


def test_a_replaced_and_a_deleted_thema(world):
    old, new, deleted, renamed = (f"{world.sc.url}/themata/{n}" for n in (1, 2, 3, 4))
    one, two, three = (new_work(world.a, new_book(world), subjects=[url]) for url in (old, deleted, renamed))
    world.sc.call("PATCH", old, {"withdrawn": True, "replaced_by": [new]})
    world.sc.call("DELETE", deleted)
    world.sc.call("PATCH", renamed, {"nomen": {"label": "改めた名辞"}})
    for work in (one, two):
        world.a.post(finding(world.a, work, "thema-changed")["remedy_url"])
    assert [now(world.a, work)["subjects"] for work in (one, two)] == [[new], []]
    eventually(
        lambda: (
            [work["url"] for work in world.a.get("/works", query="改めた名辞")["results"]] == [three["url"]]
        )
    )


def test_an_empty_work_is_deleted_on_request_and_a_dismissal_is_for_good(world):
    unwanted, wanted = new_work(world.a), new_work(world.a)
    change = world.a.post(finding(world.a, unwanted, "empty-work")["remedy_url"])["change"]
    assert world.a.request("GET", unwanted["url"]).status_code == 410
    world.a.post(finding(world.a, wanted, "empty-work")["dismiss_url"])
    world.a.call("DELETE", world.a.post("/expressions", work=wanted["url"])["expression"]["url"])
    world.a.post(f"{change}/undo")
    finding(world.a, unwanted, "empty-work")
    assert findings(world.a, wanted) == []


def test_a_sources_own_attribute_and_place_are_followed(world):
    for system, name in ((world.a, "level"), (world.b, "grade")):
        system.post("/attributes", name=name, label="Grade", property="http://schema.org/educationalLevel")
    source, copy = copied(world, attributes={"level": "3"}, places=["花巻"])
    assert (copy["attributes"], copy["place_details"][0]["name"]) == ({"grade": "3"}, "花巻")
    world.a.call("PATCH", source["url"], {"attributes": {"level": "4"}, "places": ["盛岡"]})
    found = finding(world.b, copy, "source-changed")
    assert {(each["ours"], each["theirs"]) for each in found["differences"]} == {("3", "4"), ("花巻", "盛岡")}
    world.b.post(found["remedy_url"])
    taken = world.b.get(copy["url"])["work"]
    assert (taken["attributes"], taken["place_details"][0]["name"]) == ({"grade": "4"}, "盛岡")


def test_a_hub_that_is_down_makes_no_orphan_and_a_system_catches_up_after_downtime(world):
    source, copy = copied(world)
    world.hub.kill()
    eventually(lambda: [link["kind"] for link in world.b.get("/health")["links"] if link["error"]] == ["hub"])
    assert "Not answering" in world.b.request("GET", "/status", headers={"Accept-Language": "en"}).text
    world.b.kill()
    world.a.call("PATCH", source["url"], {"title": "While B was down"})
    world.b.start()
    finding(world.b, copy, "source-changed")
    assert findings(world.b, copy, "orphan") == []
