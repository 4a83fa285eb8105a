"""Finding the library's books at a public hub by ISBN."""

from datetime import timedelta
from itertools import pairwise
from urllib.parse import parse_qs, urlsplit
from xml.sax.saxutils import escape

import pytest
from django.utils import timezone

from shared.biblio.grouping.same_book import is_same_book
from shared.biblio.hubs.registry import hub_for
from shared.biblio.records.record import Credit, Record
from shared.changes.editing import editing
from shared.changes.models import Change
from shared.changes.undo import undo
from shared.services.links.linking import link
from tests.support.servers import eventually
from we_system.catalogue.models import Manifestation
from we_system.catalogue.services.descriptions import known_id
from we_system.catalogue.services.manifestations import new_link_state
from we_system.federation.models import IsbnQuestion
from we_system.federation.services import isbn_search
from we_system.federation.services.following import Follower

ISBN, OTHER_ISBN = "9784000000017", "9784000000024"
SEARCH = "/opensearch/v2/books"
FEED = """<rdf:RDF xmlns="http://purl.org/rss/1.0/" xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    xmlns:dc="http://purl.org/dc/elements/1.1/"><channel/>%s</rdf:RDF>"""


def book(title="港の灯", creator="アリス・フォックス", translator="井上夏", date="1976", **more):
    creators = [Credit(name) for name in creator.split(";") if name]
    translators = [Credit(name, "translator") for name in translator.split(";") if name]
    return Record(title, creators=creators, contributors=translators, date=date, **{"isbns": [ISBN], **more})


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (book(), book(date="1976-05", translator="井上, 夏")),
        (book(), book("港の燈 : 他二篇")),
        (book(), book(creator="", translator="", date="", isbns=[])),
        (book(), book(creator="Fox, Alice", responsibility="アリス・フォックス著 ; 井上夏訳")),
        (book(), book(creator="フォックス, アリス;井上, 夏", translator="")),
        (book(), book(translator="井上夏;上田秋")),
        (book(volume="上"), book("港の灯 上")),
        (book(volume="第2巻"), book(volume="2")),
        (book("The harbour", "Alice Fox", ""), book("Harbour : a novel", "Fox, A.", "")),
    ],
)
def test_one_book_as_two_catalogues_describe_it(ours, theirs):
    assert is_same_book(ours, theirs) and is_same_book(theirs, ours)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (book(), book("山の灯")),
        (book("港の灯 : 春"), book("港の灯 : 秋")),
        (book(), book(translator="上田秋")),
        (book(translator="林達"), book(translator="小林達", responsibility="小林達訳")),
        (book(translator="井上夏;江口冬"), book(translator="井上夏;上田秋")),
        (book(), book(creator="アリス・フォックス;上田, 秋", translator="")),
        (book(), book(date="2010")),
        (book(date=""), book(translator="井上夏;上田秋")),
        (book(), book(creator="大野空")),
        (book(edition="新版"), book(edition="改訂版")),
        (book(volume="上"), book(volume="下")),
        (book(volume="上"), book()),
        (book(volume="春の巻"), book()),
        (book("港の灯 2"), book()),
        (book(), book(isbns=[OTHER_ISBN])),
    ],
)
def test_another_book_under_the_same_isbn(ours, theirs):
    assert not is_same_book(ours, theirs) and not is_same_book(theirs, ours)


class PublicHub:
    """Answers as CiNii Research does, whose search results give names without roles."""

    def __init__(self, server):
        self.server, self.records = server, {}
        self.come_up()

    def come_up(self):
        self.server.reply(SEARCH, self._search)

    def holds(self, record):
        url = f"{self.server.url}/crid/{len(self.records) + 1}"
        self.records[url] = record
        return url

    def _search(self, handler):
        (isbn,) = parse_qs(urlsplit(handler.path).query)["isbn"]
        return FEED % "".join(
            self._item(url, each) for url, each in self.records.items() if isbn in each.isbns
        )

    def _item(self, url, record):
        names = "".join(
            f"<dc:creator>{each.name}</dc:creator>" for each in record.creators + record.contributors
        )
        isbns = "".join(
            f'<dc:identifier rdf:datatype="cir:ISBN">{isbn}</dc:identifier>' for isbn in record.isbns
        )
        facts = f"<title>{escape(record.title)}</title><dc:date>{record.date}</dc:date>{names}{isbns}"
        return f'<item rdf:about="{url}">{facts}</item>'


class Clock:
    def __init__(self):
        self.now = 0.0

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds


@pytest.fixture
def clock(monkeypatch):
    monkeypatch.setattr(isbn_search, "time", Clock())
    return isbn_search.time


@pytest.fixture
def hub(db, stand_in, clock):
    made = PublicHub(stand_in())
    made.link = link("hub", made.server.url, options={"adapter": "cinii-research"})
    return made


def shelve(record, url=None):
    url = url or f"https://opac.example/{Manifestation.objects.count()}"
    with editing("", "import") as editor:
        return editor.create(Manifestation, new_link_state(url, record))


def search(hub):
    """As a process that has just started does, until nothing is left."""
    follower = Follower(hub.link)
    while follower.step():
        pass


def other_urls(*books):
    return [Manifestation.objects.get(pk=each.pk).other_urls for each in books]


def forget_questions():
    IsbnQuestion.objects.update(asked_at=timezone.now() - timedelta(days=91))


