"""The routes that every system has. A system's urls.py includes them and takes the handlers."""

from django.contrib.auth.views import LogoutView
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import path
from django.utils import translation
from django.views.decorators.csrf import csrf_exempt
from django.views.generic import TemplateView
from django.views.i18n import set_language

from shared.services.accounts import pages as accounts
from shared.services.history import views as changes
from shared.services.links import views as links
from shared.services.rdf import endpoint
from shared.services.rdf import views as rdf
from shared.site import crawling
from shared.site.system import current_system
from shared.web import openapi
from shared.web.resource import routes

handler400 = "shared.web.failures.bad_request"
handler403 = "shared.web.failures.forbidden"
handler404 = "shared.web.failures.not_found"


def openapi_description(request: HttpRequest) -> HttpResponse:
    with translation.override("en"):
        return JsonResponse(openapi.description(f"Hikobae {current_system().label}"))


urlpatterns = [
    path("openapi.json", openapi_description, name="openapi"),
    path("developers", TemplateView.as_view(template_name="web/developers.html"), name="developers"),
    path("dump.ttl", rdf.Dump.as_view(), name="dump"),
    path("sparql", endpoint.sparql, name="sparql"),
    *routes("health", links.Health, "health"),
    path("status", links.status_page, name="status"),
    path("links", links.edit_links, name="links"),
    *routes("changes", changes.Feed, "changes"),
    path("changes/version", changes.version_page),
    path("robots.txt", crawling.robots),
    path("sitemap.xml", crawling.sitemap),
    path("sitemap-<slug:kind>-<int:number>.xml", crawling.sitemap_part),
    *routes("changes/pages/<int:number>", changes.FeedPage, "changes-page"),
    *routes("changes/<int:pk>", changes.ChangeResource, "change"),
    *routes("changes/<int:pk>/undo", changes.Undo, "undo"),
    path("history/<slug:kind>/<int:pk>", changes.history_page, name="history"),
    path("sign-in", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out", LogoutView.as_view(), name="sign-out"),
    path("resume", accounts.resume, name="resume"),
    path("account", accounts.account, name="account"),
    path("account/tokens/<int:pk>/revoke", accounts.revoke_token, name="revoke-token"),
    path("users", accounts.users, name="users"),
    # Needs no token, so that a public page sets no cookie.
    path("language", csrf_exempt(set_language), name="language"),
]
