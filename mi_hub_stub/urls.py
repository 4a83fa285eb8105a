from django.urls import include, path

from mi_hub_stub.cinii.opensearch import OpenSearch
from mi_hub_stub.descriptions import api, editing_pages, pages
from mi_hub_stub.gathering.trust import choose_sources
from mi_hub_stub.opac import pages as opac
from shared.site.urls import handler400, handler403, handler404
from shared.web.resource import routes

__all__ = ["handler400", "handler403", "handler404", "urlpatterns"]

# An id may hold slashes, so the longer routes come first.
urlpatterns = [
    path("", pages.search_page, name="home"),
    path("describe", editing_pages.describe_page, name="describe"),
    *routes("ncid", api.Descriptions, "descriptions"),
    path("ncid/<path:ncid>/edit", editing_pages.describe_page),
    path("ncid/<path:ncid>/delete", editing_pages.delete_page),
    *routes("ncid/<path:ncid>/merge", api.Merge, "merge"),
    *routes("ncid/<path:ncid>/description", api.Described, "description"),
    path("ncid/<path:ncid>.rdf", api.BookInRdfXml.as_view(), {"suffix": "rdf"}),
    *routes("ncid/<path:ncid>", api.Book, "book"),
    path("books/opensearch/search", OpenSearch.as_view(), name="opensearch"),
    path("sources", choose_sources, name="sources"),
    path("opac", opac.search_page, name="opac"),
    path("opac/<path:ncid>", opac.book_page),
    path("", include("mi_hub_stub.rulebook.urls")),
    path("", include("shared.site.urls")),
]
