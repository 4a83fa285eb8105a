from django.urls import path

from shared.services.reconciliation import views as reconciliation
from shared.web.resource import routes
from we_system.matching.api import decisions, suggesting
from we_system.matching.api.reconciling import WorkMatcher
from we_system.matching.pages import review

urlpatterns = [
    *routes("suggestions", suggesting.SuggestionList, "suggestions"),
    *routes("decisions", decisions.Decisions, "decisions"),
    *routes("decisions/<int:pk>", decisions.OneDecision, "decision"),
    *reconciliation.routes(WorkMatcher()),
    path("review", review.queue_page, {"queue": review.WORKS}, name="review"),
    path(
        "review/kept-apart", review.queue_page, {"queue": review.WORKS, "kept_apart": True}, name="kept-apart"
    ),
    path("review/agents", review.queue_page, {"queue": review.AGENTS}, name="review-agents"),
    path(
        "review/agents/kept-apart",
        review.queue_page,
        {"queue": review.AGENTS, "kept_apart": True},
        name="agents-kept-apart",
    ),
    path("review/peers", review.queue_page, {"queue": review.PEERS}, name="review-peers"),
    path(
        "review/peers/kept-apart",
        review.queue_page,
        {"queue": review.PEERS, "kept_apart": True},
        name="peers-kept-apart",
    ),
    path("review/<int:pk>", review.decide, name="decide"),
]
