"""Covers, from an address template that the library gives. They tell that host what is read, so none is the default."""

import re
from contextlib import suppress

from stdnum import isbn
from stdnum.exceptions import ValidationError

from shared.base.errors import InputError

_TEMPLATE = re.compile(r"(https?://[A-Za-z0-9.-]+(?::\d+)?)/\S*\{isbn(?:10)?\}\S*")


def cover_origins(template: str) -> list[str]:
    """Gives the origin that pages may load images from, or none. A malformed template is refused."""
    if template and not _TEMPLATE.fullmatch(template):
        raise InputError(
            "HIKOBAE_COVER_URL must be an http or https address with {isbn} or {isbn10} after its host."
        )
    return _TEMPLATE.findall(template)


def cover_url(template: str, isbn13: str) -> str:
    """Gives the address of a book's cover, or nothing if the book has no ISBN of the kind that is needed."""
    with suppress(ValidationError):
        if template and isbn13:
            short = isbn.to_isbn10(isbn13) if "{isbn10}" in template else ""
            return template.replace("{isbn}", isbn13).replace("{isbn10}", short)
    return ""
