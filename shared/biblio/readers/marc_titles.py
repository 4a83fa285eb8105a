"""Titles, names and contents of a MARC 21 record."""

import re
from dataclasses import replace
from itertools import takewhile

from shared.base import text
from shared.base.sequences import distinct
from shared.biblio.names.authorities import uri_of
from shared.biblio.names.headings import dates_in, heading_credit
from shared.biblio.names.personal_names import is_japanese
from shared.biblio.names.responsibility import assign_credits, stated_creators
from shared.biblio.names.roles import ORIGINATOR, credited_role
from shared.biblio.names.sorting import is_named_in, names_an_originator
from shared.biblio.names.statements import TRANSCRIBED, clauses
from shared.biblio.names.suppliers import is_supplier, is_supplying
from shared.biblio.readers import notes
from shared.biblio.readers.marc_fields import Field, Fields
from shared.biblio.records import values
from shared.biblio.records.record import Content, Credit, Record
from shared.biblio.records.values import without_punctuation

_NOT_LATIN = re.compile("[\u0370-\u1cff\u2e80-\ud7ff]")
_SPACE_INSIDE_CJK = re.compile("(?<=[\u3040-\u30ff\u4e00-\u9fff]) (?=[\u3040-\u30ff\u4e00-\u9fff])")
_MINOR_RELATOR = re.compile(
    "contribut|owner|publish|print|sponsor|donor|honor|dedicat|bind|engrav|seller|produc|advis|design|[\u3040-\u9fff]"
)
_TITLE_CODES = {"700": "tnp", "710": "tp", "711": "tp", "730": "anp"}
_MEDIUM = re.compile(r"\[.*\]")


def in_both_scripts(fields: Fields, one: Field) -> tuple[Field, Field | None]:
    """The field in its original script, then its romanisation or reading."""
    other = fields.other_script(one)
    if other and not _NOT_LATIN.search(one.joined("ab")) and _NOT_LATIN.search(other.joined("ab")):
        return other, one
    return one, other


def read_titles(record: Record, fields: Fields) -> None:
    record.variant_titles = distinct(_heading(one, "abnp") for one in fields.tagged("246", "242"))
    # Subfield k makes a collective title, such as "Works. Selections", which names no one Work.
    uniform = [_heading(one, "amnpr") for one in fields.tagged("130", "240") if not one.first("k")]
    original = [without_punctuation(title) for title in fields.each("765", "t") or fields.each("765", "s")]
    related = fields.tagged("700", "710", "711", "730", "534", "775", "780", "787")
    original += filter(None, (_related_title(one) for one in related if _names_the_original(one)))
    # JAPAN/MARC gives it as a variant title, under the label that a note would have.
    labelled = [f"{one.first('i').rstrip(' :：')}: {_heading(one, 'abnp')}" for one in fields.tagged("246")]
    record.uniform_title = [*uniform, *original, notes.original_title(record.notes + labelled)][0]
    for one in (fields.tagged("245") or fields.unlinked("245"))[:1]:
        stated, other = in_both_scripts(fields, one)
        record.title, record.volume = _title(stated)
        record.nonfiling = _nonfiling(stated, record.title)
        record.responsibility = without_punctuation(stated.joined("c"))
        record.contents = [Content(title) for title in _listed_parts(stated)]
        if other:
            record.title_reading = _title(other)[0]
        if other is one:
            record.title = _SPACE_INSIDE_CJK.sub("", record.title)
            record.volume = _SPACE_INSIDE_CJK.sub("", record.volume)
            record.variant_titles.insert(0, record.title_reading)
    if not record.title:
        others = [record.uniform_title, *record.variant_titles, *fields.each("740", "a")]
        record.title = without_punctuation(next(filter(None, others), ""))


def read_credits(record: Record, fields: Fields) -> None:
    main = [_credit(fields, one, unknown="author") for one in fields.tagged("100", "110", "111")]
    supervising = [one for one in clauses(record.responsibility, TRANSCRIBED) if one.role == "supervisor"]
    for credit in main:
        credit.role = credit.role or ("supervisor" if is_named_in(credit, supervising) else "author")
    if main and _is_spoiled(main[0].name, record.responsibility):
        main = stated_creators(record.responsibility) or main
    added = [
        _credit(fields, one, unknown="contributor" if main or _is_known_relator(one) else "")
        for one in fields.tagged("700", "710", "711")
        # With a title the field names a Work; with an institution, a former owner of one copy.
        if not one.each("t5") and not _names_the_original(one) and not _is_supplier(one)
    ]
    named = {credit.name for credit in main}
    # A record with no name headings at all is entered under its title: the Work is anonymous.
    if headings := main + [credit for credit in added if credit.name not in named]:
        # Western rules enter an artist's own book under the artist. Japanese rules have no main entry.
        assign_credits(record, headings, is_anonymous=not main and not is_japanese(record.title))
    is_adaptation = any(one.role == ORIGINATOR for one in added) or names_an_originator(record.responsibility)
    if main and main[0].role == "author" and not is_adaptation:
        _demote_abridgers(record)


def _names_the_original(one: Field) -> bool:
    return notes.introduces_the_original(one.first("p" if one.tag == "534" else "i"))


