"""A name heading taken apart: the name itself, and the dates that follow it."""

import re

from shared.biblio.records.record import Credit

_LIFE_DATES = re.compile(r"[,，]? ?\(?(?:\b(?:b|d|fl|ca)\. ?)?(?<!\d)\d{3,4}\??(?:-.*|\)?\.?)$")
_DATES = re.compile(r"(?:\b(?:b|d|fl|ca)\. ?|-)?\d{3,4}\??(?:\s?[-–~〜～－]\s?(?:\d{3,4}\??)?)?")


def without_life_dates(name: str) -> str:
    return _LIFE_DATES.sub("", name).strip(" ,") or name


def dates_in(stated: str) -> str:
    """`1935-` from `(1935-....)`."""
    found = _DATES.search(stated)
    return re.sub(r"\s?[-–~〜～－]\s?", "-", found[0]) if found else ""


def heading_credit(
    heading: str, role: str = "", reading: str = "", uri: str = "", collective: bool = False
) -> Credit:
    # The 101 of "Local 101" is no date.
    name = heading if collective and "-" not in heading[-6:] else without_life_dates(heading)
    dates = dates_in(heading.removeprefix(name)) if name != heading else ""
    return Credit(name, role, reading and without_life_dates(reading), uri, collective, dates)


def dates_after(name: str, listed: str) -> str:
    """Gives the dates that follow the name in a list such as `鈴木, 一郎, 1950- ; 佐藤花子`."""
    last_word = name.split()[-1] if name.strip() else name
    found = listed.partition(name if name in listed else last_word)[2].lstrip(" \u3000,，(（")
    return dates_in(found) if _DATES.match(found) else ""
