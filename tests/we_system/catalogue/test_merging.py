from itertools import permutations

import pytest

from tests.support.catalogue import book


def test_a_merged_work_gives_all_it_has_and_its_url_leads_on(catalogue, client):
    keep = catalogue.work("ごん狐", book("A"), creators=["新美 南吉"])
    gone = catalogue.work("ごんぎつね", book("B"), creators=["Niimi, Nankichi"], date="1932")
    whole = catalogue.work("童話集", relations=[{"type": "has_part", "work": gone}])
    catalogue.merge(gone, into=keep)
    work = catalogue.get(keep)
    assert (work["variant_title"], work["date"], work["creators"]) == (
        "ごんぎつね",
        "1932",
        ["新美 南吉", "Niimi, Nankichi"],
    )
    assert (work["manifestation_urls"], work["relations"]) == (
        [book("A"), book("B")],
        [{"type": "part_of", "work": whole}],
    )
    for suffix in ("", ".json", ".ttl"):
        response = client.get(gone + suffix)
        assert (response.status_code, response["Location"]) == (301, keep + suffix)
    assert keep in catalogue.refused("patch", gone, 409, title="x")
    assert "itself" in catalogue.refused("post", f"{keep}/merge", 409, into=gone)


def test_one_work_out_of_a_merge_of_six(catalogue):
    keep = catalogue.work("Keep", book("K"), creators=["Common"])
    works = [
        catalogue.work(f"W{n}", book(n), creators=["Common", "Shared", f"Own{n}"], form=f"form {n}")
        for n in range(5)
    ]
    before = catalogue.get(works[0])
    merges = [catalogue.merge(work, into=keep) for work in works]
    catalogue.edit(keep, title="Edited since")
    later = catalogue.expression(keep, language="fre")
    catalogue.undo(merges[0])
    survivor = catalogue.get(keep)
    assert catalogue.get(works[0]) == before
    assert (survivor["title"], survivor["form"]) == ("Edited since", "form 1")
    assert survivor["creators"] == ["Common", "Shared", "Own1", "Own2", "Own3", "Own4"]
    assert [title["text"] for title in survivor["variant_titles"]] == ["W1", "W2", "W3", "W4"]
    assert later in survivor["expressions"] and len(survivor["expressions"]) == 6
    assert [catalogue.status(work) for work in works[1:]] == [301] * 4


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_a_chain_of_merges_comes_apart_in_any_order(catalogue, order):
    a, b, c, d = (
        catalogue.work(name, book(name), creators=["Shared" if name < "D" else "Other", name])
        for name in "ABCD"
    )
    outside = catalogue.work("Outside", relations=[{"type": "has_part", "work": work} for work in (a, c)])
    catalogue.edit(b, relations=[{"type": "precedes", "work": a}])

    def snapshot():
        works = [catalogue.get(work) for work in (a, b, c, d, outside)]
        return [work | {"relations": sorted(map(str, work["relations"]))} for work in works]

    before = snapshot()
    merges = [catalogue.merge(a, into=b), catalogue.merge(b, into=d), catalogue.merge(c, into=d)]
    for number in order:
        catalogue.undo(merges[number])
    assert snapshot() == before


def test_a_merge_that_would_make_a_cycle_is_refused(catalogue):
    bottom = catalogue.work("Bottom")
    middle = catalogue.work("Middle", relations=[{"type": "has_part", "work": bottom}])
    top = catalogue.work("Top", relations=[{"type": "has_part", "work": middle}])
    assert "cycle" in catalogue.refused("post", f"{bottom}/merge", 409, into=top)


def test_agents_merge_and_come_apart(catalogue):
    works = [catalogue.work("W", creators=[name]) for name in ("宮沢 賢治", "Miyazawa, Kenji")]
    keep, gone = (catalogue.get(work)["credits"][0]["agent"] for work in works)
    catalogue.edit(gone, authority_uris=["https://authority.example/1"])
    merge = catalogue.merge(gone, into=keep)
    assert catalogue.get(works[1])["creators"] == ["宮沢 賢治"]
    assert (catalogue.get(keep)["variant_names"], catalogue.get(keep)["authority_uris"]) == (
        ["Miyazawa, Kenji"],
        ["https://authority.example/1"],
    )
    assert catalogue.get(catalogue.work("New", creators=["Miyazawa Kenji"]))["credits"][0]["agent"] == keep
    catalogue.undo(merge)
    assert (catalogue.get(works[1])["creators"], catalogue.get(keep)["variant_names"]) == (
        ["Miyazawa, Kenji"],
        [],
    )


