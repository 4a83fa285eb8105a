"""What follows when the URLs of cached records have moved with their system."""

from shared.biblio.urls.canonical import url_key
from shared.changes.editing import Editor
from we_system.catalogue.models import (
    Cached,
    Expression,
    Manifestation,
    RemoteBook,
    RemoteWork,
    Subject,
    ThemaLink,
    Work,
)
from we_system.catalogue.queries.loading import work_ids_in


def _themata(editor: Editor, ids: list[int]) -> None:
    for pk, url in ThemaLink.objects.filter(pk__in=ids).values_list("pk", "remote_url"):
        ThemaLink.objects.filter(pk=pk).update(host=Cached.host_of(url))
    editor.touch(Work, Subject.objects.filter(thema__in=ids).values_list("work_id", flat=True))


def _remote_works(editor: Editor, ids: list[int]) -> None:
    RemoteBook.objects.filter(remote_work__in=ids).delete()
    for work in RemoteWork.objects.filter(pk__in=ids):
        RemoteWork.objects.filter(pk=work.pk).update(host=Cached.host_of(work.remote_url))
        urls = work.state.get("manifestation_urls", [])
        RemoteBook.objects.bulk_create(RemoteBook(remote_work=work, key=url_key(url)) for url in urls)


def _books(editor: Editor, ids: list[int]) -> None:
    books = Manifestation.objects.filter(pk__in=ids)
    editor.touch(
        Expression, books.filter(embodiments__isnull=False).values_list("embodiments__expression", flat=True)
    )
    editor.touch(Work, (work for pk in ids for work in work_ids_in(pk)))


FOLLOW_UPS = {ThemaLink: _themata, RemoteWork: _remote_works, Manifestation: _books}
