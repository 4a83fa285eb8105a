"""The hub among real servers, seen in a browser."""

from contextlib import closing
from types import SimpleNamespace

import pytest
import requests

from shared.base.bundled_files import bundled
from shared.biblio.hubs.cinii_books import CiniiBooks
from tests.mi_hub_stub.profiles.samples import FIGURE_6_LINES
from tests.support.browser import check_page, sign_in
from tests.support.servers import eventually, free_port
from tests.support.stand_in import StandIn

CATALOGUE = """\
id,title,creator,publisher,subject,manifestation_id,manifestation_title
M1,対話と共同を育てる道徳教育,,,NDC9:375.35,,
M2,斯邁爾斯自助論,斯邁爾斯,,,,
G1,ごんぎつね,新美南吉,大日本図書,,G,ごんぎつねとてぶくろ
G2,手ぶくろを買いに,新美南吉,大日本図書,,G,ごんぎつねとてぶくろ
""" + "".join(f"T{n},随筆 その{n},,,,BIG,随筆大全\n" for n in range(1, 280))
_LINK = """
from django.core.management import call_command
for arguments in {commands!r}:
    call_command(*arguments)
"""


def prepare(server, *commands):
    """Several commands in one process."""
    server.run("shell", "-c", _LINK.format(commands=[[str(part) for part in one] for one in commands]))


@pytest.fixture(scope="module")
def federation(new_servers):
    with new_servers() as servers, closing(StandIn()) as b:
        hub, sc, a, engine = (
            servers.system("hub"),
            servers.system("sc"),
            servers.system("we"),
            servers.engine(),
        )
        (catalogue := servers.folder / "catalogue.csv").write_text(CATALOGUE)
        common = [("link", "sparql", engine.url)]
        to_sc = ("link", "sc", sc.url)
        peers = [
            ("link", "peer", a.url, "--name=A図書館"),
            ("link", "peer", b.url, "--name=B図書館"),
            ("link", "peer", f"http://127.0.0.1:{free_port()}", "--name=C図書館"),
        ]
        prepare(hub, ("import", catalogue), ("use_profile", "ncr-book-2"), *peers, to_sc, *common)
        schemes = {"ndc9": "ndc9-excerpt.ttl", "nier": "textbook-classification.ttl"}
        prepare(
            sc,
            *(("import", bundled("fixtures") / name, f"--scheme={code}") for code, name in schemes.items()),
            *common,
        )
        prepare(a, ("link", "hub", hub.url), to_sc, *common, ("import", catalogue))
        servers.start(engine, hub, sc, a)
        themata = [sc.get("/themata.json", notation=one)["results"][0]["url"] for one in ("375.35", "K110.1")]
        a.post("/works", title="修身書", subjects=themata)
        (self_help,) = a.get("/works.json", manifestation_url=f"{hub.url}/ncid/M2")["results"]
        a.call("PATCH", self_help["url"], {"subjects": themata[1:]})
        parts = [one["url"] for one in a.get("/works.json", manifestation_url=f"{hub.url}/ncid/G")["results"]]
        whole = a.post(
            "/works",
            title="ごんぎつねとてぶくろ",
            creators=["新美南吉"],
            relations=[{"type": "has_part", "work": url} for url in parts],
            expressions=[{"manifestation_url": f"{hub.url}/ncid/G"}],
        )["work"]
        copy = {"id": 1, "title": whole["title"], "relations": [{"type": "same_as", "work": whole["url"]}]}
        b.reply("/works.json", lambda asked: [copy] if "%2FG&" in asked.path else [])
        eventually(lambda: "斯邁爾斯自助論" in requests.get(f"{hub.url}/opac/M1").text)
        hub.caught_up()
        yield SimpleNamespace(hub=hub, a=a, engine=engine)


def test_the_adapter_over_http(federation):
    hub = CiniiBooks(federation.hub.url)
    assert len(hub.describe(f"{hub.url}/ncid/BIG").contents) == 279
    assert [record.title for record in hub.search("自助論").records] == ["斯邁爾斯自助論"]


