from django.urls import path

from shared.web.resource import routes
from we_system.catalogue.api.works import Works
from we_system.desk import api
from we_system.desk.pages import desk, start


class WorksAndDesk(Works):
    """Searches or lists Works, and creates one. For a browser that comes with a book's URL, it is the desk."""

    page = desk.works_or_desk_page


urlpatterns = [
    path("", start.home_page, name="home"),
    *routes("works", WorksAndDesk, "works"),
    path("desk", start.start_page, name="desk"),
    path("desk/record", desk.catalogue_book, name="catalogue-book"),
    path("desk/subjects", api.suggest_subjects, name="subjects"),
    path("desk/subjects.json", api.suggest_subjects),
]
