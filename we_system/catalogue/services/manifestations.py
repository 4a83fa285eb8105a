from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.base.sequences import distinct
from shared.base.vocabulary import ROLES
from shared.biblio.records.record import Record
from shared.changes.editing import Editor
from shared.changes.models import Entity
from shared.changes.types import State
from we_system.catalogue.models import Cached, Expression, Manifestation
from we_system.catalogue.queries.loading import books_of
from we_system.catalogue.services.agents import credit_rows
from we_system.catalogue.services.descriptions import Book, cache_columns, checked_url, known_id
from we_system.catalogue.services.entity_types import MANIFESTATION


def new_link_state(url: str, from_file: Record | None = None) -> State:
    """Gives the state for a link whose hub has not described it. A file's record stands in until the hub is asked."""
    state = {"remote_url": url, "host": Cached.host_of(url)}
    if from_file is None:
        return state | {"due_at": Cached.AT_ONCE}
    return state | cache_columns(from_file) | {"due_at": timezone.now() + timedelta(days=1)}


def link_for(editor: Editor, book: Book) -> Manifestation:
    """Our one link to the book, made or brought back if need be."""
    if pk := known_id(book.urls) or known_id(book.urls, deleted_too=True):
        manifestation = Manifestation.objects.get(pk=pk)
        if manifestation.status == Entity.DELETED:
            editor.update(manifestation, {"status": Entity.ACTIVE, "expressions": [], "credits": []})
        return manifestation
    state = new_link_state(book.urls[0]) | {"other_urls": [book.url] if book.url != book.urls[0] else []}
    if book.record:
        state |= cache_columns(book.record) | Manifestation.after_answer()
    return editor.create(Manifestation, state)


def embody(editor: Editor, manifestation: Manifestation, expressions: Sequence[Expression]) -> None:
    present = MANIFESTATION.state(manifestation)["expressions"]
    editor.update(manifestation, {"expressions": distinct([*present, *(each.pk for each in expressions)])})


def set_books(editor: Editor, expression: Expression, books: Sequence[Book]) -> None:
    wanted = [link_for(editor, book) for book in books]
    dropped = {book.id for book in books_of([expression.pk])[expression.pk]} - {each.pk for each in wanted}
    for pk, state in MANIFESTATION.read(dropped).items():
        remaining = [each for each in state["expressions"] if each != expression.pk]
        editor.update_many(Manifestation, {pk: {"expressions": remaining}})
    for manifestation in wanted:
        embody(editor, manifestation, [expression])


def delete_link(editor: Editor, manifestation: Manifestation) -> None:
    """The Expressions stay."""
    editor.update(manifestation, {"expressions": [], "credits": []})
    editor.delete(manifestation)


def set_other_urls(editor: Editor, manifestation: Manifestation, urls: Sequence[str]) -> None:
    others = distinct(checked_url(url, {}, "other_urls") for url in urls)
    editor.update(manifestation, {"other_urls": [url for url in others if url != manifestation.remote_url]})


def relink(editor: Editor, manifestation: Manifestation, url: str) -> Manifestation:
    """Makes `url` its hub URL and keeps the old one working. If we already link to `url`, the two become one."""
    present = MANIFESTATION.state(manifestation)
    old_urls = [present["remote_url"], *present["other_urls"]]
    holder_id = known_id([url])
    if holder_id and holder_id != manifestation.pk:
        holder = Manifestation.objects.get(pk=holder_id)
        theirs = MANIFESTATION.state(holder)
        editor.update(
            manifestation, {"status": Entity.MERGED, "merged_into_id": holder.pk, "expressions": []}
        )
        editor.update(
            holder, {name: distinct([*theirs[name], *present[name]]) for name in MANIFESTATION.lists}
        )
        manifestation, old_urls = holder, [theirs["remote_url"], *theirs["other_urls"], *old_urls]
    if url != manifestation.remote_url:
        unchecked = {"remote_state": Cached.UNKNOWN, "moved_to": "", "due_at": timezone.now(), "failures": 0}
        Manifestation.objects.filter(pk=manifestation.pk).update(**unchecked)
    editor.update(
        manifestation, {"remote_url": url, "other_urls": [old for old in distinct(old_urls) if old != url]}
    )
    return manifestation


def set_contents(editor: Editor, manifestation: Manifestation, expression_ids: Sequence[int]) -> None:
    if len(set(expression_ids)) < len(expression_ids):
        raise InputError(_("An Expression is listed twice."), field="expressions")
    editor.update(manifestation, {"expressions": list(expression_ids)})


def set_credits(editor: Editor, manifestation: Manifestation, credits: Sequence[Mapping[str, Any]]) -> None:
    present = MANIFESTATION.state(manifestation)["credits"]
    editor.update(manifestation, {"credits": credit_rows(editor, credits, ROLES, present)})
