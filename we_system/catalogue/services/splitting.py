"""Splitting a Work, by its books or by its Expressions."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.changes.editing import editing
from shared.changes.models import Change
from we_system.catalogue.models import Expression, Manifestation, Work
from we_system.catalogue.services import values
from we_system.catalogue.services.descriptions import known_id
from we_system.catalogue.services.taking_out import send_books
from we_system.catalogue.services.works import split_work


def split(user_name: str, work: Work, given: Mapping[str, Any]) -> tuple[Work, Change]:
    """Takes `manifestations` or `expressions`, and `title` or `into`. Gives the Work that they have gone to."""
    into = values.our(Work, given["into"], "into") if given.get("into") else None
    title = values.text(given.get("title", ""))
    if given.get("expressions") and given.get("manifestations"):
        raise InputError(_("Choose either books or Expressions, but not both."), field="expressions")
    if "expressions" not in given or given.get("manifestations"):
        books = [_book_at(url) for url in given.get("manifestations", ())]
        return send_books(user_name, work, books, title=title, into=into)
    with editing(user_name, "split") as editor:
        expressions = [values.our(Expression, url, "expressions") for url in given["expressions"]]
        return split_work(editor, work, expressions, title, into), editor.change


def _book_at(url: str) -> Manifestation:
    """Takes a Manifestation's URL here, or any of those that it has elsewhere."""
    if pk := known_id([values.record_url(url, "manifestations"), url]):
        return Manifestation.objects.get(pk=pk)
    return values.our(Manifestation, url, "manifestations")
