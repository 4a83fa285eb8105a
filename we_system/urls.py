from django.urls import include, path

from shared.site.urls import handler400, handler403, handler404

__all__ = ["handler400", "handler403", "handler404", "urlpatterns"]

urlpatterns = [
    path("", include("we_system.desk.urls")),
    path("", include("we_system.catalogue.urls")),
    path("", include("we_system.federation.urls")),
    path("", include("we_system.imports.urls")),
    path("", include("we_system.library.urls")),
    path("", include("we_system.lists.urls")),
    path("", include("we_system.matching.urls")),
    path("", include("shared.site.urls")),
]
