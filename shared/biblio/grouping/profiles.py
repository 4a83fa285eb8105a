"""What identifies a text's Work and its Expression. Texts with equal profiles are one Work."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from shared.base import text
from shared.biblio.grouping.aggregates import joined_titles, names_other_works
from shared.biblio.grouping.call_numbers import work_number
from shared.biblio.grouping.clues import NO_CLUES, Clues, clues_of, stated_compilers
from shared.biblio.grouping.editions import is_revision, revision_in
from shared.biblio.grouping.generic_titles import is_collective, names_one_work
from shared.biblio.grouping.names import name_form
from shared.biblio.grouping.titles import Source, Title, parse_title, shortened_title
from shared.biblio.records.limits import MAX_TITLE_LENGTH
from shared.biblio.records.record import Credit, Record

# A change of content type inside one family is a new Expression, and between families a new Work.
_FAMILIES = {
    **dict.fromkeys(("", "other", "text", "spoken word", "tactile text", "sounds"), "words"),
    **dict.fromkeys(("notated music", "performed music"), "music"),
}
_MOST_VARIANTS = 12
_REALISERS = ("", "translator", "editor", "narrator", "performer")


class Profile(NamedTuple):
    titles: tuple[Title, ...]  # the title proper first
    creators: tuple[str, ...]  # see names.name_form; the main creator first
    adapters: tuple[str, ...] = ()
    family: str = "words"
    work_uri: str = ""
    work_number: str = ""  # set only under the call-number rule
    clues: Clues = NO_CLUES


def profile_of(record: Record, *, call_numbers: bool = False) -> Profile:
    titles = _titles(record)
    if record.responsibility and not (record.creators or record.contributors):
        record = replace(record, creators=stated_compilers(record))
    creators = name_forms(credit for credit in record.creators if credit.role != "adapter")
    return Profile(
        titles,
        creators,
        name_forms(credit for credit in record.creators if credit.role == "adapter"),
        family_of(record.content_type),
        record.identifiers.get("work", ""),
        work_number(record.call_number) if call_numbers else "",
        clues_of(record, needs_imprint=not creators or is_collective(titles[0].main)),
    )


def family_of(content_type: str) -> str:
    return _FAMILIES.get(content_type, content_type)


def name_forms(credits: Iterable[Credit]) -> tuple[str, ...]:
    """A romanised reading counts as a name, since other records may have no other."""
    forms = []
    for credit in credits:
        forms.append(name_form(credit.name))
        if credit.reading and (reading := name_form(credit.reading)).isascii():
            forms.append(reading)
    return tuple(dict.fromkeys(filter(None, forms)))


def version_of(record: Record) -> str:
    if record.version or (record.edition and is_revision(text.fold(record.edition))):
        return record.version or record.edition
    return revision_in(text.plain(record.title[:MAX_TITLE_LENGTH]))


def realisers(record: Record) -> list[Credit]:
    """Those who shaped the text. An illustrator or the writer of a preface adds to one edition only."""
    return [credit for credit in record.contributors if credit.role in _REALISERS]


def expression_key(record: Record) -> str:
    """Equal for two texts of one Work if they are the same Expression."""
    names = sorted(name_form(credit.name) for credit in realisers(record))
    parts = ("+".join(sorted(record.languages)), record.content_type or "text", text.key(version_of(record)))
    return "|".join((*parts, *names))


def is_in_another_script(variant: str, title: str) -> bool:
    """Such a variant is as a rule the original title, and is trusted more than others."""
    return text.key(variant).isascii() != text.key(title).isascii()


def _titles(record: Record) -> tuple[Title, ...]:
    stated, *parallel = record.title.split(" = ", 4)
    proper = _proper(stated, record.volume)
    sourced = [(title, Source.PARALLEL) for title in parallel]
    for title in record.variant_titles[:_MOST_VARIANTS]:
        sourced.append((title, Source.PARALLEL if is_in_another_script(title, stated) else Source.VARIANT))
    if record.title_reading:
        reading = record.title_reading.replace(" ", "").replace("\u3000", "").partition(":")[0]
        if proper.written and not text.key(reading).isascii():
            proper = proper._replace(reading=parse_title(reading).whole.rstrip("0123456789"))
        else:
            sourced.append((reading, Source.READING))
    if shortened := stated[record.nonfiling :] if record.nonfiling else shortened_title(stated):
        sourced.append((shortened, Source.SHORTENED))
    if record.uniform_title and names_one_work(record.uniform_title):
        sourced.insert(0, (record.uniform_title, Source.UNIFORM))
    # Other records list the same titles with commas, or with nothing between them.
    listed = (
        [_of_volume("・".join(joined_titles(stated)), record.volume, Source.PARALLEL)]
        if joined_titles(stated)
        else []
    )
    if not sourced:
        return (proper, *listed)
    # A volume's other titles are often those of the whole set.
    others = (_of_volume(title, record.volume, source) for title, source in sourced if title)
    others = (
        title for title in others if title.source is not Source.SHORTENED or title.whole != proper.whole
    )
    return (
        proper,
        *dict.fromkeys(t._replace(numbering=proper.numbering or t.numbering) for t in others),
        *listed,
    )


def _proper(stated: str, volume: str) -> Title:
    """`The gold bug, and other stories` is not the story that it is named after."""
    if several := joined_titles(stated):
        title = _of_volume(
            "+".join(sorted(parse_title(each).main for each in several)), volume, Source.PROPER
        )
    else:
        title = _of_volume(stated, volume, Source.PROPER)
    return (
        title._replace(numbering=f"{title.numbering} +".strip())
        if several or names_other_works(stated)
        else title
    )


def _of_volume(title: str, volume: str, source: Source) -> Title:
    parsed = parse_title(title if title.endswith(volume) else f"{title}. {volume}", source)
    if volume and not parsed.numbering:  # the name of a part is no subtitle, which might be left off
        written = parsed.written.replace(":", " ")
        return Title(f"{parsed.main} {parsed.rest}".strip(), "", "", source, written=written)
    return parsed
