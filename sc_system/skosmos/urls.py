from django.urls import path

from sc_system.skosmos.api import concepts, searching, vocabularies
from shared.web.costly import costly

urlpatterns = [
    path("vocabularies", vocabularies.all_vocabularies),
    path("search", searching.search),
    path("label", concepts.label),
    path("data", concepts.data),
    path("<slug:code>/", vocabularies.vocabulary),
    path("<slug:code>/topConcepts", vocabularies.top_concepts),
    path("<slug:code>/search", searching.search),
    path("<slug:code>/lookup", searching.lookup),
    path("<slug:code>/label", concepts.label),
    path(
        "<slug:code>/data", costly(concepts.data, when=lambda request: not request.GET.get("uri", "").strip())
    ),
    *(path(f"<slug:code>/{name}", concepts.neighbours, {"relation": name}) for name in concepts.RELATIONS),
]
