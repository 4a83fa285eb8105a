"""Checks on single values, shared by every way in."""

import re
from typing import TypeVar

from django.conf import settings
from django.utils.translation import gettext as _

from shared.base import vocabulary
from shared.base.errors import InputError
from shared.base.outbound import origin
from shared.base.rdf_terms import is_iri
from shared.base.text import without_controls
from shared.biblio.urls.canonical import MAX_URL_LENGTH
from shared.changes.models import Entity

E = TypeVar("E", bound=Entity)
_FORMAT_SUFFIX = re.compile(r"\.(json|xml|ttl|jsonld)$")


def text(value: str) -> str:
    return without_controls(value).strip()


def required_text(value: str, field: str) -> str:
    if not text(value):
        raise InputError(_("This cannot be empty."), field=field)
    return text(value)


def language(value: str, field: str = "language") -> str:
    code = vocabulary.language_code(value) if value.strip() else ""
    if code is None:
        message = _("“%(value)s” is not a language. Give a code such as jpn or en, or a language's name.")
        raise InputError(message % {"value": value}, field=field)
    return code


def content_type(value: str) -> str:
    found = vocabulary.content_type(value) if value.strip() else ""
    if found is None:
        names = {"value": value, "types": ", ".join(vocabulary.CONTENT_TYPES)}
        raise InputError(
            _("“%(value)s” is not a content type. Choose from: %(types)s") % names, field="content_type"
        )
    return found


def web_url(value: str, field: str) -> str:
    url = value.strip()
    if origin(url) is None or len(url.encode()) > MAX_URL_LENGTH or not is_iri(url):
        raise InputError(_("“%(value)s” is not an http or https URL.") % {"value": url[:200]}, field=field)
    return url


def record_url(value: str, field: str) -> str:
    """The URL of a Work or a Thema, without what only picks a format."""
    return _FORMAT_SUFFIX.sub("", web_url(value, field).partition("#")[0].rstrip("/"))


def is_ours(url: str) -> bool:
    return url.partition("://")[2].startswith(settings.BASE_URL.partition("://")[2] + "/")


def our(model: type[E], value: str, field: str) -> E:
    """The active entity at one of our URLs, or the one that it has been merged into."""
    url = record_url(value, field)
    number = re.fullmatch(rf".*/{model.collection}/([0-9]{{1,18}})", url)
    entity = model.objects.filter(pk=int(number[1])).first() if number and is_ours(url) else None
    if entity is None or entity.survivor().status != Entity.ACTIVE:
        raise InputError(
            _("%(url)s is not one of this system's records of that kind.") % {"url": url}, field=field
        )
    return entity.survivor()
