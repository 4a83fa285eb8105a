"""A series with its number, which every format gives as `name ; number`."""

import re

_NUMBER = r"\d{1,5}(?:[-.－‐]\d{1,4})*"
_LABELLED = (
    rf"第\s?{_NUMBER}\s?[巻集冊号輯期]?|{_NUMBER}[巻集冊号]|(?i:no|vol|v|bd|nr|book|volume)\.? ?{_NUMBER}"
)
_NUMBERED = re.compile(
    rf"(.*?[^\s,，.;；])(?:[,，.]?\s+(?:({_LABELLED})|[#＃]({_NUMBER}))|\s?[(（]({_NUMBER})[)）]|([,，.]?\s+)({_NUMBER}))"
)
_LONGEST = 300


def with_number(name: str, number: str = "") -> str:
    """Returns `name ; number`. With no number given, one that ends the name is set off in the same way."""
    if number:
        return f"{name.rstrip(' ;；,')} ; {number}"
    found = None if ";" in name or len(name) > _LONGEST else _NUMBERED.fullmatch(name)
    # The 51 of `Area 51` is part of the name.
    if not found or (found[6] and found[1].isascii() and found[5].isspace()):
        return name
    head, number = found[1], found[2] or found[3] or found[4] or found[6]
    return f"{head} ; {number}"
