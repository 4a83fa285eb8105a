"""Checks on texts, and on the URLs of records."""

import re
from collections.abc import Iterable
from typing import TypeVar

from django.conf import settings
from django.utils.translation import gettext as _

from shared.base.database import values_among
from shared.base.errors import InputError
from shared.base.text import without_controls
from shared.changes.attributes.checks import web_url
from shared.changes.models import Entity

E = TypeVar("E", bound=Entity)
_FORMAT_SUFFIX = re.compile(r"\.(json|xml|ttl|jsonld)$")


def text(value: str) -> str:
    return without_controls(value).strip()


def required_text(value: str, field: str) -> str:
    if not text(value):
        raise InputError(_("This cannot be empty."), field=field)
    return text(value)


def record_url(value: str, field: str) -> str:
    """The URL of a Work or a Thema, without what only picks a format."""
    return _FORMAT_SUFFIX.sub("", web_url(value, field).partition("#")[0].rstrip("/"))


def is_ours(url: str) -> bool:
    return url.partition("://")[2].startswith(settings.BASE_URL.partition("://")[2] + "/")


def our(model: type[E], value: str, field: str) -> E:
    """The active entity at one of our URLs, or the one that it has been merged into."""
    url = record_url(value, field)
    entity = model.objects.filter(pk=pk).first() if (pk := _id_in(model, url)) else None
    if entity is None or entity.survivor().status != Entity.ACTIVE:
        raise InputError(
            _("%(url)s is not one of this system's records of that kind.") % {"url": url}, field=field
        )
    return entity.survivor()


def our_ids(model: type[Entity], urls: Iterable[str], field: str) -> list[int]:
    """Gives the ids of any number of our URLs, as `our` does for one."""
    ids = {url: _id_in(model, record_url(url, field)) for url in urls}
    active = dict(values_among(model.objects.active(), "pk", ids.values(), "pk", "status"))
    return [pk if pk in active else our(model, url, field).pk for url, pk in ids.items()]


def _id_in(model: type[Entity], url: str) -> int:
    number = re.fullmatch(rf".*/{model.collection}/([0-9]{{1,18}})", url)
    return int(number[1]) if number and is_ours(url) else 0
