"""Series. They are no entities: they follow from what books say, and from cataloguers' corrections of Works."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.conf import settings
from django.db import models

from shared.base import text
from shared.biblio.records import series

MOST_OF_A_RECORD = 10


class SeriesStatement(models.Model):
    """Says that a book is in a series, or that a cataloguer has put a Work in one or taken it out."""

    TAKEN_OUT = "-"  # in the place of a number
    COLUMNS = ("key", "title", "number", "date", "is_publishers")

    manifestation = models.ForeignKey("Manifestation", models.CASCADE, null=True, related_name="+")
    work = models.ForeignKey("Work", models.CASCADE, null=True, related_name="+")
    key = models.CharField(max_length=16, db_index=True)  # of the series, and the end of its URL
    title = models.TextField()
    number = models.TextField(blank=True)
    date = models.TextField(blank=True)  # of the book
    is_publishers = models.BooleanField()  # its name shows that it is a publisher's series

    @staticmethod
    def key_of(name: str) -> str:
        return hashlib.blake2b(text.key(series.bare_name(name)).encode(), digest_size=8).hexdigest()

    @staticmethod
    def url_of(key: str) -> str:
        return f"{settings.BASE_URL}/series/{key}"

    @classmethod
    def rows(cls, statements: Iterable[str], description: Mapping[str, Any]) -> Iterator[tuple[Any, ...]]:
        """Gives the COLUMNS of each statement. `description` is the book's, and empty for a correction."""
        date, publisher = description.get("date", ""), description.get("publisher", "")
        for name, number in map(series.name_and_number, list(statements)[:MOST_OF_A_RECORD]):
            if text.key(name):
                yield cls.key_of(name), name, number, date, series.is_a_publishers(name, publisher)
