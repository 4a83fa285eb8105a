"""The names in braces by which .mrk files spell the characters of MARC-8."""

import re

_LETTERS = {
    "dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}", "amp": "&", "copy": "©", "phono": "℗", "reg": "®",
    "pound": "£", "euro": "€", "deg": "°", "plusmn": "±", "middot": "·", "flat": "♭", "sharp": "♯",
    "iexcl": "¡", "iquest": "¿", "softsign": "ʹ", "hardsign": "ʺ", "mlrhring": "ʼ", "mllhring": "ʻ",
    "AElig": "Æ", "aelig": "æ", "OElig": "Œ", "oelig": "œ", "Ostrok": "Ø", "ostrok": "ø", "Lstrok": "Ł",
    "lstrok": "ł", "Dstrok": "Đ", "dstrok": "đ", "THORN": "Þ", "thorn": "þ", "eth": "ð", "inodot": "ı",
    "Ohorn": "Ơ", "ohorn": "ơ", "Uhorn": "Ư", "uhorn": "ư", "szlig": "ß", "scriptl": "ℓ",
}  # fmt: skip
_ACCENTS = {
    "grave": 0x300, "acute": 0x301, "circ": 0x302, "tilde": 0x303, "macr": 0x304, "breve": 0x306,
    "dot": 0x307, "uml": 0x308, "diaer": 0x308, "hooka": 0x309, "ring": 0x30A, "dblac": 0x30B,
    "caron": 0x30C, "candra": 0x310, "commaa": 0x313, "rcommaa": 0x315, "rcedil": 0x31C, "dotb": 0x323,
    "dbldotb": 0x324, "ringb": 0x325, "commab": 0x326, "cedil": 0x327, "ogon": 0x328, "breveb": 0x32E,
    "under": 0x332, "dblunder": 0x333, "llig": 0xFE20, "rlig": 0xFE21, "ldbltil": 0xFE22, "rdbltil": 0xFE23,
}  # fmt: skip
_NAMED = re.compile(r"\{([A-Za-z]+)\}|\{U\+([0-9A-Fa-f]{4,5})\}|&#x([0-9A-Fa-f]{4,5});")
_ACCENTED = re.compile(rf"((?:\{{(?:{'|'.join(_ACCENTS)})\}}){{1,3}})(\{{[A-Za-z]+\}}|.)")


def without_mnemonics(value: str) -> str:
    """An accent is named before its letter, or with it as in {eacute}. An unknown name stays as it is."""
    if "{" not in value and "&#" not in value:
        return value
    return _NAMED.sub(_character, _ACCENTED.sub(r"\2\1", value))


def _character(match: re.Match[str]) -> str:
    if not (name := match[1]):
        code = int(match[2] or match[3], 16)
        return match[0] if 0xD800 <= code <= 0xDFFF else chr(code)
    if name in _ACCENTS:
        return chr(_ACCENTS[name])
    if name in _LETTERS:
        return _LETTERS[name]
    return name[0] + chr(_ACCENTS[name[1:]]) if name[1:] in _ACCENTS else match[0]
