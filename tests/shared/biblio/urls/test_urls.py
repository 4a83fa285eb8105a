from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shared.base.errors import InputError
from shared.biblio.hubs.registry import hub_for
from shared.biblio.urls.canonical import canonical_url, url_key

SPELLINGS = {
    "https://ci.nii.ac.jp/ncid/BA12345678": [
        "http://CI.nii.ac.jp/ncid/BA12345678#entity",
        "https://ci.nii.ac.jp/en/ncid/BA12345678.rdf",
        " https://ci.nii.ac.jp:443/ncid/BA12345678/?l=en&utm_source=x ",
    ],
    "https://cir.nii.ac.jp/crid/1234": ["http://cir.nii.ac.jp/crid/1234.json?lang=en"],
    "https://ndlsearch.ndl.go.jp/books/R100000002-I000012345678": [
        "http://iss.ndl.go.jp/books/R100000002-I000012345678-00",
        "https://iss.ndl.go.jp/books/R100000002-I000012345678-00.rdf?locale=en",
        "https://ndlsearch.ndl.go.jp/en/books/R100000002-I000012345678#material",
        "http://id.ndl.go.jp/bib/000012345678",
    ],
    "https://id.ndl.go.jp/jpno/21719306": ["http://id.ndl.go.jp/jpno/21719306"],
    "https://openlibrary.org/books/OL1M": ["http://www.openlibrary.org/books/OL1M/A_title?v=2"],
    "https://lccn.loc.gov/85000002": ["http://lccn.loc.gov/85-2/marcxml"],
}


@pytest.mark.parametrize("canonical", SPELLINGS)
def test_spellings_meet_at_the_hub_of_their_host(canonical):
    hub = hub_for(canonical, {})
    for spelling in (canonical, *SPELLINGS[canonical]):
        assert canonical_url(spelling) == hub.record_url(spelling) == canonical


def test_a_stub_keeps_its_scheme_and_claims_only_its_own_records():
    hub = hub_for("http://127.0.0.1:8003/hub", {})
    assert hub.record_url("https://127.0.0.1:8003/hub/en/opac/本1/?l=en") == f"{hub.url}/ncid/%E6%9C%AC1"
    assert url_key("https://example.org/ncid/A1.rdf") == url_key("http://example.org/ncid/%411")
    for other in (
        "https://ci.nii.ac.jp/ncid/A1",
        f"{hub.url}/books/search",
        f"{hub.url}2/ncid/A1",
        "rubbish",
    ):
        assert hub.record_url(other) is None


@pytest.mark.parametrize(
    "url",
    ["", "ftp://example.org/a", "http://a@example.org/", "http://example.org/a b", "http://example.org/<a>"],
)
def test_anything_but_a_plain_url_is_refused(url):
    with pytest.raises(InputError):
        canonical_url(url)


@given(
    st.sampled_from(["http://example.org", "http://ci.nii.ac.jp", "http://iss.ndl.go.jp"]),
    st.lists(
        st.sampled_from(
            ["/", "/en", "/ncid", "/opac", "/a", ".rdf", "%2F", "%2e", "é", "?", "l=en", "&", "#"]
        )
    ),
)
def test_a_canonical_url_stays_as_it_is(host, parts):
    with suppress(InputError):
        canonical = canonical_url(f"{host}/{''.join(parts)}")
        assert canonical_url(canonical) == canonical


def test_an_unknown_adapter_is_refused_with_the_choices():
    with pytest.raises(InputError, match="choose from cinii-books"):
        hub_for("http://example.org", {"adapter": "z3950"})
