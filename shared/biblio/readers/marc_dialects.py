"""Relatives of MARC that are not read, told apart so that each is refused by its name."""

import re

from shared.biblio.readers.entries import Head

# Each is known by lines that no table has.
_SIGNS = {
    "MAB2": r"\A(?:### )?\d{5}[a-z]M2\.0|^331 ?[ a]?[A-Z<¬].*\n(?:.*\n){0,12}?4(?:10|12|25)[ a]",
    "MABxml": r"<(?:\w+:)?datensatz\b",
    "PICA": r"(?:^|\x1e)(?:003@|021A) [$\x1fƒ]|tag=[\"']003@|^0500 [A-Z][a-z]{1,3}\s*$",
    "danMARC2": r"^(?:001|245) \d\d ?\*a",
    "UKMARC": r"^245[.:]\d\d[.:/\d]* ?\$a",
    "SirsiDynix flat ASCII": r"^\*\*\* DOCUMENT BOUNDARY|^\.245\. [\d ]{0,2}\|a",
    "TRC MARC (T)": r"^251 ?[AF] ?\d{1,4}\D.*\n(?:.*\n){0,30}?(?:270|275|551|751) ?[A-Z] ?\d",
    "TurboMARC": r"indexdata\.com/turbomarc",
}
_PATTERNS = {name: re.compile(sign, re.MULTILINE) for name, sign in _SIGNS.items()}
_TAG = re.compile(r"\W{0,3}(?:\d{6,}\W+)?(\d{3}|LDR|LAB|LEADER)(?!\d{3})", re.IGNORECASE)
_TITLE_TAGS = {"200", "245", "251", "331"}


def dialect_of(head: Head) -> str:
    """Returns the name of the file's dialect, or nothing."""
    text = head.text.replace("\r\n", "\n")
    return next((name for name, pattern in _PATTERNS.items() if pattern.search(text)), "")


def has_tagged_lines(head: Head) -> bool:
    """Whether most lines begin with a tag, and one with that of a title, as in any listing of MARC."""
    lines = head.lines(60)
    tags = [match[1] for match in map(_TAG.match, lines) if match]
    return (
        2 * len(tags) > len(lines)
        and not _TITLE_TAGS.isdisjoint(tags)
        and min(tags) < "101"
        and len(set(tags)) > 1
    )
