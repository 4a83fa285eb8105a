from urllib.parse import parse_qsl, urlsplit

import pytest

from shared.base.errors import RemoteMissing, RemoteUnavailable
from shared.biblio.hubs.registry import ADAPTERS, hub_for
from tests.shared.biblio.samples import xml_marc

SRU_REPLY = f"""<searchRetrieveResponse xmlns:m="http://www.loc.gov/MARC21/slim"><numberOfRecords>31</numberOfRecords>
<records><record><recordData>{xml_marc("001 b 7", "245 00$aRain")}</recordData></record></records>
</searchRetrieveResponse>"""


@pytest.mark.parametrize("adapter", ADAPTERS)
def test_rubbish_and_silence_are_failures_and_never_an_empty_result(stand_in, adapter):
    server = stand_in()
    hub = hub_for(server.url, {"adapter": adapter})
    for rubbish in ("", "<html><p>Maintenance</p></html>", "[1]", '{"status": "down"}', b"\xff\x00"):
        for path in (
            "/",
            "/books/opensearch/search",
            "/opensearch/v2/books",
            "/api/opensearch",
            "/search.json",
        ):
            server.reply(path, rubbish)
        with pytest.raises(RemoteUnavailable):
            hub.search("rain")
    server.hanging = True
    with pytest.raises(RemoteUnavailable, match="did not answer within"):
        hub.search("rain", deadline=0.05)


@pytest.mark.parametrize("adapter", ADAPTERS)
def test_nothing_is_asked_for_an_empty_query_or_another_host(stand_in, adapter):
    server = stand_in()
    hub = hub_for(server.url, {"adapter": adapter})
    assert hub.search(" ").records == []
    with pytest.raises(RemoteMissing):
        hub.describe(f"{stand_in().url}/ncid/A1")
    assert server.requests == []


def test_a_merged_record_gives_its_new_url_and_a_deleted_one_is_missing(stand_in):
    server = stand_in()
    server.reply("/ncid/OLD.rdf", status=301, Location="/ncid/NEW.rdf")
    server.reply("/ncid/GONE.rdf", status=410)
    server.reply(
        "/ncid/NEW.rdf",
        f'<RDF><Description about="{server.url}/ncid/NEW#entity"><title>Rain</title></Description></RDF>',
    )
    hub = hub_for(server.url, {})
    assert hub.describe(f"{server.url}/ncid/OLD").url == f"{server.url}/ncid/NEW"
    with pytest.raises(RemoteMissing):
        hub.describe(f"{server.url}/ncid/GONE")


@pytest.mark.parametrize("options", [{}, {"record_url": "https://opac.example.org/show?bib={id}&view=full"}])
def test_any_sru_server_finds_again_what_it_has_found(stand_in, options):
    server = stand_in()
    server.reply("/biblios", SRU_REPLY)
    hub = hub_for(f"{server.url}/biblios", {"adapter": "sru", **options})
    page = hub.search('or "rain*', page=2)
    asked = dict(parse_qsl(urlsplit(server.requests[0]).query))
    assert (page.total, asked["startRecord"], asked["query"]) == (31, "11", r'"or" and "\"rain\*"')
    assert hub.describe(page.records[0].url).title == "Rain"
    assert dict(parse_qsl(urlsplit(server.requests[1]).query))["query"] == 'rec.id="b 7"'
