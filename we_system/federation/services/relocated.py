"""What follows when the URLs of cached records have moved with their system."""

from typing import Any

from django.db.models import F, QuerySet

from shared.changes.editing import Editor
from we_system.catalogue.models import (
    Cached,
    Expression,
    Manifestation,
    RemoteWork,
    Subject,
    ThemaLink,
    Work,
)
from we_system.catalogue.queries.loading import work_ids_in
from we_system.federation.services.remote_works import works_watching, write_keys


def _arrive(copies: "QuerySet[Any]") -> None:
    """One that was redirected before the move was noticed has gone no further than its system."""
    copies.filter(moved_to=F("remote_url")).update(**Cached.after_answer())


def _themata(editor: Editor, ids: list[int]) -> None:
    _arrive(ThemaLink.objects.filter(pk__in=ids))
    for pk, url in ThemaLink.objects.filter(pk__in=ids).values_list("pk", "remote_url"):
        ThemaLink.objects.filter(pk=pk).update(host=Cached.host_of(url))
    editor.touch(Work, Subject.objects.filter(thema__in=ids).values_list("work_id", flat=True))


def _remote_works(editor: Editor, ids: list[int]) -> None:
    _arrive(RemoteWork.objects.filter(pk__in=ids))
    for work in RemoteWork.objects.filter(pk__in=ids):
        RemoteWork.objects.filter(pk=work.pk).update(host=Cached.host_of(work.remote_url))
        write_keys({work.pk: work.state})
        editor.touch(Work, works_watching([work.remote_url]))


def _books(editor: Editor, ids: list[int]) -> None:
    books = Manifestation.objects.filter(pk__in=ids)
    _arrive(books)
    editor.touch(
        Expression, books.filter(embodiments__isnull=False).values_list("embodiments__expression", flat=True)
    )
    editor.touch(Work, (work for pk in ids for work in work_ids_in(pk)))


FOLLOW_UPS = {ThemaLink: _themata, RemoteWork: _remote_works, Manifestation: _books}
