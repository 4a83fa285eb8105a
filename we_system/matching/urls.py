from django.urls import path

from shared.services.reconciliation import views as reconciliation
from shared.web.resource import routes
from we_system.matching import pages
from we_system.matching.api import suggesting
from we_system.matching.api.reconciling import WorkMatcher

urlpatterns = [
    *routes("suggestions", suggesting.SuggestionList, "suggestions"),
    *reconciliation.routes(WorkMatcher()),
    path("review", pages.queue_page, name="review"),
    path("review/kept-apart", pages.queue_page, {"kept_apart": True}, name="kept-apart"),
    path("review/<int:pk>", pages.decide, name="decide"),
]
