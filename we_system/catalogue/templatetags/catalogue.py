import json
from typing import Any
from urllib.parse import urlsplit

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language, gettext

from shared.base import vocabulary
from shared.services.links.models import Link
from we_system.catalogue.models.works import SERIES_CORRECTIONS, Work
from we_system.catalogue.pages import declared
from we_system.catalogue.pages.own_library import own_library
from we_system.catalogue.queries.loading import View, WorkView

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


register.simple_tag(own_library, name="own_library_of")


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
    user = context.get("user")
    return {
        "facts": declared.facts(view) if user and user.is_authenticated else _for_readers(view),
        "user": user,
    }


def _for_readers(view: View) -> list[declared.Fact]:
    """Readers see a series as it has been corrected, and not the corrections."""
    return [
        each for each in declared.facts(view) if each.label is not Work.declared[SERIES_CORRECTIONS].label
    ]


@register.filter
def has_facts(work: WorkView) -> bool:
    """Says whether a reader would learn more of the Work than its title."""
    return bool(work.source_url or _for_readers(work))
