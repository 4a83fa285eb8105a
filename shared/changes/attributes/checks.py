"""Checks on single values, shared by every way in."""

from django.utils.translation import gettext as _

from shared.base import vocabulary
from shared.base.errors import InputError
from shared.base.outbound import origin
from shared.base.rdf_terms import is_iri
from shared.biblio.urls.canonical import MAX_URL_LENGTH


def language(value: str, field: str = "language") -> str:
    code = vocabulary.language_code(value) if value.strip() else ""
    if code is None:
        message = _("“%(value)s” is not a language. Give a code such as jpn or en, or a language's name.")
        raise InputError(message % {"value": value}, field=field)
    return code


def web_url(value: str, field: str) -> str:
    url = value.strip()
    if origin(url) is None or len(url.encode()) > MAX_URL_LENGTH or not is_iri(url):
        raise InputError(_("“%(value)s” is not an http or https URL.") % {"value": url[:200]}, field=field)
    return url
