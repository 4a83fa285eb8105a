from django.urls import path

from sc_system.skosmos.api import concepts, searching, vocabularies
from shared.web.costly import costly

urlpatterns = [
    path("vocabularies", vocabularies.all_vocabularies),
    path("search", searching.search),
    path("types", vocabularies.types),
    path("label", concepts.label),
    path("data", concepts.data),
    path("<slug:code>/", vocabularies.vocabulary),
    path("<slug:code>/topConcepts", vocabularies.top_concepts),
    path("<slug:code>/types", vocabularies.types),
    path("<slug:code>/vocabularyStatistics", vocabularies.statistics),
    path("<slug:code>/groups", vocabularies.groups),
    path("<slug:code>/groupMembers", concepts.group_members),
    path("<slug:code>/index/", vocabularies.index_letters),
    path("<slug:code>/index/<str:letter>", vocabularies.index_concepts),
    path("<slug:code>/hierarchy", concepts.tree),
    path("<slug:code>/mappings", concepts.mappings),
    path("<slug:code>/broaderTransitive", concepts.transitive, {"relation": "broader"}),
    path("<slug:code>/narrowerTransitive", concepts.transitive, {"relation": "narrower"}),
    path("<slug:code>/search", searching.search),
    path("<slug:code>/lookup", searching.lookup),
    path("<slug:code>/label", concepts.label),
    path(
        "<slug:code>/data", costly(concepts.data, when=lambda request: not request.GET.get("uri", "").strip())
    ),
    *(path(f"<slug:code>/{name}", concepts.neighbours, {"relation": name}) for name in concepts.RELATIONS),
]
