"""Where each copy in a MARC record stands."""

from collections.abc import Iterator
from typing import NamedTuple

from shared.biblio.readers.marc_fields import Field
from shared.biblio.records import values
from shared.biblio.records.record import Copy


class _Subfields(NamedTuple):
    number: str
    status: str  # those that may hold one in words
    branch: str = ""  # the first of these that the field has
    location: str = ""
    call_number: str = ""  # all of these


SUBFIELDS = {
    "852": _Subfields("p", "xz7", "ba", "c", "khijm"),  # Evergreen and Polaris put the status here
    **dict.fromkeys(("876", "877", "878"), _Subfields("p", "j", location="l")),
    "952": _Subfields("p", "0", "ab", "c", "o"),  # Koha, whose $b changes as the copy is lent and returned
    "945": _Subfields("i", "s", "", "l", "ab"),  # Sierra
    "949": _Subfields("i", "kls", "m", "l", "a"),  # Symphony
    "999": _Subfields("i", "kl", "m", "l", "a"),
    "Z30": _Subfields("5", "f", "1", "2", "3"),  # Aleph
    "995": _Subfields("f", "o", "bca", "e", "k"),  # UNIMARC
}
_ITEMS = ("876", "877", "878")


def copies_in(fields: list[Field]) -> Iterator[tuple[Field, Copy]]:
    """Gives the copies in the fields of one record. An 852 with no bar code may only say where the others stand."""
    places = [one for one in fields if one.tag == "852" and not one.first("p")]
    others = [one for one in fields if one.tag != "852" and _is_a_copy(one)]
    own_places = [_place_of(one, at, len(others), places) for at, one in enumerate(others)]
    for one in fields:
        if one.tag == "852" and not any(one is place for place in own_places):
            yield from _copies(one, Copy())
    for one, place in zip(others, own_places, strict=True):
        yield from _copies(one, _stated(place) if place else Copy())


def _is_a_copy(one: Field) -> bool:
    """Libraries also keep notes in these local fields."""
    is_shelved = one.tag in ("952", "995", "Z30") and any(_stated(one)[2:])
    is_from_koha = one.tag == "952" and bool(one.first("a") and one.each("by"))
    return bool(one.first(SUBFIELDS[one.tag].number)) or one.tag in _ITEMS or is_shelved or is_from_koha


def _place_of(item: Field, position: int, count: int, places: list[Field]) -> Field | None:
    """Finds the 852 of a copy: the one that it links to, the only one, or the one in the same position."""
    links = {link.partition(".")[0] for link in item.each("80")} if item.tag in _ITEMS else set()
    for place in places:
        if place.first("8").partition(".")[0] in links:
            return place
    branch = _stated(item).branch
    fitting = [place for place in places if not branch or _stated(place).branch in ("", branch)]
    if len(fitting) == 1:
        return fitting[0]
    return places[position] if len(fitting) == len(places) == count else None


def _stated(one: Field) -> Copy:
    codes = SUBFIELDS[one.tag]
    branch = next(filter(None, map(one.first, codes.branch)), "")
    return Copy("", branch, one.joined(codes.location), one.joined(codes.call_number))


def _copies(one: Field, place: Copy) -> Iterator[tuple[Field, Copy]]:
    copy = Copy(*(own or inherited for own, inherited in zip(_stated(one), place, strict=True)))
    for number in one.each(SUBFIELDS[one.tag].number) or [""] * any(copy):
        yield one, copy._replace(number=values.narrow(number))
