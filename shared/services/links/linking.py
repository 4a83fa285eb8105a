"""Making and removing links. Neither contacts the other system, which may not be running yet."""

from collections.abc import Iterable

from django.conf import settings
from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.base.instance import checked_base_url
from shared.biblio.hubs.registry import hub_for
from shared.changes.editing import refreshing
from shared.changes.models import Cursor
from shared.services.links.models import Link

PEER_CHOICES = {"decisions": ("ask", "follow"), "search": ("ask", "default")}  # the first holds unless chosen


def parse_options(pairs: Iterable[str]) -> dict[str, str]:
    options = {}
    for pair in filter(str.strip, pairs):
        name, equals, value = pair.partition("=")
        if not equals or not name.strip():
            raise InputError(
                _("An option is written as name=value: %(text)s") % {"text": pair}, field="options"
            )
        options[name.strip()] = value.strip()
    return options


def _base_url(kind: str, url: str) -> str:
    url = checked_base_url(url.strip(), "The URL")
    return url.removesuffix("/query").removesuffix("/sparql") if kind == Link.SPARQL else url


def link(kind: str, url: str, name: str = "", options: dict[str, str] | None = None) -> Link:
    """Linking a URL again changes the name or the options, if they are given."""
    if kind not in settings.LINK_KINDS:
        kinds = ", ".join(settings.LINK_KINDS)
        raise InputError(_("This system links only to: %(kinds)s") % {"kinds": kinds}, field="kind")
    url = _base_url(kind, url)
    if url == settings.BASE_URL:
        raise InputError(_("That is this system's own URL."), field="url")
    if kind == Link.HUB:
        hub_for(url, options or {})
    for option, choices in PEER_CHOICES.items() if kind == Link.PEER else ():
        if (options or {}).get(option, choices[0]) not in choices:
            names = {"name": option, "choices": ", ".join(choices)}
            raise InputError(_("The option “%(name)s” is one of: %(choices)s") % names, field="options")
    given = {field: value for field, value in {"name": name, "options": options}.items() if value}
    with refreshing():
        return Link.objects.update_or_create(kind=kind, url=url, defaults=given)[0]


def existing(kind: str, url: str) -> Link:
    found = Link.objects.filter(kind=kind, url=_base_url(kind, url)).first()
    if found is None:
        raise InputError(_("%(url)s is not linked.") % {"url": url})
    return found


def unlink(kind: str, url: str) -> None:
    found = existing(kind, url)
    with refreshing():
        Cursor.objects.filter(name=f"{kind}:{found.pk}").delete()
        found.delete()