def test_the_thesis_s_chain_from_one_scheme_to_another(federation, new_page):
    page = new_page(java_script_enabled=False)
    page.goto(f"{federation.hub.url}/opac/M1")
    route = page.inner_text("#related-materials h3")
    assert (route.startswith("375.35 道徳"), "→ K110.1" in route) == (True, True)
    page.click("#related-materials >> text=斯邁爾斯自助論")
    assert page.url == f"{federation.hub.url}/opac/M2"
    page.click("text=Related works >> nth=0")
    assert (page.url.startswith(federation.a.url), "斯邁爾斯自助論" in page.inner_text("h1")) == (True, True)


def test_the_widget_is_let_through_the_content_security_policy(federation, new_page):
    page = new_page()
    with page.expect_response(lambda response: "/related.json" in response.url) as asked:
        page.goto(f"{federation.hub.url}/opac/M2")
    assert asked.value.ok
    assert (
        federation.a.url
        not in requests.get(f"{federation.hub.url}/ncid/G").headers["Content-Security-Policy"]
    )


def test_a_reader_s_choice_of_sources_is_remembered_without_javascript(federation, new_page):
    page = new_page(java_script_enabled=False)
    page.goto(f"{federation.hub.url}/ncid/G")
    assert "C図書館 did not answer" in page.inner_text("#works")
    assert page.locator(".clusters > li").count() == 3
    assert page.locator(".members .badge").all_inner_texts() == ["A図書館", "B図書館"]
    page.get_by_label("C図書館").uncheck()
    page.click("text=Apply")
    page.goto(f"{federation.hub.url}/ncid/BIG")
    assert "C図書館" not in page.inner_text("#works")
    assert page.locator(".clusters > li").count() >= 279
    assert page.locator(".clusters > li:visible").count() == 10


def test_figure_6_is_typed_into_the_form_without_javascript(federation, new_page):
    page = new_page("ja", java_script_enabled=False)
    sign_in(page, federation.hub.url)
    page.goto(f"{federation.hub.url}/describe")
    typed = {
        "本タイトル": "知識資本の国際政治経済学",
        "タイトル関連情報": "知財・情報・ビジネスモデルのグローバルダイナミズム",
        "責任表示": "関下稔,中川涼司編著",
        "出版地": "東京",
        "出版者": "同友館",
        "出版年": "2010.6",
        "ページ数": "311p",
        "大きさ": "21cm",
        "ISBN": "978-4-496-04682-7",
    }
    for label, text in typed.items():
        page.get_by_role("textbox", name=label).first.fill(text)
    page.locator("summary:visible", has_text="その他のエレメント").last.click()
    page.get_by_role("textbox", name="入手条件").fill("2900円")
    page.get_by_role("button", name="このエリアを追加: ISBN").click()
    page.get_by_role("textbox", name="ISBN").nth(1).fill("0-8044-2957-X")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert page.locator(".isbd p").all_inner_texts() == [*FIGURE_6_LINES, "ISBN 0-8044-2957-X"]


@pytest.mark.parametrize("language", ["ja", "en"])
def test_pages_are_accessible_and_fit_a_phone(federation, new_page, language):
    page = new_page(language)
    sign_in(page, federation.hub.url)
    paths = {
        "ja": "/ncid/G /opac/M1 /ncid/G/merge /profiles/library /ncid/G/edit",
        "en": "/opac?author=新美 /ncid/BIG /profiles /terms/ncr1987_2.owl /describe",
    }
    for path in paths[language].split():
        assert page.goto(federation.hub.url + path).ok
        check_page(page, f"hub {path}")


def test_an_engine_that_is_down_is_named(federation):
    federation.engine.kill()
    page = requests.get(f"{federation.hub.url}/opac/M1", headers={"Accept-Language": "en"})
    assert f"127.0.0.1:{federation.engine.port} did not answer" in page.text
