"""UNIMARC, turned into the fields of MARC 21 that say the same."""

import re
from collections.abc import Iterator

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.base.vocabulary import N_
from shared.biblio.readers.entries import Head
from shared.biblio.readers.marc_fields import Field, Fields

OLD_JAPAN_MARC = N_(
    "this is JAPAN/MARC in its format of before 2012, which follows UNIMARC, "
    "and is not read. Export the records as MARC 21, or as a table"
)

# It has no indicators, and six bytes before each subfield. On tape it was in EBCDIC.
_OLD_LEADER = re.compile(r".{0,8}\d{5}[NCD][A-Z][MS]  06\d{5}", re.DOTALL)
# A tag, the tag and indicators in MARC 21, and pairs of a subfield code and the one that it becomes.
_SAME = (
    ("010", "020  ", "aa"),
    ("011", "022  ", "aa"),
    ("101", "041  ", "aa ch"),
    ("205", "250  ", "aa"),
    ("210", "260  ", "aa cb dc"),
    ("214", "260  ", "aa cb dc"),
    ("215", "300  ", "aa cb dc"),
    ("225", "490  ", "aa vv"),
    ("300", "500  ", "aa"),
    ("304", "500  ", "aa"),
    ("327", "505  ", "at"),
    ("454", "765  ", "tt"),
    ("500", "240  ", "aa hn ip kf ml"),
    ("510", "246  ", "aa eb"),
    ("517", "246  ", "aa eb"),
    ("606", "650 7", "aa xx yz zy jv 22"),
    ("607", "651 7", "aa xx yz zy jv 22"),
    ("608", "655 7", "aa"),
    ("675", "080  ", "aa"),
    ("676", "082  ", "aa"),
    ("680", "050  ", "aa"),
    ("686", "084  ", "aa 22"),
    ("710", "110  ", "aa bb 44"),
    ("711", "710  ", "aa bb 44"),
    ("712", "710  ", "aa bb 44"),
    ("995", "852  ", "kh"),
)
_CONTENT_TYPES = {"b": "t", "l": "m", "m": "o"}


def is_old_japan_marc(head: Head) -> bool:
    return any(_OLD_LEADER.match(head.content[:32].decode(encoding)) for encoding in ("latin-1", "cp500"))


def as_marc21(fields: Fields) -> Fields:
    """The fields themselves, unless they have their title where only UNIMARC and its kin do."""
    if fields.tagged("245"):
        return fields
    if any(one.first("A") for one in fields.tagged("251")):
        raise InputError(phrase(OLD_JAPAN_MARC))
    if not fields.tagged("200"):
        return fields
    kind = fields.leader[6]
    if kind in "xyz":
        raise InputError(phrase("it is a UNIMARC authority or holdings record, not a bibliographic one"))
    return Fields(fields.leader[:6] + _CONTENT_TYPES.get(kind, kind), _converted(fields))


def _converted(fields: Fields) -> Iterator[Field]:
    yield from fields.tagged("001", "035", "856")
    yield Field("008", data=" " * 7 + "".join(fields.each("100", "a"))[9:13])
    yield _title(fields.tagged("200")[0])
    for tag, target, pairs in _SAME:
        codes = {pair[0]: pair[1] for pair in pairs.split()}
        for one in fields.tagged(tag):
            yield Field(
                target[:3], target[3:], [(codes[c], value) for c, value in one.subfields if c in codes]
            )
    for one in fields.tagged("700", "701", "702"):
        name = ", ".join(part.rstrip(", ") for part in one.each("ab"))
        marks = [("d", one.first("f")), ("c", " ".join(one.each("dc")))]
        # 701 is for those who share the first one's responsibility.
        roles = one.each("4") or (["aut"] if one.tag == "701" else [])
        yield Field(
            "100" if one.tag == "700" else "700",
            "1 ",
            [("a", name), *marks, *(("4", role) for role in roles)],
        )


def _title(one: Field) -> Field:
    """UNIMARC leaves out the punctuation that MARC 21 keeps."""
    parts = {
        "a": " ; ".join(one.each("a")),
        "b": " : ".join(one.each("e")),
        "n": one.joined("h"),
        "p": one.joined("i"),
        "c": " ; ".join(one.each("fg")),
    }
    return Field("245", "00", list(parts.items()))
