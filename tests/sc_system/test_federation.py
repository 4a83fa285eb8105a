"""Two SC systems, a WE system and a SPARQL engine as real processes, driven by API and in Chromium."""

from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from shared.base.bundled_files import bundled
from tests.support.browser import check_page, sign_in
from tests.support.servers import eventually

QUERY_5_28 = """
PREFIX dc: <http://purl.org/dc/elements/1.1/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX skos: <http://www.w3.org/2004/02/skos/core#> PREFIX frsad: <http://iflastandards.info/ns/fr/frsad/>
SELECT ?title ?term ?label {{
    ?work frsad:P2001 <{0}> ; dc:title ?title . <{0}> frsad:P2003 ?nomen .
    ?nomen skos:related ?name ; rdfs:label ?term . ?name rdfs:label ?label
}}"""


@pytest.fixture(scope="module")
def world(new_servers):
    with new_servers() as servers:
        ndc, nier = servers.system("sc", "NDC"), servers.system("sc", "教科書分類")
        we, engine = servers.system("we", "Library A"), servers.engine()
        ndc.run("import", bundled("fixtures") / "ndc9-excerpt.ttl")
        nier.run("import", bundled("fixtures") / "textbook-classification.ttl")
        for server, kind, other in (
            (ndc, "sc", nier),
            (ndc, "peer", we),
            (nier, "sparql", engine),
            (we, "sc", ndc),
            (we, "sc", nier),
            (we, "sparql", engine),
        ):
            server.run("link", kind, other.url)
        servers.start(ndc, nier, we, engine)
        both = [f"{ndc.url}/themata/375.35", f"{nier.url}/themata/K110.1"]
        for title in ("対話と共同を育てる道徳教育", "修身教授の歴史"):
            we.post("/works", title=title, subjects=both)
        we.post(
            "/works", title="萬國政體論", subjects=[f"{ndc.url}/themata/310", f"{nier.url}/themata/K110.3"]
        )
        for server in (ndc, nier, we):
            server.caught_up()
        yield SimpleNamespace(ndc=ndc, nier=nier, we=we, engine=engine)


def test_an_edit_reaches_the_engine_and_leaves_one_row_for_a_work(world):
    def rows():
        return [
            (row["title"], row["term"], row["label"])
            for row in world.engine.select(QUERY_5_28.format(f"{world.nier.url}/themata/K110.3"))
        ]

    eventually(lambda: rows() == [("萬國政體論", "K110.3", "公民")])
    world.nier.call("PATCH", "/themata/K110.3", {"nomen": {"label": "公民科"}})
    eventually(lambda: rows() == [("萬國政體論", "K110.3", "公民科")])


def test_a_branch_is_copied_with_its_source_and_follows_it_when_copied_again(world):
    source, parent = f"{world.nier.url}/themata/K130", f"{world.ndc.url}/themata/375.9"
    copy = world.ndc.post("/themata/copy", source=source, branch=True, scheme="nier", broader=parent)["thema"]
    assert (copy["url"], copy["source"], copy["broader"]) == (
        f"{world.ndc.url}/schemes/nier/themata/K130",
        source,
        [parent],
    )
    assert world.ndc.get("/themata", under=copy["url"])["count"] == 3
    world.nier.call("PATCH", "/themata/K130", {"nomen": {"label": "国定期"}})
    world.ndc.call("PATCH", copy["url"], {"type": "period"})
    again = world.ndc.post("/themata/copy", source=source)["thema"]
    assert (again["url"], again["nomen"]["label"], again["type"], again["broader"]) == (
        copy["url"],
        "国定期",
        "period",
        [parent],
    )
    for url, cause in (
        (f"{world.we.url}/works/1", "linked SC system"),
        (f"{world.nier.url}/themata/none", "no such record"),
    ):
        refusal = world.ndc.request("POST", "/themata/copy", {"source": url}, {"Accept-Language": "en"})
        assert refusal.status_code == 400 and cause in refusal.text


