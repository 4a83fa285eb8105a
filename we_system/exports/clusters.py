"""A table that a discovery layer can group its records by."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Iterator

from shared.base.database import values_among
from we_system.catalogue.models import Expression, Isbn, Work
from we_system.exports.batches import works_with_expressions

COLUMNS = ("manifestation_url", "isbn", "work_url", "expression_url")


def _lines(rows: Iterable[Iterable[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def export() -> Iterator[bytes]:
    """A row for each Expression in each book, and for each of the book's ISBNs. No cell holds free text."""
    yield _lines([COLUMNS])
    for batch in works_with_expressions():
        links = [
            (work.id, each.id, book)
            for work, expressions in batch
            for each in expressions
            for book in each.books
        ]
        isbns, ids = defaultdict(list), {book.id for _work_id, _expression_id, book in links}
        for pk, isbn in values_among(
            Isbn.objects.order_by("isbn"), "manifestation", ids, "manifestation", "isbn"
        ):
            isbns[pk].append(isbn)
        yield _lines(
            (book.url, isbn, Work.url_of(work_id), Expression.url_of(expression_id))
            for work_id, expression_id, book in links
            for isbn in isbns.get(book.id) or [""]
        )
