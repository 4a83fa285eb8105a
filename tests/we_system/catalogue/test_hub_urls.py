"""One Manifestation under several hubs' URLs."""

import pytest
from django.core.management import call_command

from shared.base.errors import InputError
from shared.biblio.records.record import Record
from tests.shared.biblio.hubs import replies
from tests.support.catalogue import hub_record
from we_system.catalogue.models import Manifestation
from we_system.catalogue.services import descriptions

NCID_URL = "https://ci.nii.ac.jp/ncid/BB00000011"


@pytest.fixture
def research(linked):
    hub = linked("hub", adapter="cinii-research")
    hub.reply("/crid/1130000000000000001.rdf", replies.CINII_RESEARCH_BOOK.encode())
    found, empty = replies.CINII_RESEARCH_SEARCH.encode(), replies.CINII_RESEARCH_NOTHING.encode()
    hub.reply("/opensearch/v2/books", lambda request: found if "BB00000011" in request.path else empty)
    hub.record = f"{hub.url}/crid/1130000000000000001"
    return hub


def test_a_link_made_with_an_ncid_is_found_from_cinii_research(catalogue, client, research):
    catalogue.work("River tales", NCID_URL)
    assert catalogue.titles(manifestation_url=research.record) == ["River tales"]
    assert "Already recorded" in client.get("/works", {"manifestation_url": research.record}).content.decode()
    catalogue.work("Second", research.record)
    assert catalogue.get("/manifestations")["count"] == 1


def test_one_command_moves_a_catalogue_and_old_urls_work(catalogue, research, monkeypatch):
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    unknown = "https://ci.nii.ac.jp/ncid/BA00000000"
    work = catalogue.work("One", NCID_URL, unknown)
    call_command("move_hub", "https://ci.nii.ac.jp", research.url, "--dry-run")
    assert catalogue.get(work)["manifestation_urls"] == [NCID_URL, unknown]
    call_command("move_hub", "https://ci.nii.ac.jp", research.url)
    assert catalogue.get(work)["manifestation_urls"] == [research.record, unknown]
    assert catalogue.titles(manifestation_url="http://ci.nii.ac.jp/ncid/BB00000011#entity") == ["One"]
    with pytest.raises(InputError, match="Link it first"):
        call_command("move_hub", "https://ci.nii.ac.jp", "https://unlinked.example")


def test_a_hubs_redirect_leads_to_one_manifestation(catalogue, linked):
    hub = linked("hub")
    hub.reply("/ncid/OLD.rdf", status=301, Location="/ncid/NEW.rdf")
    hub.reply(
        "/ncid/NEW.rdf", hub_record(f"{hub.url}/ncid/NEW", "Title", extra="<dc:publisher>P</dc:publisher>")
    )
    catalogue.work("One", f"{hub.url}/ncid/OLD")
    link = catalogue.get("/manifestations", url=f"{hub.url}/ncid/OLD")
    assert (link["manifestation_url"], link["title"], link["publisher"]) == (
        f"{hub.url}/ncid/NEW",
        "Title",
        "P",
    )


def test_pages_of_a_known_book_do_not_ask_the_hub(catalogue, client, linked):
    hub = linked("hub")
    hub.reply("/ncid/A.rdf", hub_record(f"{hub.url}/ncid/A", "Cached title"))
    work = catalogue.work("One", f"{hub.url}/ncid/A")
    link = catalogue.get("/manifestations", url=f"{hub.url}/ncid/A")["url"]
    assert all("Cached title" in client.get(url).content.decode() for url in (work, link))
    assert len(hub.requests) == 1


@pytest.mark.parametrize(
    ("asked", "state"), [("/books/1", "present"), ("/jpno/9", "present"), ("/books/2", "moved")]
)
def test_only_another_record_of_the_same_kind_means_a_merge(catalogue, asked, state):
    catalogue.work("One", f"https://hub.example{asked}")
    descriptions.remember(Manifestation.objects.get(), Record("Title", url="https://hub.example/books/1"))
    assert Manifestation.objects.get().remote_state == state
    assert catalogue.titles(manifestation_url="https://hub.example/books/1") == ["One"]
