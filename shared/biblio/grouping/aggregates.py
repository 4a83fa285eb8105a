"""The texts that a record's publication holds: itself, and each Work of an anthology."""

import re
from dataclasses import replace

from shared.base import text
from shared.biblio.records.record import Content, Record

_AND_OTHER_STORIES = re.compile(
    r"(.+?)[\s,;:.]*"
    r"(?:\b(?:and|&|with) (?:\w+ )?other (?:\w+ )?(?:stories|tales|poems|plays|essays|sketches)\b"
    r"|\bet (?:\w+ )?autres (?:contes|histoires|nouvelles|fables|récits|textes|poèmes)\b"
    r"|\bund andere (?:Erzählungen|Geschichten)|(?:他|ほか)[\d一二三四五六七八九十]+[篇編]\W*$)",
    re.IGNORECASE,
)
_MAY_NAME_OTHERS = re.compile("other|autres|andere|[篇編]", re.IGNORECASE)
_COLLECTION = re.compile(
    r"\b(stories|tales|novels|plays|novellas|contes|nouvelles|omnibus)\b|短[編篇]集|作品集|童話集|全集|選集",
    re.IGNORECASE,
)


def texts_of(record: Record) -> list[Record]:
    """The record as a whole, then a record for each Work that it is known to contain."""
    named = _AND_OTHER_STORIES.match(record.title) if _MAY_NAME_OTHERS.search(record.title) else None
    if not named and not record.contents:
        return [record]
    is_collection = bool(named or (record.creators and _COLLECTION.search(record.title)))
    contents = [content for content in record.contents if content.is_work or is_collection]
    if named:
        contents.insert(0, Content(named[1].strip()))
    unique = {(text.key(c.title), *(credit.name for credit in c.creators), c.language): c for c in contents}
    return [record, *(_contained(record, content) for content in unique.values())]


def in_each_language(record: Record) -> list[Record]:
    """A parallel text is an Expression in each of its languages. Its translators go with the first."""
    if len(record.languages) < 2:
        return [record]
    languages = sorted(record.languages, key=lambda language: language == record.original_language)
    return [
        replace(record, languages=[language], contributors=[] if position else record.contributors)
        for position, language in enumerate(languages)
    ]


def names_other_works(title: str) -> bool:
    return bool(_MAY_NAME_OTHERS.search(title) and _AND_OTHER_STORIES.match(title))


def _contained(record: Record, content: Content) -> Record:
    by_the_same_hand = not content.creators or content.creators[0].name in [c.name for c in record.creators]
    return Record(
        content.title,
        id=record.id,
        place=record.place,
        creators=content.creators or record.creators,
        contributors=record.contributors if by_the_same_hand else [],
        languages=[content.language] if content.language else record.languages,
        content_type=record.content_type,
        version=record.version,
        manifestation_title=record.full_title,
    )
