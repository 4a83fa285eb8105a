from django.urls import path

from we_system.imports.pages import imports

urlpatterns = [
    path("imports", imports.imports_page, name="imports"),
    path("imports/<int:pk>", imports.import_page, name="import"),
]
