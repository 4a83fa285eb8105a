from django.urls import include, path

from sc_system.browse import edit_pages, exchange_pages, mapping_pages, pages
from sc_system.exchange import api as exchange
from sc_system.mappings import api as mappings
from sc_system.mappings.reconciling import ThemaMatcher
from sc_system.themata import api
from shared.services.reconciliation import views as reconciliation
from shared.site.urls import handler400, handler403, handler404
from shared.web.resource import routes

__all__ = ["handler400", "handler403", "handler404", "urlpatterns"]

urlpatterns = [
    path("", pages.home, name="home"),
    *routes("themata", api.Themata, "themata"),
    *routes("themata/copy", exchange.Copy, "copy-thema"),
    *routes("themata/<path:name>", api.OneThema, "thema"),
    *routes("schemes", api.Schemes, "schemes"),
    *routes("schemes/<slug:code>", api.OneScheme, "scheme"),
    *routes("schemes/<slug:code>/themata/<path:name>", api.OneThema, "thema-of-scheme"),
    *routes("schemes/<slug:code>/quality", exchange.Quality, "quality"),
    path("schemes/<slug:code>/export", exchange.Export.as_view(), name="scheme-export"),
    *routes("mappings", mappings.Mappings, "mappings"),
    *routes("mappings/suggestions", mappings.Suggestions, "mapping-suggestions"),
    *routes("mappings/suggestions/reject", mappings.Reject, "reject-suggestion"),
    *reconciliation.routes(ThemaMatcher()),
    path("import", exchange_pages.import_page, name="sc-import"),
    path("edit/stand-ins", exchange_pages.stand_in, name="new-stand-in"),
    path("edit/themata/<int:pk>/mappings", mapping_pages.map_thema, name="map-thema"),
    path("subject/<path:name>", pages.subject),
    path("resolve", pages.resolve),
    path("branches/<int:pk>", pages.branch, name="branch"),
    path("edit/schemes", edit_pages.new_scheme, name="new-scheme"),
    path("edit/schemes/<slug:code>", edit_pages.edit_scheme, name="edit-scheme"),
    path("edit/schemes/<slug:code>/themata", edit_pages.new_thema, name="new-thema"),
    path("edit/themata/<int:pk>", edit_pages.edit_thema, name="edit-thema"),
    path("edit/themata/<int:pk>/move", edit_pages.move_thema, name="move-thema"),
    path("edit/themata/<int:pk>/delete", edit_pages.delete_thema, name="delete-thema"),
    path("", include("shared.site.urls")),
]
