from django.urls import URLPattern, path

from shared.services.accounts.access import signed_in
from shared.web.resource import Resource, routes
from we_system.catalogue.api import expressions, manifestations, named, own_attributes, series, works
from we_system.catalogue.pages import expressions as expression_pages
from we_system.catalogue.pages import manifestations as manifestation_pages
from we_system.catalogue.pages import named as named_pages
from we_system.catalogue.pages import own_attributes as attribute_pages
from we_system.catalogue.pages import own_library
from we_system.catalogue.pages import series as series_pages
from we_system.catalogue.pages import works as work_pages


def _named(
    kind: str, pages: named_pages.NamedPages, many: type[Resource], one: type[Resource], merge: type[Resource]
) -> list[URLPattern]:
    collection = pages.model.collection
    return [
        *routes(collection, many, collection),
        path(f"{collection}/new", signed_in(pages.edit_page), name=f"new-{kind}"),
        *routes(f"{collection}/<int:pk>", one, kind),
        path(f"{collection}/<int:pk>/edit", signed_in(pages.edit_page), name=f"edit-{kind}"),
        path(f"{collection}/<int:pk>/delete", signed_in(pages.delete_page), name=f"delete-{kind}"),
        *routes(f"{collection}/<int:pk>/merge", merge, f"merge-{kind}"),
    ]


# /works itself is routed by the desk, where the bookmarklet lands.
urlpatterns = [
    path("works/new", work_pages.new_work_page, name="new-work"),
    *routes("works/<int:pk>", works.OneWork, "work"),
    path("works/<int:pk>/edit", work_pages.edit_work_page, name="edit-work"),
    path("works/<int:pk>/delete", work_pages.delete_work_page, name="delete-work"),
    *routes("works/<int:pk>/merge", works.MergeWork, "merge-work"),
    *routes("works/<int:pk>/split", works.SplitWork, "split-work"),
    path("my-library", own_library.own_library_page, name="own-library"),
    *routes("series/<slug:key>", series.OneSeries, "series"),
    path("series/<slug:key>/edit", series_pages.edit_series_page, name="edit-series"),
    *routes("expressions", expressions.Expressions, "expressions"),
    path("expressions/new", expression_pages.new_expression_page, name="new-expression"),
    *routes("expressions/<int:pk>", expressions.OneExpression, "expression"),
    path("expressions/<int:pk>/edit", expression_pages.edit_expression_page, name="edit-expression"),
    path("expressions/<int:pk>/delete", expression_pages.delete_expression_page, name="delete-expression"),
    *routes("expressions/<int:pk>/merge", expressions.MergeExpression, "merge-expression"),
    *routes("manifestations", manifestations.Manifestations, "manifestations"),
    *routes("manifestations/<int:pk>", manifestations.OneManifestation, "manifestation"),
    path(
        "manifestations/<int:pk>/edit", manifestation_pages.edit_manifestation_page, name="edit-manifestation"
    ),
    path(
        "manifestations/<int:pk>/delete",
        manifestation_pages.delete_manifestation_page,
        name="delete-manifestation",
    ),
    *routes("manifestations/<int:pk>/merge", manifestations.MergeManifestation, "merge-manifestation"),
    *routes("books/<slug:name>", manifestations.ServedBook, "served-book"),
    *_named("agent", named_pages.AGENTS, named.Agents, named.OneAgent, named.MergeAgent),
    *routes("agents/<int:pk>/split", named.SplitAgent, "split-agent"),
    *_named("place", named_pages.PLACES, named.Places, named.OnePlace, named.MergePlace),
    *_named("time_span", named_pages.TIME_SPANS, named.TimeSpans, named.OneTimeSpan, named.MergeTimeSpan),
    *routes("attributes", own_attributes.Attributes, "attributes"),
    path("attributes/new", attribute_pages.edit_attribute_page, name="new-attribute"),
    *routes("attributes/<int:pk>", own_attributes.OneAttribute, "attribute"),
    path("attributes/<int:pk>/edit", attribute_pages.edit_attribute_page, name="edit-attribute"),
    path("attributes/<int:pk>/delete", attribute_pages.delete_attribute_page, name="delete-attribute"),
]
