from dataclasses import dataclass
from functools import cached_property
from typing import Any
from urllib.parse import quote

from django.db import models
from django.urls import reverse

from mi_hub_stub.profiles import isbd, nodes, transcription
from mi_hub_stub.profiles.nodes import Node
from shared.biblio.records import dates, values
from shared.biblio.records.record import Credit, Subject
from shared.changes.models import Entity


def path_of(ncid: str) -> str:
    return f"/ncid/{quote(ncid, safe='')}"


def credits(stored: list[dict[str, Any]]) -> list[Credit]:
    return [Credit(**credit) for credit in stored]


@dataclass
class Text:
    """One line of a book's contents."""

    title: str
    responsibility: str = ""

    def __str__(self) -> str:
        return " / ".join(filter(None, (self.title, self.responsibility)))


class Description(Entity):
    """What is transcribed from the book is in `areas`. The other fields are headings and codes."""

    collection = "ncid"

    ncid = models.TextField(unique=True)
    areas = models.JSONField(default=list)  # see profiles.nodes.as_pairs
    title_reading = models.TextField(blank=True)
    uniform_title = models.TextField(blank=True)
    variant_titles = models.JSONField(default=list)
    creators = models.JSONField(default=list)  # the fields of a Credit, each
    contributors = models.JSONField(default=list)
    languages = models.JSONField(default=list)
    content_type = models.TextField(blank=True)
    version = models.TextField(blank=True)
    call_number = models.TextField(blank=True)
    subjects = models.JSONField(default=list)  # the fields of a Subject, each
    contents = models.JSONField(default=list)  # the fields of a Text, each
    other_urls = models.JSONField(default=list)  # the same Manifestation at other hubs

    def __str__(self) -> str:
        return self.title

    def refresh_from_db(self, *args: Any, **kwargs: Any) -> None:
        self.__dict__.pop("described", None)
        super().refresh_from_db(*args, **kwargs)

    @property
    def path(self) -> str:
        return path_of(self.ncid)

    @property
    def opac_path(self) -> str:
        return reverse("opac") + self.path.removeprefix("/ncid")

    @property
    def transcribed(self) -> Node:
        return nodes.from_pairs(self.areas)

    @cached_property
    def described(self) -> Node:
        """The areas, with a statement of responsibility made from the headings if none was transcribed."""
        return transcription.with_statement(
            self.transcribed, credits(self.creators), credits(self.contributors)
        )

    @property
    def title(self) -> str:
        return isbd.title(self.transcribed)

    @property
    def isbd(self) -> list[str]:
        return isbd.lines(self.described)

    @property
    def responsibility(self) -> str:
        return " ; ".join(nodes.texts(self.described, nodes.TITLE_AREA, nodes.RESPONSIBILITY))

    @property
    def edition(self) -> str:
        return ", ".join(isbd.area_texts(self.described, nodes.EDITION_AREA))

    @property
    def publishers(self) -> list[str]:
        return nodes.texts(self.described, nodes.PUBLICATION_AREA, nodes.PUBLISHER)

    @property
    def date_statement(self) -> str:
        return nodes.first(self.described, nodes.PUBLICATION_AREA, nodes.DATE)

    @property
    def year(self) -> int | None:
        return dates.year_of(dates.imprint_date(self.date_statement))

    @property
    def series(self) -> list[str]:
        return isbd.area_texts(self.described, nodes.SERIES_AREA)

    @property
    def notes(self) -> list[str]:
        return isbd.area_texts(self.described, nodes.NOTE_AREA)

    @property
    def isbns(self) -> list[str]:
        return values.isbns(*nodes.texts(self.described, nodes.NUMBER_AREA, nodes.NUMBER))

    @property
    def headings(self) -> list[Credit]:
        return credits(self.creators + self.contributors)

    @property
    def subject_list(self) -> list[Subject]:
        return [Subject(**subject) for subject in self.subjects]

    @property
    def texts(self) -> list[Text]:
        return [Text(**text) for text in self.contents]


class LibraryProfile(models.Model):
    """The application profile that descriptions are checked against. There is at most one."""

    name = models.TextField()  # of a built-in profile, or of the library's own file
    content = models.BinaryField(default=b"")  # of that file