def test_a_split_and_its_undo(catalogue):
    work = catalogue.work("教科書の社会史", book("A"), book("B"), creators=["中村 紀久二"])
    before = catalogue.get(work)
    assert "not all" in catalogue.refused("post", f"{work}/split", 400, expressions=before["expressions"])
    split = catalogue.call("post", f"{work}/split", expressions=before["expressions"][1:], title="改訂版")
    new = catalogue.get(split["url"])
    assert (new["title"], new["creators"], new["manifestation_urls"]) == (
        "改訂版",
        ["中村 紀久二"],
        [book("B")],
    )
    assert catalogue.get(work)["split_into"] == [new["url"]]
    catalogue.undo(split["change"])
    assert (catalogue.get(work), catalogue.status(new["url"])) == (before, 410)


def test_a_merged_work_credits_one_of_two_spellings(catalogue):
    keep, gone = (catalogue.work("舞姫", creators=[name]) for name in ("森鴎外", "森 鷗外"))
    merge = catalogue.merge(gone, into=keep)
    assert catalogue.get(keep)["creators"] == ["森鴎外"]
    catalogue.delete(catalogue.get("/agents")["results"][1]["url"])  # whom nothing credits now
    catalogue.undo(catalogue.undo(catalogue.undo(merge)))
    assert catalogue.get(gone)["creators"] == ["森 鷗外"]


def test_a_work_merge_offers_the_expressions_that_it_doubles(catalogue):
    keep, gone = catalogue.work("W", book("A")), catalogue.work("W", book("B"))
    catalogue.expression(gone, language="fre")
    before = catalogue.get(keep), catalogue.get(gone)
    done = catalogue.call("post", f"{gone}/merge", into=keep)
    assert done["doubled_expressions"] == [
        {"expression": before[1]["expressions"][0], "into": before[0]["expressions"][0]}
    ]
    catalogue.undo(done["change"])
    done = catalogue.call("post", f"{gone}/merge", into=keep, join_expressions=True)
    first, _french = map(catalogue.get, catalogue.get(keep)["expressions"])
    assert first["manifestation_urls"] == [book("A"), book("B")]
    catalogue.undo(done["change"])
    assert (catalogue.get(keep), catalogue.get(gone)) == before


def test_a_merged_manifestation_is_found_by_either_url(catalogue):
    works = [catalogue.work(name, book(name)) for name in "AB"]
    keep, gone = (catalogue.get("/manifestations", url=book(name))["url"] for name in "AB")
    merge = catalogue.merge(gone, into=keep)
    assert (catalogue.status(gone), catalogue.get("/manifestations", url=book("B"))["url"]) == (301, keep)
    assert catalogue.get(works[1])["manifestation_urls"] == [book("A")]
    catalogue.undo(merge)
    assert catalogue.get("/manifestations", url=book("B"))["url"] == gone


def test_an_agent_who_was_two_is_split(catalogue):
    works = [catalogue.work(title, creators=["鈴木 一郎"]) for title in ("経済", "野球")]
    agent = catalogue.get(works[0])["credits"][0]["agent"]
    assert "not all" in catalogue.refused("post", f"{agent}/split", 400, works=works)
    done = catalogue.call("post", f"{agent}/split", works=works[1:], dates="1973-")
    assert [catalogue.get(work)["credits"][0]["agent"] for work in works] == [agent, done["url"]]
    assert (catalogue.get(done["url"])["name"], catalogue.get(done["url"])["dates"]) == ("鈴木 一郎", "1973-")
    catalogue.undo(done["change"])
    assert (catalogue.get(works[1])["credits"][0]["agent"], catalogue.status(done["url"])) == (agent, 410)
