"""The queries that `/related` makes for each of up to 36 Themata. The ORM would take longer to build them."""

from shared.base.database import select
from we_system.federation.queries.related.paths import BOOKS_PER_KIND

WORKS_PER_THEMA = 20
_WORKS = f"""SELECT s.work_id FROM catalogue_subject s
    JOIN catalogue_work w ON w.id = s.work_id AND w.status = 'active'
    WHERE s.thema_id = (SELECT id FROM catalogue_themalink WHERE remote_url IN ({{}}))
    ORDER BY s.work_id LIMIT {WORKS_PER_THEMA}"""
_BOOKS = f"""SELECT w.id, w.title, m.remote_url, m.title FROM ({_WORKS}) found
    JOIN catalogue_work w ON w.id = found.work_id
    JOIN catalogue_expression x ON x.work_id = w.id AND x.status = 'active'
    JOIN catalogue_embodiment e ON e.expression_id = x.id
    JOIN catalogue_manifestation m ON m.id = e.manifestation_id AND m.status = 'active'
    ORDER BY w.id, m.id LIMIT {BOOKS_PER_KIND}"""


def works_on(thema_url: str) -> list[int]:
    return [pk for (pk,) in select(_WORKS, [thema_url])]


def books_on(thema_url: str) -> list[tuple[int, str, str, str]]:
    """The id and title of a Work, then the URL and title of a book that holds it."""
    return select(_BOOKS, [thema_url])
