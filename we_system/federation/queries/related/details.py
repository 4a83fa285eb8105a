"""What the Work's page says of each related book, for the widget."""

from collections.abc import Sequence
from typing import Any

from shared.biblio.urls.canonical import url_key
from we_system.catalogue.models import Manifestation
from we_system.catalogue.queries import sql
from we_system.catalogue.queries.book_details import details_of
from we_system.catalogue.queries.loading import load_expressions
from we_system.catalogue.queries.numbers import numbers_of
from we_system.federation.queries.related.paths import Related

_SHOWN = ("edition", "publisher", "date", "series", "format", "call_number", "opac_url")


def with_details(books: Sequence[Related]) -> list[dict[str, Any]]:
    """A book that only a peer has gets none."""
    keys = [url_key(book.manifestation_url) for book in books]
    ids = {key: pk for key, (pk, status) in sql.holders_of(keys).items() if status == Manifestation.ACTIVE}
    details, contents, numbers = (
        details_of(ids.values()),
        sql.contents(ids.values()),
        numbers_of(ids.values()),
    )
    texts = [_text_meant(book, contents[ids.get(key, 0)]) for book, key in zip(books, keys, strict=True)]
    expressions = {each.id: each for each in load_expressions(set(texts))}

    def of(key: str, expression_id: int) -> dict[str, Any]:
        if (book := details.get(ids.get(key, 0))) is None:
            return {}
        records = (number for each in numbers[book.id] for number in (*each["bib_ids"], *each["copy_ids"]))
        said = {name: getattr(book, name) for name in _SHOWN} | {"record": next(records, "")}
        said["illustrators"] = [credit.name for credit in book.credits if credit.role == "illustrator"]
        if expression := expressions.get(expression_id):
            translators = [credit.name for credit in expression.credits if credit.role == "translator"]
            said |= {
                "language": expression.telling_kind,
                "version": expression.version,
                "translators": translators,
            }
        return said

    return [vars(book) | {"details": of(key, pk)} for book, key, pk in zip(books, keys, texts, strict=True)]


def _text_meant(book: Related, contents: list[tuple[int, int]]) -> int:
    """Gives the Expression of an anthology that the path leads to."""
    for step in reversed(book.via):
        for expression_id, work_id in contents:
            if step["url"].endswith((f"/expressions/{expression_id}", f"/works/{work_id}")):
                return expression_id
    return 0
