"""Forms and filters take the record or the value that was meant."""

import pytest
from lxml import html

from shared.changes.models import Change
from tests.support.browser import check_page, sign_in
from tests.support.catalogue import book, serve_thema
from tests.support.forms import Form
from tests.we_system.catalogue.test_own_attributes import define


@pytest.fixture
def namesakes(catalogue):
    return [
        catalogue.call("post", "/agents", name="鈴木一郎", **marks)["url"]
        for marks in ({"dates": "1901-1980"}, {"dates": "1973-", "qualifier": "野球選手"})
    ]


def credited(catalogue, url):
    return [each["agent"] for each in catalogue.get(url)["credits"]]


def test_the_picked_namesake_is_credited_and_stays_so(catalogue, signed_in, namesakes):
    work = (
        Form(signed_in, "/works/new")
        .send(title="打撃", credits__name="鈴木一郎", credits__picked=namesakes[1])
        .url
    )
    form = Form(signed_in, f"{work}/edit")
    assert form.fields["credits-name"][0] == "鈴木一郎 (1973-, 野球選手)"
    form.send(credits__role=["editor", "author"])
    assert credited(catalogue, work) == namesakes[1:]
    Form(signed_in, f"{work}/edit").send(credits__name=["山田花子", ""])
    assert catalogue.get(work)["creators"] == ["山田花子"]


@pytest.mark.parametrize("typed", ["鈴木一郎（1973-, 野球選手）", "鈴木一郎 <{}>", "{}"])
def test_without_javascript_a_bare_name_is_asked_about(catalogue, signed_in, namesakes, typed):
    again = Form(signed_in, "/works/new").returned(title="打撃", credits__name="鈴木一郎")
    assert f"鈴木一郎 (1901-1980) &lt;{namesakes[0]}&gt;" in again.text
    work = again.send(credits__name=[typed.format(namesakes[1]), ""]).url
    assert (credited(catalogue, work), catalogue.get("/agents")["count"]) == (namesakes[1:], 2)


def test_the_desk_keeps_the_picked_namesake(catalogue, signed_in, namesakes, linked):
    entered = {"manifestation_url": f"{linked('hub').url}/ncid/1", "title": "打撃", "create": ""}
    row = {"creators-name": "鈴木一郎", "creators-role": "author", "creators-picked": namesakes[1]}
    signed_in.post("/desk/record", entered | row)
    assert credited(catalogue, catalogue.get("/works")["results"][0]["url"]) == namesakes[1:]


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_suggestions_tell_namesakes_apart(servers, new_page, language):
    server = servers.system("we").start()
    made = [
        server.post("/agents", name="鈴木一郎", dates=dates)["agent"]["url"]
        for dates in ("1901-1980", "1973-", "", "")
    ]
    server.caught_up()
    page = new_page(language)
    sign_in(page, server.url)
    page.goto(f"{server.url}/works/new")
    page.fill("[name=title]", "打撃")
    page.fill("[name=credits-name]", "鈴木")
    page.wait_for_selector("[role=option]")
    assert len(set(page.locator("[role=option]").all_inner_texts())) == 4
    page.click("[role=option]:has-text('1973-')")
    check_page(page, "namesake-picked")
    with page.expect_navigation():
        page.click("main .primary")
    assert server.get("/works")["results"][0]["credits"][0]["agent"] == made[1]


def test_a_refused_merge_stays_on_its_page_with_its_ticks(catalogue, signed_in):
    kept, other = catalogue.work("ごん狐"), catalogue.work("ごん狐")
    form = Form(signed_in, f"{kept}/merge")
    again = form.returned()
    assert "Tick at least one" in again.text and other in again.text
    assert form.returned(merged=[other, book(1)]).fields["merged"] == [other]
    catalogue.merge(other, kept)
    assert "had already been merged" in form.send(merged=other, follow=True).text


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("attributes.source", "https://example.org/reading-lists/2026/grade-"),
        ("form", "とても長い選択肢" * 5),
    ],
)
def test_long_values_that_begin_alike_are_two_facets(catalogue, client, as_administrator, name, start):
    define(catalogue, "source", kind="url")
    for end in "34":
        value = start + end
        catalogue.work(end, **{"form": value} if name == "form" else {"attributes": {"source": value}})
    assert catalogue.titles(**{name: f"{start}4"}) == ["4"]
    links = html.fromstring(client.get("/works").text).xpath(f"//aside//a[contains(@href, '{name}=')]")
    found = {
        link.text_content().split()[0]: catalogue.api.get(f"/works{link.get('href')}").json()["results"]
        for link in links
    }
    assert {label: [work["title"] for work in works] for label, works in found.items()} == {
        f"{start}3": ["3"],
        f"{start}4": ["4"],
    }


def test_agents_and_expressions_are_filtered_by_own_attributes(catalogue, as_administrator):
    define(catalogue, "born_here", entity="agent")
    define(catalogue, "level", entity="expression", kind="number")
    define(catalogue, "grade")
    for value in "12":
        catalogue.call("post", "/agents", name=f"鈴木 {value}", attributes={"born_here": value})
        catalogue.expression(catalogue.work(value, attributes={"grade": value}), attributes={"level": value})

    def found(path, name, value, **query):
        return [
            each["attributes"]
            for each in catalogue.get(path, **{f"attributes.{name}": value}, **query)["results"]
        ]

    assert (
        found("/agents", "born_here", "2")
        == found("/agents", "born_here", "2", query="鈴木")
        == [{"born_here": "2"}]
    )
    assert found("/expressions", "level", "２") == found("/expressions", "grade", "2") == [{"level": 2}]
    assert "born_here" in catalogue.refused("get", "/agents", 400, **{"attributes.grade": "1"})


def test_only_an_administrator_undoes_a_change_to_an_attribute(
    catalogue, signed_in, cataloguer, as_administrator
):
    attribute = define(catalogue)
    change = catalogue.edit(attribute, label="Year")
    assert "/undo" in signed_in.get(change).text
    cataloguer.is_superuser = False
    cataloguer.save()
    assert "/undo" not in signed_in.get(change).text
    assert "Only an administrator" in catalogue.refused("post", f"{change}/undo", 403)
    assert signed_in.post(f"{change}/undo").status_code == 403
    assert not Change.objects.filter(action="undo").exists()


def test_a_subject_is_shown_with_its_lists_name(catalogue, client, linked):
    thema = serve_thema(linked("sc"), "1", "祭り", scheme="table-65a539f8", scheme_name="郷土資料件名")
    page = client.get(catalogue.work("村の祭り", subjects=[thema])).text
    assert "郷土資料件名 1" in page and "65A539F8" not in page
