"""The texts that a record's publication holds: itself, and each Work of an anthology."""

import re
from dataclasses import replace

from shared.base import text
from shared.biblio.grouping.rules.active import pattern
from shared.biblio.grouping.titles import parse_title, title_of_work
from shared.biblio.records.record import Content, Record

_AND_OTHER_STORIES = re.compile(
    r"(.+?)[\s,;:.]*"
    r"(?:\b(?:and|&|with) (?:\w+ )?other (?:\w+ )?(?:stories|tales|poems|plays|essays|sketches)\b"
    r"|\bet (?:\w+ )?autres (?:contes|histoires|nouvelles|fables|récits|textes|poèmes)\b"
    r"|\bund andere (?:Erzählungen|Geschichten)|(?:他|ほか|(?<=[ :])外)[\d一二三四五六七八九十]+[篇編]\W*$)",
    re.IGNORECASE,
)
_MAY_NAME_OTHERS = re.compile("other|autres|andere|[篇編]", re.IGNORECASE)
_BETWEEN_TITLES = re.compile(r" ; (?:and,? |&,? |suivi de,? )?|(?<![!-~！-～])；|；(?![!-~！-～])")
_MOST_JOINED_TITLES = 8
# Older rules put a semicolon before a subtitle too, and a series has one before its number.
_NO_TITLE = re.compile(
    r"[a-z\d(\[]|(?i:(?:an?|or|being|with|vol|v|no|part|book|tome|roman|in|[ivx]+)\b)|[第巻附付]|[上中下前後][巻編]?$"
)
_ANTHOLOGY = pattern("<anthologies>")


def texts_of(record: Record) -> list[Record]:
    """The record as a whole, then a record for each Work that it is known to contain."""
    named = _with_other_works(record.title)
    titles = joined_titles(named[1] if named else record.full_title) or ([named[1].strip()] if named else [])
    if not titles and not record.contents:
        return [record]
    is_collection = bool(titles or (record.creators and _ANTHOLOGY().search(text.plain(record.title))))
    contents = [content for content in record.contents if content.is_work or is_collection]
    listed = {text.key(content.title) for content in contents}
    contents[:0] = [Content(title) for title in titles if text.key(title) not in listed]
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


def joined_titles(title: str) -> list[str]:
    """Splits the title of a book with none of its own, such as `春琴抄 ; 盲目物語`. It gives nothing for any other."""
    if " ; " not in title and "；" not in title:
        return []
    titles = [
        each.strip(" .\u3000") for each in _BETWEEN_TITLES.split(title_of_work(title), _MOST_JOINED_TITLES)
    ]
    if len(titles) < 2 or not all(titles) or any(map(_NO_TITLE.match, titles[1:])):
        return []
    # A volume of `星；月` does not hold all of a Work called 星.
    return [] if parse_title(titles[-1]).numbering else titles


def names_other_works(title: str) -> bool:
    return _with_other_works(title) is not None


def _with_other_works(title: str) -> re.Match[str] | None:
    return _AND_OTHER_STORIES.match(title_of_work(title)) if _MAY_NAME_OTHERS.search(title) else None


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
