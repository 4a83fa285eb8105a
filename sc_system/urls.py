from django.urls import include, path

from sc_system.browse.pages import edit_pages, exchange_pages, mapping_pages, reading
from sc_system.browse.pages.index import index
from sc_system.browse.pages.languages import in_label_language as labelled
from sc_system.browse.pages.upkeep_lists import upkeep_list
from sc_system.browse.pages.uploading import import_page
from sc_system.exchange import api as exchange
from sc_system.mappings import api as mappings
from sc_system.mappings.queries.reconciling import ThemaMatcher
from sc_system.themata.api import resources
from shared.services.reconciliation import views as reconciliation
from shared.site.urls import handler400, handler403, handler404
from shared.web.resource import routes

__all__ = ["handler400", "handler403", "handler404", "urlpatterns"]

urlpatterns = [
    path("", labelled(reading.home), name="home"),
    *routes("themata", resources.Themata, "themata", labelled(reading.search)),
    *routes("themata/copy", exchange.Copy, "copy-thema", exchange_pages.copy),
    *routes("themata/<path:name>", resources.OneThema, "thema", labelled(reading.thema)),
    *routes("schemes", resources.Schemes, "schemes", labelled(reading.home)),
    *routes("schemes/<slug:code>", resources.OneScheme, "scheme", labelled(reading.scheme)),
    *routes(
        "schemes/<slug:code>/themata/<path:name>",
        resources.OneThema,
        "thema-of-scheme",
        labelled(reading.thema),
    ),
    *routes(
        "schemes/<slug:code>/quality", exchange.Quality, "quality", labelled(exchange_pages.quality_report)
    ),
    path("schemes/<slug:code>/index", labelled(index), name="scheme-index"),
    *routes("schemes/<slug:code>/lists/<slug:name>", mappings.Upkeep, "scheme-list", labelled(upkeep_list)),
    path("schemes/<slug:code>/export", exchange.Export.as_view(), name="scheme-export"),
    *routes("mappings", mappings.Mappings, "mappings", labelled(mapping_pages.mappings)),
    *routes("mappings/suggestions", mappings.Suggestions, "mapping-suggestions", mapping_pages.suggested),
    *routes("mappings/suggestions/reject", mappings.Reject, "reject-suggestion"),
    *reconciliation.routes(ThemaMatcher()),
    path("rest/v1/", include("sc_system.skosmos.urls")),
    path("import", import_page, name="sc-import"),
    path("edit/stand-ins", exchange_pages.stand_in, name="new-stand-in"),
    path("edit/themata/<int:pk>/mappings", mapping_pages.map_thema, name="map-thema"),
    path("subject/<path:name>", reading.subject),
    path("resolve", reading.resolve),
    path("branches/<int:pk>", labelled(reading.branch), name="branch"),
    path("edit/schemes", edit_pages.new_scheme, name="new-scheme"),
    path("edit/schemes/<slug:code>", edit_pages.edit_scheme, name="edit-scheme"),
    path("edit/schemes/<slug:code>/themata", edit_pages.new_thema, name="new-thema"),
    path("edit/themata/<int:pk>", edit_pages.edit_thema, name="edit-thema"),
    path("edit/themata/<int:pk>/move", edit_pages.move_thema, name="move-thema"),
    path("edit/themata/<int:pk>/delete", edit_pages.delete_thema, name="delete-thema"),
    path("", include("shared.site.urls")),
]
