from django.urls import path

from shared.web.resource import routes
from we_system.catalogue.api import agents, expressions, manifestations, works
from we_system.catalogue.pages import agents as agent_pages
from we_system.catalogue.pages import expressions as expression_pages
from we_system.catalogue.pages import manifestations as manifestation_pages
from we_system.catalogue.pages import works as work_pages

# /works itself is routed by the desk, where the bookmarklet lands.
urlpatterns = [
    path("works/new", work_pages.new_work_page, name="new-work"),
    *routes("works/<int:pk>", works.OneWork, "work"),
    path("works/<int:pk>/edit", work_pages.edit_work_page, name="edit-work"),
    path("works/<int:pk>/delete", work_pages.delete_work_page, name="delete-work"),
    *routes("works/<int:pk>/merge", works.MergeWork, "merge-work"),
    *routes("works/<int:pk>/split", works.SplitWork, "split-work"),
    *routes("expressions", expressions.Expressions, "expressions"),
    path("expressions/new", expression_pages.new_expression_page, name="new-expression"),
    *routes("expressions/<int:pk>", expressions.OneExpression, "expression"),
    path("expressions/<int:pk>/edit", expression_pages.edit_expression_page, name="edit-expression"),
    path("expressions/<int:pk>/delete", expression_pages.delete_expression_page, name="delete-expression"),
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
    *routes("books/<slug:name>", manifestations.ServedBook, "served-book"),
    *routes("agents", agents.Agents, "agents"),
    path("agents/new", agent_pages.new_agent_page, name="new-agent"),
    *routes("agents/<int:pk>", agents.OneAgent, "agent"),
    path("agents/<int:pk>/edit", agent_pages.edit_agent_page, name="edit-agent"),
    path("agents/<int:pk>/delete", agent_pages.delete_agent_page, name="delete-agent"),
    *routes("agents/<int:pk>/merge", agents.MergeAgent, "merge-agent"),
]
