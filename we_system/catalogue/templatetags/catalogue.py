import json
from typing import Any
from urllib.parse import urlsplit

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language, gettext

from shared.base import vocabulary
from shared.services.links.models import Link
from we_system.catalogue.pages import declared
from we_system.catalogue.queries.loading import View

register = template.Library()
_AUTHORITY_FILES = {
    "id.ndl.go.jp": "Web NDL Authorities",
    "wikidata.org": "Wikidata",
    "viaf.org": "VIAF",
    "id.loc.gov": "Library of Congress",
}
_SCRIPT_ESCAPES = {ord(character): f"\\u{ord(character):04x}" for character in "<>&"}


@register.filter
def language_name(code: str) -> str:
    return vocabulary.language_name(code, get_language() or "en")


@register.filter
def term(value: str) -> str:
    """A role or a content type, in the reader's language."""
    return gettext(value) if value else ""


@register.filter
def host(url: str) -> str:
    return urlsplit(url).netloc


@register.simple_tag
def structured_data(data: dict[str, Any]) -> SafeString:
    escaped = json.dumps({"@context": "https://schema.org", **data}, ensure_ascii=False).translate(
        _SCRIPT_ESCAPES
    )
    return format_html('<script type="application/ld+json">{}</script>', mark_safe(escaped))


@register.filter
def words(value: str) -> list[str]:
    return value.split()


@register.filter
def site_name(url: str) -> str:
    return _AUTHORITY_FILES.get(host(url).removeprefix("www."), host(url))


@register.filter
def library_name(url: str) -> str:
    return str(Link.holding(Link.PEER, url) or host(url))


@register.inclusion_tag("catalogue/facts.html", takes_context=True)
def facts(context: template.Context, view: View) -> dict[str, Any]:
    """The terms and values of a description list."""
    return {"facts": declared.facts(view), "user": context.get("user")}
