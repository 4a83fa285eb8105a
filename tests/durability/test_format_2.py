"""What the second release stored opens whole: a library's folder, and its backup."""

import json
import tarfile

import pytest
from lxml import html

from tests.durability.format_2.wakaba import FILES, HERE, Wakaba
from tests.durability.test_format_1 import lost
from tests.support.servers import eventually, hikobae

pytestmark = pytest.mark.servers
FACTS = json.loads((HERE / "answers.json").read_text())
LISTS = ("works", "expressions", "manifestations")


@pytest.fixture(params=["folder", "backup"])
def library(request, tmp_path):
    old = Wakaba(tmp_path / "library")
    old.token = FACTS["token"]
    if request.param == "backup":
        hikobae("library", old.folder, "--restore", HERE / "backup.zip")
    else:
        with tarfile.open(HERE / "library.tar.xz") as packed:
            packed.extractall(old.folder, filter="data")
    try:
        # An upgrade is no more than this.
        yield old.begin("--port", old.port)
    finally:
        old.kill()


def are_one(library, *records):
    return len({library.work_of(record)["url"] for record in records}) == 1


def urls(library):
    return [[each["url"] for each in library.listed(name)] for name in LISTS]


def check_every_answer_is_as_it_was(library):
    now = {path: library.answer_to(path) for path in FACTS["answers"]}
    assert lost(FACTS["answers"], now) == []
    assert {answer["status"] for answer in now.values()} == {200, 301, 410}
    assert library.get("/works", query="灯台守")["count"] == 1


def check_decisions_hold(library, browser):
    assert are_one(library, 18, 19, 32) and are_one(library, 24, 25)
    assert not any(are_one(library, *pair) for pair in ((20, 21), (22, 23), (26, 27)))
    assert library.work_of(25)["creators"] == ["青木春"]
    beetles = library.work_of(3)
    assert (beetles["note"], beetles["attributes"]["grade"]) == ("夏休みの展示に使う", "小1")
    queue, apart = (browser.get(library.origin + path).text for path in ("/review", "/review/kept-apart"))
    assert ("風の丘" in queue, "雪の駅" in queue, "雪の駅" in apart) == (True, False, True)


def check_its_books_have_gained_their_credits(library):
    credited = [(each["name"], each["role"]) for each in library.work_of(1)["book_credits"]]
    assert credited == [("滝川二郎", "illustrator"), ("森野あき", "illustrator")]
    eventually(lambda: library.get("/works", query="滝川二郎")["count"] == 2)
    assert library.call("GET", library.work_of(29)["credits"][0]["agent"])["agent"]["variant_names"] == [
        "澤田賢一"
    ]


def check_a_book_has_its_copies(library):
    (book,) = library.get("/manifestations", record=1)["results"]
    assert [(each["number"], each["call_number"]) for each in book["copies"]] == [
        ("1001", "E-ア"),
        ("1031", "E-ア"),
    ]


def check_the_next_month_joins_its_works(library):
    works = urls(library)[0]
    library.run("we", "import", FILES / "june.csv")
    assert are_one(library, 1, 33) and are_one(library, 24, 1034, 34)
    assert urls(library)[0] == works


def check_its_history_can_be_undone(library):
    for label in ("edit", "split", "agent merge", "merge", "yes"):
        library.call("POST", f"{FACTS['changes'][label]}/undo")
    assert are_one(library, 26, 27) and not are_one(library, 24, 25) and not are_one(library, 18, 19)
    assert (library.work_of(25)["creators"], library.work_of(3)["note"]) == (["青木はる子"], "")


def test_it_opens_whole_and_goes_on_from_where_it_was(library):
    check_every_answer_is_as_it_was(library)
    browser, before = library.signed_in(FACTS["password"]), urls(library)
    check_a_book_has_its_copies(library)
    library.run("we", "import", FILES / "may.csv", "--complete")
    assert urls(library) == before
    check_a_book_has_its_copies(library)
    check_its_books_have_gained_their_credits(library)
    check_decisions_hold(library, browser)
    check_the_next_month_joins_its_works(library)
    check_decisions_hold(library, browser)


def test_its_imports_and_its_edits_can_be_undone(library):
    library.run("we", "undo_import", 2)
    eventually(lambda: library.get("/works", query="古い地図帳")["count"] == 1)
    assert library.get("/manifestations", record=31)["count"] == 0
    check_its_history_can_be_undone(library)


def test_regroup_mends_its_false_merges_and_wrong_wholes(library):
    library.run("we", "regroup")
    browser, form = library.signed_in(FACTS["password"]), {"pair": []}
    answers = {"甲虫": "apart", "夜の灯台守": "adaptation", "となりの探偵団": "volumes", "峠の剣": "volumes"}
    for section in html.fromstring(browser.get(f"{library.origin}/review").text).xpath("//form//section"):
        (pk,) = section.xpath("input[@name='pair']/@value")
        answer = next((answers[title] for title in answers if title in section.text_content()), "")
        form |= {each.name: each.value for each in section.xpath("input[@name!='pair']")}
        form |= {"pair": [*form["pair"], pk], f"answer-{pk}": answer}
    library.submit(browser, "/review", form)
    library.run("we", "import", FILES / "may.csv", "--complete")

    assert len({library.work_of(record)["url"] for record in (3, 4, 5, 6, 7)}) == 5
    assert library.work_of(7)["relations"] == [
        {"type": "transformation_of", "work": library.work_of(6)["url"]}
    ]
    for title, records in {"となりの探偵団": (8, 9, 10), "峠の剣": (11, 12)}.items():
        whole = library.call("GET", library.work_of(records[0])["relations"][0]["work"])["work"]
        volumes = [library.work_of(record)["url"] for record in records]
        assert (whole["title"], [each["volumes"] for each in whole["sets"]]) == (title, [volumes])
    check_decisions_hold(library, browser)
