from shared.services.history import feed
from we_system.matching.models import Decision


def read_all(client):
    entry = client.get("/changes").json()
    url, items = entry["first"]["id"], []
    while url:
        page = client.get(url, headers={"Accept": "application/activity+json"}).json()
        assert (page["type"], page["partOf"]["id"]) == ("OrderedCollectionPage", entry["id"])
        items += page["orderedItems"]
        last, url = url, page.get("next", {}).get("id")
    assert last == entry["last"]["id"]
    return items


def test_every_change_is_in_the_feed_once_and_in_order(catalogue, client, monkeypatch):
    monkeypatch.setattr(feed, "PAGE_SIZE", 2)
    one, two = catalogue.work("One"), catalogue.work("Two")
    catalogue.edit(one, form="novel")
    catalogue.undo(catalogue.delete(two))
    catalogue.merge(two, into=one)
    activities = [(item["type"], item["object"]["id"]) for item in read_all(client)]
    assert activities[:5] == [
        ("Create", one),
        ("Create", two),
        ("Update", one),
        ("Delete", two),
        ("Add", two),
    ]
    assert sorted(activities[5:]) == [
        ("Create", Decision.objects.get().url),
        ("Deprecate", two),
        ("Update", one),
    ]


def test_a_work_is_updated_when_it_gains_an_expression(catalogue, client):
    work = catalogue.work("One")
    catalogue.expression(work)
    assert ("Update", work) in [(item["type"], item["object"]["id"]) for item in read_all(client)]


def test_the_last_page_is_cheap_to_poll(catalogue, client):
    catalogue.work("One")
    url = client.get("/changes").json()["last"]["id"]
    seen = {"If-None-Match": client.get(url)["ETag"]}
    assert client.get(url, headers=seen).status_code == 304
    catalogue.work("Two")
    assert client.get(url, headers=seen).status_code == 200