def test_each_translation_under_a_reused_isbn_gets_its_own_url(hub, clock):
    old, new, third = book(date=""), book(translator="上田秋", date=""), book(translator="江口冬", date="")
    new_url, old_url = hub.holds(new), hub.holds(old)
    books = [shelve(each) for each in (old, new, third, book(isbns=[]))]
    search(hub)
    assert other_urls(*books) == [[old_url], [new_url], [], []]
    found = Manifestation.objects.get(pk=known_id([old_url]))
    assert (found.remote_url, found.description) == ("https://opac.example/0", old.as_stored())
    assert Change.objects.filter(action="identify").count() == 2
    assert (len(hub.server.requests), clock.now) == (3, 3 * hub_for(hub.link.url, hub.link.options).pause)


def test_doubt_on_either_side_adds_nothing(hub):
    hub.holds(book())
    hub.holds(book(translator="上田秋", date="2010"))
    hub.holds(book("全集", isbns=[OTHER_ISBN, "9784000000031"]))
    says_too_little = shelve(book(translator="", date=""))
    volumes = [shelve(book("全集", isbns=[isbn])) for isbn in (OTHER_ISBN, "9784000000031")]
    search(hub)
    assert (other_urls(says_too_little, *volumes), len(hub.server.requests)) == ([[], [], []], 3)


def test_another_books_url_is_left_to_it_and_that_book_is_not_asked_about(hub):
    shelve(book("別に登録した本"), hub.holds(book()))
    ours = shelve(book())
    search(hub)
    assert (other_urls(ours), len(hub.server.requests)) == ([[]], 1)


@pytest.mark.parametrize("by_undo", [True, False])
def test_a_url_that_a_cataloguer_took_away_does_not_come_back(hub, api, by_undo):
    url, ours = hub.holds(book()), shelve(book())
    search(hub)
    assert other_urls(ours) == [[url]]
    if by_undo:
        undo(Change.objects.get(action="identify"), "cataloguer")
    else:
        assert api.patch(ours.path, {"other_urls": []}).status_code == 200
    forget_questions()
    search(hub)
    assert (other_urls(ours), len(hub.server.requests)) == ([[]], 2)


def test_a_book_is_asked_about_again_only_when_corrected_or_much_later(hub, clock):
    mistyped, missing = shelve(book("港の火")), shelve(book(isbns=[OTHER_ISBN]))
    url = hub.holds(book())
    search(hub)
    later_url = hub.holds(book(isbns=[OTHER_ISBN]))
    search(hub)
    assert (other_urls(mistyped, missing), len(hub.server.requests)) == ([[], []], 2)

    Manifestation.objects.filter(pk=mistyped.pk).update(description=book().as_stored())
    follower = Follower(hub.link)
    while follower.step():
        pass
    assert other_urls(mistyped, missing) == [[url], []]
    forget_questions()
    clock.sleep(25 * 3600)
    for _ in range(3):
        follower.step()
    assert (other_urls(missing), len(hub.server.requests)) == ([[later_url]], 4)


@pytest.mark.parametrize("failure", [{"status": 500}, {"status": 404}, {"body": "<html>Closed</html>"}])
def test_a_failing_hub_is_asked_ever_less_often_and_a_failure_is_no_answer(hub, clock, failure):
    url, ours = hub.holds(book()), shelve(book())
    hub.server.reply(SEARCH, **failure)
    follower, moments = Follower(hub.link), []
    while len(moments) < 4:
        moment = clock.now
        follower.step()
        moments += [moment] * (len(hub.server.requests) - len(moments))
        clock.sleep(1)
    assert [later - earlier for earlier, later in pairwise(moments)] == [3, 5, 9]
    hub.link.refresh_from_db()
    assert hub.link.error and not IsbnQuestion.objects.exists()

    hub.come_up()
    clock.sleep(16)
    follower.step()
    hub.link.refresh_from_db()
    assert (other_urls(ours), hub.link.error) == ([[url]], "")


def test_a_book_that_the_hub_always_fails_on_holds_up_no_other(hub, clock):
    shelve(book(isbns=[OTHER_ISBN]))
    url, ours = hub.holds(book()), shelve(book())
    hub.server.reply(f"{SEARCH}?isbn={OTHER_ISBN}&format=rss", status=500)
    follower = Follower(hub.link)
    for _ in range(isbn_search.TRIES + 1):
        follower.step()
        clock.sleep(60)
    assert other_urls(ours) == [[url]]


def test_a_stub_is_not_searched(db, stand_in):
    stub = stand_in()
    shelve(book())
    Follower(link("hub", stub.url)).step()
    assert stub.requests == ["/changes"]


def test_a_running_system_finds_an_imported_book_and_a_later_import_still_corrects_it(
    servers, stand_in, tmp_path
):
    hub, server, file = PublicHub(stand_in()), servers.system("we"), tmp_path / "books.csv"
    url = hub.holds(book())
    server.run("link", "hub", hub.server.url, "--option", "adapter=cinii-research")
    server.start()
    for publisher in ("若葉書房", "若葉書店"):
        file.write_text(f"id,title,translator,isbn,publisher\n1,港の灯,井上夏,{ISBN},{publisher}\n")
        server.run("import", file)
        eventually(lambda: server.request("GET", "/manifestations", params={"url": url}).ok)
        found = server.get("/manifestations", url=url)["manifestation"]
        assert (found["other_urls"], found["publisher"]) == ([url], publisher)
    assert sum("isbn=" in path for path in hub.server.requests) == 1
