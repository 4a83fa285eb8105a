"""The demo, as a script sees it."""

import signal
import socket

import psutil
import pytest
import requests

from tests.support.servers import eventually, hikobae, select

FRSAD, FRBRER = "http://iflastandards.info/ns/fr/frsad/", "http://iflastandards.info/ns/fr/frbr/frbrer/"
PREFIXES = """PREFIX dc: <http://purl.org/dc/elements/1.1/>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
"""


def works(demo, base, **query):
    return demo.http.get(f"{base}/works", params=query).json()["results"]


def test_the_four_queries_of_the_thesis_lead_from_one_book_to_another(demo):
    on_ndc = select(
        demo.sparql,
        f"""{PREFIXES} SELECT ?work ?title WHERE {{
            ?work <{FRSAD}P2001> <{demo.ndc}/themata/375.35>. ?work dc:title ?title . }}""",
    )
    assert sorted(row["title"] for row in on_ndc) == ["対話と共同を育てる道徳教育", "小学修身書"]

    query = "SELECT ?thema WHERE {{ <{}> <{}P2001> ?thema . FILTER contains(str(?thema), '{}') . }}"
    themata = [
        row["thema"]
        for work in on_ndc
        for row in select(demo.sparql, query.format(work["work"], FRSAD, demo.textbook))
    ]
    assert themata == [f"{demo.textbook}/themata/K110.1"]

    rows = select(
        demo.sparql,
        f"""{PREFIXES} SELECT ?work ?title ?nomen ?nomen_name ?nomen_label ?nomen_name_label WHERE {{
            ?work <{FRSAD}P2001> <{themata[0]}>. ?work dc:title ?title . <{themata[0]}> <{FRSAD}P2003> ?nomen .
            ?nomen skos:related ?nomen_name. ?nomen rdfs:label ?nomen_label. ?nomen_name rdfs:label ?nomen_name_label. }}""",
    )
    found = sorted((row["title"], row["nomen_label"], row["nomen_name_label"]) for row in rows)
    assert found == [("小学修身書", "K110.1", "修身"), ("斯邁爾斯自助論", "K110.1", "修身")]

    (work,) = (row["work"] for row in rows if row["title"] == "斯邁爾斯自助論")
    books = select(
        demo.sparql,
        f"""SELECT ?expression ?manifestation WHERE {{
            <{work}> <{FRBRER}P2001> ?expression . ?expression <{FRBRER}P2003> ?manifestation . }}""",
    )
    assert [row["manifestation"] for row in books] == [f"{demo.hub}/ncid/DEMO0002"]


def test_the_examples_of_the_thesis(demo):
    for query in ({"query": "公民"}, {"query": "万国政体論"}, {"thema_url": f"{demo.ndc}/subject/310"}):
        assert [work["title"] for work in works(demo, demo.a, **query)] == ["萬國政體論"]
    anthology = f"{demo.hub}/ncid/BA30435833"
    assert [len(works(demo, base, manifestation_url=anthology)) for base in demo.we] == [3, 1]
    anne = demo.http.get(f"{demo.a}/manifestations", params={"url": f"{demo.hub}/ncid/BB13942810"}).json()[
        "manifestation"
    ]
    assert (len(anne["expressions"]), anne["publisher"], anne["isbns"]) == (
        3,
        "IBCパブリッシング",
        ["9784794602237"],
    )
    related = demo.http.get(
        f"{demo.a}/related", params={"manifestation_url": f"{demo.hub}/ncid/DEMO0001"}
    ).json()
    assert "斯邁爾斯自助論" in [book["title"] for book in related["results"]]


def test_an_edit_reaches_the_engine_with_its_text_unchanged(demo):
    (work,) = works(demo, demo.a, query="中学修身書")
    title = 'a" . } ; DROP ALL # \\u0022 \\ <b>\n次の行'
    assert demo.http.patch(work["url"], json={"title": title}).ok
    eventually(
        lambda: (
            select(demo.sparql, f"{PREFIXES} SELECT ?t {{ <{work['url']}> dc:title ?t }}") == [{"t": title}]
        )
    )


def test_the_public_endpoint_reads_chosen_graphs_and_nothing_else(demo, stand_in):
    endpoint, other = f"{demo.a}/sparql", stand_in()
    count = f"SELECT (COUNT(?w) AS ?n) {{ ?w a <{FRBRER}C1001> }}"
    reply = requests.get(endpoint, params={"query": count, "default-graph-uri": demo.b})
    assert reply.json()["results"]["bindings"][0]["n"]["value"] == "8"
    graphs = {"query": "SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }", "named-graph-uri": demo.b}
    assert [row["g"]["value"] for row in requests.get(endpoint, graphs).json()["results"]["bindings"]] == [
        demo.b
    ]
    assert requests.post(endpoint, data={"update": "DROP ALL"}).status_code == 403
    for query in ("DROP ALL", f"SELECT * {{ SERVICE <{other.url}> {{ ?s ?p ?o }} }}", f"LOAD <{other.url}>"):
        assert requests.post(endpoint, data={"query": query}).status_code == 400
    assert (other.requests, select(endpoint, count)) == ([], [{"n": "23"}])
    download = requests.post(
        endpoint, data={"query": 'SELECT ("=1+1" AS ?a) (-1 AS ?b) {}', "download": "csv"}
    )
    assert download.content.decode("utf-8-sig").split() == ["a,b", "'=1+1,-1"]


def test_the_token_is_good_on_every_system(demo):
    for base in (*demo.we, *demo.sc, demo.hub):
        assert requests.post(f"{base}/changes/999999/undo").status_code in (302, 401, 403)
        assert demo.http.post(f"{base}/changes/999999/undo").status_code == 404


def test_a_second_demo_says_that_the_ports_are_taken(demo, tmp_path):
    done = hikobae("demo", "--dir", tmp_path / "other", "--port", demo.port, check=False)
    assert (done.returncode, "--port" in done.stderr, (tmp_path / "other").exists()) == (1, True, False)


def test_sigterm_stops_everything(demo):
    children = psutil.Process(demo.process.pid).children(recursive=True)
    assert len(children) >= 6
    demo.process.send_signal(signal.SIGTERM)
    assert demo.process.wait(30) == 0
    eventually(
        lambda: not any(child.is_running() and child.status() != psutil.STATUS_ZOMBIE for child in children)
    )
    for port in range(demo.port, demo.port + 6):
        with pytest.raises(ConnectionRefusedError):
            socket.create_connection(("127.0.0.1", port))