def test_a_bad_file_ends_the_command_with_status_1(world, tmp_path):
    (tmp_path / "bad.ttl").write_text("@prefix a: <x:> .\na:b a:c")
    done = world.ndc.run("import", tmp_path / "bad.ttl", check=False)
    assert (done.returncode, done.stdout) == (1, "") and "bad.ttl" in done.stderr and "line 2" in done.stderr


def test_the_tree_opens_on_demand_and_also_without_javascript(world, new_page):
    page = new_page()
    page.goto(f"{world.ndc.url}/schemes/ndc9")
    tree = page.locator(".tree")
    expect(tree.get_by_role("link")).to_have_text(["1 哲学", "3 社会科学", "8 言語", "9 文学"])
    tree.get_by_role("button", name="3 社会科学").click()
    tree.get_by_role("button", name="37 教育").press("Enter")
    expect(tree.get_by_role("link", name="370 教育")).to_be_visible()
    tree.get_by_role("button", name="3 社会科学").click()
    expect(tree.get_by_role("link", name="370 教育")).to_be_hidden()
    plain = new_page(java_script_enabled=False)
    plain.goto(f"{world.ndc.url}/schemes/ndc9")
    for name in ("9 文学", "91 日本文学", "910 日本文学"):
        plain.locator(".tree").get_by_role("link", name=name, exact=True).click()
    assert plain.locator(".breadcrumbs li").all_inner_texts()[1:] == ["9 文学", "91 日本文学"]


def test_type_ahead_leads_to_a_thema_and_its_works(world, new_page):
    page = new_page()
    page.goto(world.ndc.url)
    page.locator(".site-search input").fill("道徳")
    expect(page.get_by_role("option").first).to_contain_text("375.35 道徳")
    check_page(page, "type-ahead")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator("#works")).to_contain_text("対話と共同を育てる道徳教育")
    page.goto(f"{world.ndc.url}/themata/31")
    expect(page.locator("#works")).to_contain_text("萬國政體論")
    page.get_by_role("link", name="Include narrower").click()
    expect(page.locator("#works")).not_to_contain_text("萬國政體論")


def test_edit_move_and_undo(world, new_page):
    page = new_page()
    sign_in(page, world.ndc.url)
    page.goto(f"{world.ndc.url}/themata/159")
    page.get_by_role("link", name="Edit").click()
    page.get_by_role("button", name="Add a Nomen").click()
    page.keyboard.insert_text("処世法")
    page.fill("[name=nomens-3-reading]", "ショセイホウ")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("article")).to_contain_text("処世法 ショセイホウ")
    page.get_by_role("link", name="Move").click()
    page.get_by_role("combobox", name="New broader Thema").fill("教育史")
    page.get_by_role("option", name="372 教育史").click()
    page.get_by_role("button", name="Move").click()
    expect(page.locator(".breadcrumbs li").last).to_have_text("372 教育史・事情")
    with page.expect_navigation():
        page.get_by_role("button", name="Undo").click()
    (found,) = world.ndc.caught_up().get("/themata", query="しょせい")["results"]
    assert found["broader"] == [f"{world.ndc.url}/themata/150"]


def test_mapping_by_suggestion_by_search_and_to_a_stand_in(world, new_page):
    page = new_page()
    sign_in(page, world.ndc.url)
    page.goto(f"{world.ndc.url}/themata/375.35")
    page.get_by_role("link", name="Map", exact=True).click()
    expect(page.locator("#suggested li")).to_contain_text("2 Works")
    page.get_by_role("button", name="Accept").click()
    page.locator("#candidates [name=query]").fill("K220.1")
    page.keyboard.press("Enter")
    page.locator("#candidates select").select_option("narrowMatch")
    page.locator("#candidates").get_by_role("button", name="Add").click()
    expect(page.locator("#recorded li")).to_contain_text(
        ["K110.1 修身 Works that carry both: 2", "Narrower match K220.1 修身"]
    )
    page.get_by_role("link", name="New stand-in").click()
    for name, value in {
        "source": "http://dewey.info/class/641/",
        "scheme": "ddc",
        "term": "641",
        "label": "Food and drink",
    }.items():
        page.fill(f"[name={name}]", value)
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Map", exact=True).click()
    page.get_by_role("combobox", name="URL of the other Thema").fill("飲食")
    page.get_by_role("option", name="383.8").click()
    page.locator("#by-url").get_by_role("button", name="Add").click()
    expect(page.locator("#recorded li")).to_contain_text("383.8")
    page.goto(f"{world.ndc.url}/themata/383.8")
    expect(page.locator("#mappings")).to_contain_text("641 Food and drink")


