"""What cataloguers put into notes and grouping needs: original titles and contents."""

import re
from collections.abc import Iterable

from shared.biblio.names.responsibility import stated_creators
from shared.biblio.records.limits import MAX_TITLE_LENGTH
from shared.biblio.records.record import Content
from shared.biblio.records.values import without_punctuation

_TRANSLATED = (
    r"原タイトル|原書名|原題|翻訳の原著作|(?:An? )?Translation (?:of|from)(?: \((?:work|expression)\))?|Original title"
    r"|Traduction de|Trad\. de|Titre original|Originaltitel|Übersetzung von|Traducción de|Título original"
    r"|Traduzione di|Titolo originale|Tradução de|Vertaling van|Oorspronkelijke titel"
)
_FORMERLY = r"(?:Originally|Previously|Formerly|First|Also) (?:published|issued|released|titled|entitled)"
_RETITLED = (
    rf"旧(?:書名|タイトル|題)|改題前の?(?:書名|タイトル)?|(?:Former|Earlier|Previous) title"
    rf"|(?:{_FORMERLY}|Published)[^:]{{0,60}}? (?:as|(?:under|with) (?:the )?title)"
    r"|(?:Originally|Previously|Formerly) (?:en)?titled"
)
_LABEL = re.compile(rf"(?:{_TRANSLATED}|{_RETITLED}) ?[:：]?", re.IGNORECASE)
# With no colon, only a capital shows a title, and not "as a serial".
_ORIGINAL_TITLE = re.compile(
    rf"(?i:{_TRANSLATED}|{_RETITLED}) ?[:：] ?(.+)|(?i:{_RETITLED}),? [\"“']?([A-Z].*)"
    r"|[「『]([^「『」』]+)[」』](?:\s?[(（][^()（）]*[)）])?\s?(?:の|を)[^「『合]{0,12}改題(?!.*合[本冊])"
)
_IMPRINT = re.compile(
    r"[\"”]|\. [^.:]{2,30} ?: [^:]*\d{4}.*| / .*|,? (?:in|by [^,]{3,40},?(?: in)?) \d{4}\b.*"
)
_EDITION_TRANSLATED = re.compile(r"[.,(（ ]*(?:原著|原書).*|[.,] \d\w* ed\b.*")
_BETWEEN_ENTRIES = re.compile(r"\s?--\s?|\.\s?[-—]\s+")
_VOLUME = re.compile(r"(v|vol|t|bd|pt|part|chapter|ch)\b\.? ?[\dIVX]|\d+\. |第.{1,3}[章巻部]", re.IGNORECASE)


def original_title(notes: Iterable[str]) -> str:
    match = next(filter(None, map(_ORIGINAL_TITLE.match, notes)), None)
    title = match[match.lastindex or 0][:MAX_TITLE_LENGTH] if match else ""
    return without_punctuation(_IMPRINT.sub("", _EDITION_TRANSLATED.sub("", title)))


def introduces_the_original(label: str) -> bool:
    """Whether a label such as `Translation of:` leads to the title under which the same Work first came out."""
    return _LABEL.fullmatch(label) is not None


def content_of(entry: str) -> Content:
    """Reads an entry of a contents note from `Title / statement of responsibility`."""
    title, _, statement = entry.partition(" / ")
    return Content(without_punctuation(title.strip()), stated_creators(statement))


def listed_contents(note: str) -> list[Content]:
    """The entries of a contents note. One that names no creator may be only a chapter."""
    contents = [content_of(entry) for entry in _BETWEEN_ENTRIES.split(note)]
    for content in contents:
        content.is_work = bool(content.creators) and not _VOLUME.match(content.title)
    return [content for content in contents if content.title] if len(contents) > 1 else []
