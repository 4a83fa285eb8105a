"""Headings and codes as one line of text each, for forms and the API, and back."""

import re
from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext as _

from mi_hub_stub.profiles.transcription import role_word
from shared.base import vocabulary
from shared.base.errors import InputError
from shared.base.sequences import distinct
from shared.biblio.names.responsibility import named_credit
from shared.biblio.records import values
from shared.biblio.records.record import Credit, Subject

Stored = dict[str, Any]
_CLASSIFICATION = re.compile(r"(ndc|ndlc|ddc|udc|lcc|nlm)\d*")


def stored(value: Credit | Subject) -> Stored:
    return {name: part for name, part in asdict(value).items() if part}


def is_class_number(subject: Subject) -> bool:
    return _CLASSIFICATION.fullmatch(subject.scheme) is not None


def subject_line(subject: Stored) -> str:
    found = Subject(**subject)
    return f"{found.scheme.upper()}:{found.term}" if is_class_number(found) else found.term


def credit_line(credit: Stored) -> str:
    name, role = credit["name"], credit.get("role", "contributor")
    return name if role == "contributor" else f"{name} ({role_word(name, role)})"


def text_line(text: Stored) -> str:
    return " / ".join(filter(None, (text["title"], text.get("responsibility"))))


# A line that was left as it stood keeps what lines do not show, such as a name's reading.
def subjects_from(lines: list[str], before: list[Stored]) -> list[Stored]:
    known = {subject_line(subject): subject for subject in before}
    return distinct(known.get(line) or stored(values.subject(line)) for line in lines)


def credits_from(lines: list[str], before: list[Stored]) -> list[Stored]:
    known = {credit_line(credit): credit for credit in before}
    return distinct(known.get(line) or stored(named_credit(line)) for line in lines)


def texts_from(lines: list[str], before: list[Stored]) -> list[Stored]:
    known = {text_line(text): text for text in before}
    split = ((line, *line.partition(" / ")) for line in lines)
    return [known.get(line) or {"title": title, "responsibility": by} for line, title, _mark, by in split]


def languages_from(lines: list[str]) -> list[str]:
    for line in lines:
        if not values.languages(line) and not values.is_no_language(line):
            raise InputError(_("“%(value)s” is not a known language.") % {"value": line}, field="language")
    return values.languages(*lines)


def content_type_from(line: str) -> str:
    found = vocabulary.content_type(line) if line else ""
    if found is None:
        raise InputError(
            _("“%(value)s” is not a known content type.") % {"value": line}, field="content_type"
        )
    return found


def isbns_from(lines: list[str]) -> list[str]:
    for line in lines:
        if not values.isbns(line):
            raise InputError(_("“%(value)s” is not a valid ISBN.") % {"value": line}, field="isbn")
    return values.isbns(*lines)
