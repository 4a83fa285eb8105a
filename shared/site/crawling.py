"""What crawlers are told: every record's page, and to keep out of lists that never end."""

from collections.abc import Iterable

from django.conf import settings
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from lxml import etree

from shared.base.errors import NotFound
from shared.base.instance import SC_PATH
from shared.changes.registry import registry
from shared.web.costly import costly

IDS_IN_A_PART = 10_000
_NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"
_NOT_TO_CRAWL = (
    *("/*?", "/*/edit", "/*/delete", "/*/merge", "/*/split", "/*/export", "/*/quality"),
    *("/changes", "/history/", "/dump.ttl", "/sparql", "/reconcile", "/sign-in", "/edit/", "/branches/"),
)


@require_safe
def robots(request: HttpRequest) -> HttpResponse:
    """A library's covers its SC system too."""
    parts = ["", SC_PATH] if settings.LIBRARY_KEY and registry().kind == "we" else [""]
    prefix = settings.FORCE_SCRIPT_NAME or ""
    lines = [
        "User-agent: *",
        *(f"Disallow: {prefix}{part}{path}" for part in parts for path in _NOT_TO_CRAWL),
        "",
        *(f"Sitemap: {settings.BASE_URL}{part}/sitemap.xml" for part in parts),
    ]
    return HttpResponse("\n".join(lines) + "\n", content_type="text/plain; charset=utf-8")


@costly
@require_safe
def sitemap(request: HttpRequest) -> HttpResponse:
    """A part is a fixed range of ids, so a record stays in its part."""
    urls = []
    for entity_type in registry().entity_types:
        last = entity_type.model.objects.aggregate(last=Max("pk"))["last"] or 0
        for number in range((last + IDS_IN_A_PART - 1) // IDS_IN_A_PART):
            if entity_type.model.objects.active().filter(pk__range=_ids_of(number)).exists():
                urls.append(f"{settings.BASE_URL}/sitemap-{entity_type.kind}-{number}.xml")
    return _document("sitemapindex", "sitemap", urls)


@costly
@require_safe
def sitemap_part(request: HttpRequest, kind: str, number: int) -> HttpResponse:
    entity_type = next((each for each in registry().entity_types if each.kind == kind), None)
    if entity_type is None or number > 10**9:
        raise NotFound(_("There is no such page."))
    found = entity_type.model.objects.active().filter(pk__range=_ids_of(number)).order_by("pk")
    urls = entity_type.urls(list(found.values_list("pk", flat=True))).values()
    return _document("urlset", "url", (url for url in urls if url.startswith(f"{settings.BASE_URL}/")))


def _ids_of(number: int) -> tuple[int, int]:
    return number * IDS_IN_A_PART + 1, (number + 1) * IDS_IN_A_PART


def _document(name: str, item_name: str, urls: Iterable[str]) -> HttpResponse:
    root = etree.Element(name, xmlns=_NAMESPACE)
    for url in urls:
        etree.SubElement(etree.SubElement(root, item_name), "loc").text = url
    return HttpResponse(etree.tostring(root, xml_declaration=True, encoding="UTF-8"), "application/xml")