@pytest.mark.parametrize("language", ["en", "ja"])
def test_every_page_is_accessible_and_fits_a_phone(world, new_page, language):
    world.ndc.post("/mappings/suggestions")
    eventually(lambda: world.ndc.get("/mappings/suggestions")["count"])
    edit = f"/edit/themata/{world.ndc.get('/themata/310')['thema']['id']}"
    pages = {
        "home": "/",
        "scheme": "/schemes/ndc9",
        "thema": "/themata/375.35021",
        "search": "/themata?query=教育",
        "edit": edit,
        "map": f"{edit}/mappings?query=修身",
        "mappings": "/mappings",
        "suggestions": "/mappings/suggestions",
        "import": "/import",
        "copy": "/themata/copy",
        "quality": "/schemes/ndc9/quality",
        "index": "/schemes/ndc9/index?letter=き",
        "new": "/schemes/ndc9/lists/new",
        "unused": "/schemes/ndc9/lists/unused",
    }
    page = new_page(language)
    sign_in(page, world.ndc.url)
    for name, path in pages.items():
        assert page.goto(world.ndc.url + path).ok
        assert page.locator("html").get_attribute("lang") == language
        check_page(page, name)


@pytest.mark.parametrize("language", ["en", "ja"])
def test_a_spreadsheet_is_previewed_corrected_imported_and_browsed(world, new_page, language):
    table = "大分類,中分類,よみかた,英語,担当\n自然,,シゼン,Nature,A\n,川,カワ,Rivers,B\n,山,ヤマ,Hills,B\n"
    page = new_page(language)
    sign_in(page, world.nier.url)
    page.goto(f"{world.nier.url}/import")
    page.set_input_files(
        "[name=file]", {"name": f"local-{language}.csv", "mimeType": "text/csv", "buffer": table.encode()}
    )
    page.click("[name=preview]")
    passed_over = {"en": "passed over", "ja": "使わない列"}[language]
    expect(page.locator("#report")).to_contain_text(f"{passed_over}: よみかた, 担当")
    check_page(page, "upload")
    page.get_by_label("よみかた").select_option("reading")
    page.locator("main form .primary").click()
    page.get_by_role("link", name=f"local-{language}", exact=True).click()
    page.locator(".label-languages [href*='clang=en']").click()
    expect(page.locator(".tree")).to_contain_text("Nature")
    page.locator(".label-languages [href*='clang=ja']").click()
    page.locator(".tabs a").nth(1).click()
    page.locator(".letters").get_by_role("link", name="や").click()
    expect(page.locator(".index")).to_have_text("山 ヤマ")
    check_page(page, "index in two languages")


def test_a_catalogue_s_headings_are_linked_and_then_count_as_used(world, tmp_path):
    (tmp_path / "terms.csv").write_text("ID,件名,同義語\n1,河川,流水\n2,湖沼,\n")
    (tmp_path / "books.csv").write_text("id,書名,請求記号,件名\nr1,川の一生,2,流水;無い件名\n")
    world.ndc.run("import", tmp_path / "terms.csv")
    world.we.run("import", tmp_path / "books.csv")
    (work,) = eventually(lambda: world.we.get("/works?query=川の一生")["results"])
    assert work["subjects"] == [f"{world.ndc.url}/schemes/terms/themata/1"]
    world.ndc.post("/mappings/suggestions")
    eventually(
        lambda: (
            [each["label"] for each in world.ndc.get("/schemes/terms/lists/unused")["results"]] == ["湖沼"]
        )
    )
