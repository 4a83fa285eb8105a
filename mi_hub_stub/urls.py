from django.urls import include, path

from mi_hub_stub.descriptions.api import resources
from mi_hub_stub.descriptions.api.cinii.opensearch import OpenSearch
from mi_hub_stub.descriptions.pages import editing_pages, reading
from mi_hub_stub.gathering.pages.book import book_page
from mi_hub_stub.gathering.pages.trust import choose_sources
from mi_hub_stub.opac import pages as opac
from shared.site.urls import handler400, handler403, handler404
from shared.web.resource import routes

__all__ = ["handler400", "handler403", "handler404", "urlpatterns"]

# An id may hold slashes, so the longer routes come first.
urlpatterns = [
    path("", reading.search_page, name="home"),
    path("describe", editing_pages.describe_page, name="describe"),
    *routes("ncid", resources.Descriptions, "descriptions"),
    path("ncid/<path:ncid>/edit", editing_pages.describe_page),
    path("ncid/<path:ncid>/delete", editing_pages.delete_page),
    *routes("ncid/<path:ncid>/merge", resources.Merge, "merge"),
    *routes("ncid/<path:ncid>/description", resources.Described, "description"),
    path("ncid/<path:ncid>.rdf", resources.BookInRdfXml.as_view(), {"suffix": "rdf"}),
    *routes("ncid/<path:ncid>", resources.Book, "book", book_page),
    path("books/opensearch/search", OpenSearch.as_view(), name="opensearch"),
    path("sources", choose_sources, name="sources"),
    path("opac", opac.search_page, name="opac"),
    path("opac/<path:ncid>", opac.book_page),
    path("", include("mi_hub_stub.rulebook.urls")),
    path("", include("shared.site.urls")),
]
