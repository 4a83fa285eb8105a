import csv
import random

import requests

from tests.durability.writers import add_work
from tests.stack import solr
from tests.support.servers import eventually

NOTICE = "The search server is not answering"
WORDS = "萬國 万国 公民 髙橋 高橋 銀河鉄道の夜 ぎんが ギンガ ｷﾞﾝｶﾞ 雨 雨ニモマケズ 𠮷野 한국어 Rain rain rainbow Éire İz Straße and NOT C++ 3.14 Москва".split()  # noqa: E501, SIM905
QUERIES = [
    *WORDS,
    *(
        "国",
        "鉄道",
        "道の",
        "銀河 夜",
        "雨　公民",
        "eire",
        "STRASSE",
        "rai",
        "rain bow",
        "моск",
        "Author 3",
        "absent",
    ),
    *(
        "rain AND NOT 公民",
        "rain OR 雨",
        "text:rain",
        '"rain',
        "rain*",
        "*:*",
        "{!lucene}rain",
        "-rain",
        "(rain)^2\\",
    ),
    *(
        "ginga tetsudo",
        "ぎんがてつどうのよる",
        "こうみん",
        "ame ni mo makezu",
        "銀河鉄道の朝",
        "rainbwo",
        "takahashi rain",
    ),
    " ".join(chr(0x4E00 + n) for n in range(250)),
]


def test_the_same_searches_find_the_same_records_in_the_same_order(servers, tmp_path):
    chance, file = random.Random(7), tmp_path / "catalogue.csv"
    with file.open("w", encoding="utf-8") as text:
        rows = csv.writer(text)
        rows.writerow(["title", "creator", "language", "url"])
        for n in range(400):
            title = " ".join(chance.sample(WORDS, chance.randint(1, 3)))
            creator = f"{chance.choice(WORDS)} Author {n % 40}"
            rows.writerow([title, creator, chance.choice(["jpn", "eng"]), f"https://hub.example/ncid/{n}"])
    on_fts5, on_solr = both = servers.system("we", embedded=True), servers.system("we")
    for server in both:
        server.run("import", file)
        server.start().call("PATCH", "/works/5", {"title": "雨"})
        server.post("/works/7/merge", into=f"{server.url}/works/6")
        server.caught_up()

    def found(server, path, parameters):
        page = server.request("GET", path, params=parameters).json()
        return page.get("count"), page.get("corrected"), [record["id"] for record in page.get("results", [])]

    variants = [{}, {"typing": 1}, {"language": "eng"}, {"page": 2}, {"sort": "title"}]
    searches = [("/works", {"query": query, **variant}) for query in QUERIES for variant in variants]
    searches += [(path, {"query": query}) for path in ("/agents", "/manifestations") for query in QUERIES]
    expected = [found(on_fts5, *search) for search in searches]
    for search, hits in zip(searches, expected, strict=True):
        assert found(on_solr, *search) == hits, search
    assert sum(ids != sorted(ids) for _count, _corrected, ids in expected) > 50
    assert {"銀河鉄道の夜", "rainbow"} <= {corrected for _count, corrected, _ids in expected}

    shards = requests.get(f"{on_solr.env['SOLR_URL']}/select?q=*:*&shards.info=true").json()["shards.info"]
    assert [shard["numFound"] > 100 for shard in shards.values()] == [True, True]


def titles(server):
    reply = server.request("GET", "/works?query=rain")
    return reply.ok and [work["title"] for work in reply.json()["results"]]


def test_writes_go_on_without_solr_and_it_catches_up(servers):
    server, own_solr = servers.system("we"), servers.add(solr.SingleSolr(servers.folder / "solr"))
    server.env["SOLR_URL"] = own_solr.url
    servers.start(own_solr, server)

    def page(path):
        return requests.get(server.url + path, headers={"Accept-Language": "en"})

    add_work(server, "Rain before", 1)
    renamed = add_work(server, "Rain to be renamed", 2)
    eventually(lambda: titles(server) == ["Rain before", "Rain to be renamed"])

    own_solr.kill()
    book = add_work(server, "Rain meanwhile", 3)["manifestation_urls"][0]
    server.call("PATCH", renamed["url"], {"title": "Snow"})
    eventually(lambda: server.get("/health")["status"] == "degraded")
    for path in ("/", "/works", "/works/1", f"/works?manifestation_url={book}"):
        assert (path, page(path).status_code, NOTICE in page(path).text) == (path, 200, True)
    assert server.get("/works", manifestation_url=book)["count"] == 1
    assert server.request("GET", "/works?query=rain").status_code == 503
    assert NOTICE in page("/works?query=rain").text

    own_solr.start()
    eventually(lambda: titles(server) == ["Rain before", "Rain meanwhile"])
    eventually(lambda: NOTICE not in page("/works/1").text)
    assert "Traceback" not in server.log.read_text()


def test_an_emptied_collection_is_filled_again_and_another_instances_is_left_alone(servers):
    owner, other = servers.system("we").start(), servers.system("we")
    add_work(owner, "Rain", 1)
    eventually(lambda: titles(owner) == ["Rain"])
    solr.empty(owner.env["SOLR_URL"])
    eventually(lambda: titles(owner) == ["Rain"])

    other.env["SOLR_URL"] = owner.env["SOLR_URL"]
    add_work(other.start(), "Snow", 1)
    eventually(lambda: f"belongs to {owner.url}" in other.get("/health")["search"]["error"])
    assert titles(owner) == ["Rain"]

    owner.kill()
    other.run("reindex")
    assert other.get("/works", query="snow")["count"] == 1
    assert titles(other) == []


def test_a_page_deeper_than_solr_can_bear_is_refused(catalogue, api, monkeypatch):
    for number in range(10, 24):
        catalogue.work(f"Rain {number}")
    monkeypatch.setattr("shared.services.search.solr.DEEPEST", 12)
    assert catalogue.titles(query="rain", per_page=2, page=6) == ["Rain 20", "Rain 21"]
    refusal = api.get("/works", {"query": "rain", "per_page": 2, "page": 7})
    assert (refusal.status_code, "first 12 hits" in refusal.json()["detail"]) == (400, True)
