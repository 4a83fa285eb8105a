from django.urls import path, re_path

from mi_hub_stub.rulebook import pages

urlpatterns = [
    path("profiles", pages.profiles_page, name="profiles"),
    path("profiles/<slug:name>", pages.profile_page, name="profile"),
    re_path(r"^profiles/(?P<name>[\w-]+)\.(?P<extension>xml|csv|ttl)$", pages.profile_page),
    path("terms/ncr1987_<int:number>.owl", pages.vocabulary, name="vocabulary"),
    path(
        "terms/ncr1987_<int:number>.rdf",
        pages.vocabulary,
        {"media_type": "application/rdf+xml"},
        "vocabulary-rdf",
    ),
    path(
        "terms/ncr1987_<int:number>.ttl", pages.vocabulary, {"media_type": "text/turtle"}, "vocabulary-turtle"
    ),
]
