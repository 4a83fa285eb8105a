"""What identifies a text's Work and its Expression. Texts with equal profiles are one Work."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from shared.base import text
from shared.biblio.grouping.aggregates import names_other_works
from shared.biblio.grouping.call_numbers import work_number
from shared.biblio.grouping.names import name_form
from shared.biblio.grouping.titles import Source, Title, parse_title
from shared.biblio.records.record import Credit, Record

# A change of content type inside one family is a new Expression, and between families a new Work.
_FAMILIES = {
    **dict.fromkeys(("", "other", "text", "spoken word", "tactile text", "sounds"), "words"),
    **dict.fromkeys(("notated music", "performed music"), "music"),
}
_COLLECTIVE_TITLE = re.compile(
    r"(works|selections|poems|plays|novels|short stories|essays|correspondence|oeuvres|werke|作品集|全集)"
    r"(\. .*)?"
)
_REVISED = re.compile(r"\b(rev|abridged|enl|expanded|augm|abreg)|改訂|増補|新訂|抄")
_MOST_VARIANTS = 12
_REALISERS = ("", "translator", "editor", "narrator", "performer")


class Profile(NamedTuple):
    titles: tuple[Title, ...]  # the title proper first
    creators: tuple[str, ...]  # see names.name_form; the main creator first
    adapters: tuple[str, ...] = ()
    family: str = "words"
    work_uri: str = ""
    work_number: str = ""  # set only under the call-number rule


def profile_of(record: Record, *, call_numbers: bool = False) -> Profile:
    return Profile(
        _titles(record),
        name_forms(credit for credit in record.creators if credit.role != "adapter"),
        name_forms(credit for credit in record.creators if credit.role == "adapter"),
        family_of(record.content_type),
        record.identifiers.get("work", ""),
        work_number(record.call_number) if call_numbers else "",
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
    """A revised or abridged edition has a text of its own. A reprint has not."""
    return record.version or (
        record.edition if record.edition and _REVISED.search(text.fold(record.edition)) else ""
    )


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


def names_one_work(uniform_title: str) -> bool:
    return bool(uniform_title) and not _COLLECTIVE_TITLE.fullmatch(text.fold(uniform_title))


def _titles(record: Record) -> tuple[Title, ...]:
    stated, *parallel = record.title.split(" = ", 4)
    proper = _as_collection(_of_volume(stated, record.volume, Source.PROPER), stated)
    if not (parallel or record.uniform_title or record.variant_titles or record.title_reading):
        return (proper,)
    sourced = [(title, Source.PARALLEL) for title in parallel]
    for title in record.variant_titles[:_MOST_VARIANTS]:
        sourced.append((title, Source.PARALLEL if is_in_another_script(title, stated) else Source.VARIANT))
    if record.title_reading:
        sourced.append((record.title_reading.replace(" ", "").partition(":")[0], Source.READING))
    if names_one_work(record.uniform_title):
        sourced.insert(0, (record.uniform_title, Source.UNIFORM))
    # A volume's other titles are often those of the whole set.
    others = (_of_volume(title, record.volume, source) for title, source in sourced if title)
    return (proper, *dict.fromkeys(t._replace(numbering=proper.numbering or t.numbering) for t in others))


def _of_volume(title: str, volume: str, source: Source) -> Title:
    parsed = parse_title(title if title.endswith(volume) else f"{title}. {volume}", source)
    if volume and not parsed.numbering:  # the name of a part is no subtitle, which might be left off
        return Title(f"{parsed.main} {parsed.rest}".strip(), "", "", source)
    return parsed


def _as_collection(proper: Title, stated: str) -> Title:
    """`The gold bug, and other stories` is not the story that it is named after."""
    return proper._replace(numbering=f"{proper.numbering} +".strip()) if names_other_works(stated) else proper
