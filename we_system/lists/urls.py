from django.urls import path

from we_system.lists.pages import checking, downloads, printing

urlpatterns = [
    path("check-list", checking.upload_page, name="check-list"),
    path("check-list/<slug:ticket>", checking.list_page, name="checked-list"),
    path("check-list/<slug:ticket>.xlsx", downloads.checked_list, name="checked-list-spreadsheet"),
    path("works.xlsx", downloads.results, name="works-spreadsheet"),
    path("attributes/<int:pk>/list", printing.printable_list, name="printable-list"),
]
