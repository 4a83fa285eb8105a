import pytest
from django.http import HttpResponse

from shared.site.former_urls import FormerUrlsMiddleware


@pytest.mark.parametrize(
    ("old", "new", "proxies", "path", "had_prefix", "location"),
    [
        ("https://a.example", "https://b.example/c", 1, "/works/1", False, "https://b.example/c/works/1"),
        ("https://a.example/x", "https://b.example", 1, "/x/works/1", False, "https://b.example/works/1"),
        ("https://a.example/x", "https://b.example", 1, "/works/1", False, "https://b.example/works/1"),
        ("https://a.example/x", "https://a.example", 1, "/x/works/1", False, "https://a.example/works/1"),
        ("https://a.example/x", "https://a.example", 1, "/works/1", False, None),
        ("http://a.example", "http://a.example/c", 0, "/works/1", False, "http://a.example/c/works/1"),
        ("http://a.example", "http://a.example/c", 0, "/works/1", True, None),
        ("http://a.example", "http://a.example/c", 1, "/works/1", False, None),
        ("http://a.example", "https://a.example", 0, "/works/1", False, None),
        ("https://a.example", "https://b.example", 1, "/health", False, None),
    ],
)
def test_a_former_url_is_redirected_and_never_in_a_circle(
    rf, settings, old, new, proxies, path, had_prefix, location
):
    settings.FORMER_BASE_URLS, settings.BASE_URL, settings.PROXIES = [old], new, proxies
    request = rf.get(path, HTTP_HOST="a.example", **{"hikobae.had_prefix": had_prefix})
    assert FormerUrlsMiddleware(lambda _: HttpResponse())(request).get("Location") == location
