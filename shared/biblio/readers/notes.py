"""What cataloguers put into notes and grouping needs: original titles and contents."""

import re
from collections.abc import Iterable

from shared.biblio.names.responsibility import stated_creators
from shared.biblio.records.limits import MAX_TITLE_LENGTH
from shared.biblio.records.record import Content
from shared.biblio.records.values import without_punctuation

_ORIGINAL_TITLE = re.compile(
    r"(?:原タイトル|原書名|原題|Translation of|Original title"
    r"|Traduction de|Trad\. de|Titre original|Originaltitel)"
    r" ?[:：] ?(.+)",
    re.IGNORECASE,
)
_EDITION_TRANSLATED = re.compile(r"[.,(（ ]*(?:原著|原書).*|[.,] \d\w* ed\b.*")
_BETWEEN_ENTRIES = re.compile(r"\s?--\s?|\.\s?[-—]\s+")
_VOLUME = re.compile(r"(v|vol|t|bd|pt|part|chapter|ch)\b\.? ?[\dIVX]|\d+\. |第.{1,3}[章巻部]", re.IGNORECASE)


def original_title(notes: Iterable[str]) -> str:
    match = next(filter(None, map(_ORIGINAL_TITLE.match, notes)), None)
    return without_punctuation(_EDITION_TRANSLATED.sub("", match[1][:MAX_TITLE_LENGTH])) if match else ""


def content_of(entry: str) -> Content:
    """From `Title / statement of responsibility`."""
    title, _, statement = entry.partition(" / ")
    return Content(without_punctuation(title.strip()), stated_creators(statement))


def listed_contents(note: str) -> list[Content]:
    """The entries of a contents note. One that names no creator may be only a chapter."""
    contents = [content_of(entry) for entry in _BETWEEN_ENTRIES.split(note)]
    for content in contents:
        content.is_work = bool(content.creators) and not _VOLUME.match(content.title)
    return [content for content in contents if content.title] if len(contents) > 1 else []
