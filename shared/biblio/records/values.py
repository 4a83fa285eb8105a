"""Single values, as every format spells them: text, ISBNs, languages and subjects."""

import re
import unicodedata

from stdnum import isbn as standard_isbn
from stdnum.exceptions import ValidationError

from shared.base import text, vocabulary
from shared.base.sequences import distinct
from shared.biblio.records.record import Subject

# The ideographic space is left alone: Japanese titles are written with it.
_SPACES = re.compile(r"[^\S\u3000]+")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u202a\u202b\u202c\x88\x89\x98\x9c"))
_COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*m")
_COMPATIBILITY_KANJI = re.compile("([\uf900-\ufaff\U0002f800-\U0002fa1f])")
_ISBN = re.compile(r"(?<![\dX])(?:9[- ]?7[- ]?[89][- ]?)?(?:\d[- ]?){9}[\dX](?![\dX])")
_ENDS_ABBREVIATED = re.compile(r"(\b[A-ZÀ-ÞĀ-ӿ]|\.\.|\b(Co|Inc|Ltd|Jr|Sr|Dept|Pub|Bros|Off|etc|ed))\.$")
_DASHES = str.maketrans("‐‑‒–—―−ー", "--------")
_NO_LANGUAGE = ("und", "zxx", "mul", "mis")
_CLASS_NUMBER = re.compile(r"(NDC|NDLC|DDC|DC|UDC|LCC|NLM)\s*\(?(\d{0,2})\)?\s*[:\s]\s*(.+)", re.IGNORECASE)


def cleaned(value: str) -> str:
    """Trimmed and composed, on one line, without control characters."""
    if not value.isprintable() or "  " in value:
        value = _SPACES.sub(" ", _COLOUR_CODES.sub("", value).translate(_INVISIBLE))
        value = text.without_controls(value)
    if not unicodedata.is_normalized("NFC", value):
        # NFC would also replace the variant kanji that people's names are written with.
        parts = _COMPATIBILITY_KANJI.split(value)
        value = "".join(part if i % 2 else unicodedata.normalize("NFC", part) for i, part in enumerate(parts))
    return value.strip()


def without_punctuation(value: str) -> str:
    """Drops the ISBD mark that leads on to the next element. An initial or abbreviation keeps its stop."""
    value = value.rstrip(" /:;=,")
    return value if _ENDS_ABBREVIATED.search(value) else value.removesuffix(".").rstrip(" /:;=,")


def unbracketed(value: str) -> str:
    """Returns the value without square brackets that enclose all of it, or whose partner is in another element."""
    if value.startswith("[") and "]" not in value[:-1]:
        return value[1:].removesuffix("]")
    return value[:-1] if value.endswith("]") and value.count("]") > value.count("[") else value


def narrow(value: str) -> str:
    """A number or code with its full-width characters made plain."""
    return value if value.isascii() else unicodedata.normalize("NFKC", value).translate(_DASHES).strip()


def isbns(*values: str) -> list[str]:
    """The valid ISBNs in the values, in 13 digits."""
    if len(values) == 1 and _is_plain_isbn(number := values[0].replace("-", "")):
        return [number]
    found = []
    for candidate in _ISBN.findall(narrow(" ; ".join(values)).upper()):
        try:
            found.append(standard_isbn.validate(candidate, convert=True))
        except ValidationError:
            continue
    return distinct(found)


def _is_plain_isbn(number: str) -> bool:
    """The usual case. Checking it with stdnum took a fifth of the time of reading a table."""
    if not (
        len(number) == 13 and number.isascii() and number.isdigit() and number.startswith(("978", "979"))
    ):
        return False
    return (sum(map(int, number[::2])) + 3 * sum(map(int, number[1::2]))) % 10 == 0


def languages(*values: str) -> list[str]:
    """Language codes, from codes or names, in a list or run together as in `jpneng`."""
    found: list[str | None] = []
    for value in values:
        for part in re.split(r"[;,/|、・+]", narrow(value) if value.isascii() else value):
            part = part.strip(" .\u3000")
            code = vocabulary.language_code(part) if 1 < len(part) < 40 else None
            if code is None and re.fullmatch(r"([a-z]{3} ?)+", part.lower()):
                codes = [vocabulary.language_code(one) for one in re.findall("[a-z]{3}", part.lower())]
                found += codes if all(codes) else []
            found.append(code)
    return [code for code in distinct(found) if code not in _NO_LANGUAGE]


def lccn(value: str) -> str:
    """A Library of Congress Control Number in its normal form, or nothing."""
    prefix, hyphen, serial = value.partition("/")[0].replace(" ", "").lower().partition("-")
    number = prefix + serial.zfill(6) if hyphen else prefix
    return number if re.fullmatch(r"[a-z]{0,3}([0-9]{8}|[0-9]{10})", number) else ""


def is_no_language(value: str) -> bool:
    return value.lower() in _NO_LANGUAGE


def subject(value: str, scheme: str = "") -> Subject:
    """Makes a subject from a heading, a URL, or a class number with its scheme in front, as in `NDC9:913.6`."""
    plain = narrow(value)
    if plain.startswith(("http://", "https://")):
        return Subject(plain, scheme, uri=plain)
    if match := _CLASS_NUMBER.fullmatch(plain):
        name = match[1].lower()
        return Subject(match[3], "ddc" if name in ("dc", "ddc") else name + match[2])
    return Subject(plain if plain.isascii() else value, scheme)
