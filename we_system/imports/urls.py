from django.urls import path

from we_system.imports.pages import imports, undoing

urlpatterns = [
    path("imports", imports.imports_page, name="imports"),
    path("imports/<int:pk>", imports.import_page, name="import"),
    path("imports/<int:pk>/undo", undoing.undo_page, name="undo-import"),
]
