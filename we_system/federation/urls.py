from django.urls import path

from shared.web.resource import routes
from we_system.federation.api import findings, works
from we_system.federation.pages.peers import peer_page

urlpatterns = [
    *routes("works/copy", works.CopyWork, "copy-work"),
    path("peers/<int:pk>", peer_page, name="peer"),
    *routes("related", works.RelatedBooks, "related"),
    path("widget.js", works.widget, name="widget"),
    *routes("findings", findings.Findings, "findings"),
    *routes("findings/<int:pk>/remedy", findings.Remedy, "remedy"),
    *routes("findings/<int:pk>/dismiss", findings.Dismiss, "dismiss"),
]