def _related_title(one: Field) -> str:
    return without_punctuation(one.joined(_TITLE_CODES.get(one.tag, "t")))


def _is_supplier(one: Field) -> bool:
    """Whoever sells or hosts an e-book adds its own name to the record, and had no part in the book."""
    return one.tag == "710" and (is_supplier(one.joined("ab")) or any(map(is_supplying, one.each("4e"))))


def _is_spoiled(heading: str, statement: str) -> bool:
    """A conversion may leave a word such as `roman` where the name was."""
    return heading.islower() and "," not in heading and text.key(heading) not in text.key(statement)


def _is_known_relator(one: Field) -> bool:
    """A term in a language that we do not read may well say author."""
    return one.tag != "700" or bool(one.first("4") or _MINOR_RELATOR.search(one.joined("e")))


def _demote_abridgers(record: Record) -> None:
    """A real adaptation is entered under its adapter, or names them first. Others only revise the text."""
    first_named = text.key(record.responsibility.partition(";")[0])
    for credit in [credit for credit in record.creators if credit.role == "adapter"]:
        if text.key(credit.name.partition(",")[0]) not in first_named:
            record.creators.remove(credit)
            record.contributors.append(replace(credit, role="editor"))


def read_contents(record: Record, fields: Fields) -> None:
    analytic = [
        Content(
            without_punctuation(" ".join(_from_title_on(one))),
            [] if one.tag in ("730", "740") else [_credit(fields, one, "author")],
            "".join(values.languages(without_punctuation(one.first("l")))[:1]),
        )
        for one in fields.tagged("700", "710", "730", "740")
        if one.indicators[1] == "2"
        and one.first("a" if one.tag in ("730", "740") else "t")
        and not _names_the_original(one)
    ]
    listed = [
        content for one in fields.tagged("505") for content in notes.listed_contents(_contents_note(one))
    ]
    record.contents = distinct(analytic or record.contents or listed)


def _heading(one: Field, codes: str) -> str:
    return without_punctuation(one.joined(codes))


def _nonfiling(one: Field, title: str) -> int:
    """The second indicator is often wrong, so it counts only where it ends with a word."""
    length = int(one.indicators[1]) if one.indicators[1] in "23456789" else 0
    return length if 0 < length < len(title) and title[length - 1] in " '’-" else 0


def _listed_parts(one: Field) -> list[str]:
    """Some systems list a collection's contents in subfield p, which is meant for the name of one part."""
    parts = [part.strip() for value in one.each("p") for part in value.split(";") if part.strip()]
    is_hierarchy = one.first("n") or any(part.endswith(".") for part in parts[:-1])
    return parts if len(parts) > 1 and not is_hierarchy else []


def _title(one: Field) -> tuple[str, str]:
    """The whole title, and the part of it that tells one volume from another."""
    title, remainder = one.joined("a") or one.joined("k"), one.joined("b")
    if remainder and without_punctuation(remainder) not in title:
        mark = (title + _MEDIUM.sub("", one.first("h"))).rstrip()[-1:]
        separator = f" {mark} " if mark in ("=", ";") else "" if remainder.startswith("=") else " : "
        title = f"{without_punctuation(title)}{separator or ' '}{remainder}"
    volume = "" if _listed_parts(one) else ". ".join(map(without_punctuation, one.each("np")))
    return ". ".join(filter(None, [without_punctuation(title), volume])), volume


def _credit(fields: Fields, one: Field, role: str = "", unknown: str = "contributor") -> Credit:
    """`unknown` is the role for a relator that we do not know."""
    stated, other = in_both_scripts(fields, one)
    collective = not one.tag.endswith("00")
    terms = one.each("4j" if one.tag.endswith("11") else "4e")
    role = role or next(filter(None, map(credited_role, terms)), unknown if terms else "")
    identifiers = sorted(one.each("01"), key=lambda value: not value.startswith("http"))
    agency = fields.control("003").strip()
    uri = next(filter(None, (uri_of(identifier, agency) for identifier in identifiers)), "")
    credit = heading_credit(_name(stated), role, _name(other) if other else "", uri, collective)
    # What follows a title in the field is about the Work.
    own = Field(one.tag, subfields=list(takewhile(lambda subfield: subfield[0] != "t", stated.subfields)))
    credit.dates = "" if collective else dates_in(own.first("d")) or credit.dates
    credit.qualifier = without_punctuation(own.joined("ndcg" if collective else "cq")).strip("()")
    return credit


def _name(one: Field) -> str:
    names = one.each("a")
    # Subfield a cannot repeat. Where a conversion has put other words in one, they lack a name's capital.
    sound = [name for name in names if not name.islower()] if len(names) > 1 else names
    return without_punctuation(" ".join([*(sound or names), *one.each("b")])) if names else ""


def _from_title_on(one: Field) -> list[str]:
    return one.each("anp" if one.tag in ("730", "740") else "tmnpr")


def _contents_note(one: Field) -> str:
    note = one.joined("agtr")
    return note if "--" in note or len(one.each("t")) < 2 else " -- ".join(one.each("t"))
