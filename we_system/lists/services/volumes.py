"""Which volumes a row asks for, and whether some volumes make up all of that."""

import re
from collections.abc import Collection
from dataclasses import replace

from shared.base.text import plain
from shared.biblio.grouping.numbering import place_in_whole
from shared.biblio.grouping.profiles import Profile
from shared.biblio.records.numerals import KANJI_NUMBER, value_of
from shared.biblio.records.record import Record

_ALL_VOLUMES = re.compile(rf"[\s.,(（\[]*全\s*(\d{{1,3}}|{KANJI_NUMBER})\s*[巻冊][)）\]]?$")
_MOST_VOLUMES = 1000
_FIRST, _LAST = {"上", "前"}, {"下", "後"}


def without_the_count(row: Record) -> tuple[Record, int]:
    """Takes 全3巻 off a row, and gives the number. That is 0 if the row states none."""
    found = _ALL_VOLUMES.search(row.full_title)
    if not found or not found.start() or not (count := value_of(plain(found[1]))).isdecimal():
        return row, 0
    return replace(row, title=row.full_title[: found.start()], volume=""), min(int(count), _MOST_VOLUMES)


def numbering_of(profile: Profile) -> str:
    """It is empty for what is no volume, such as a year's issue or a workbook."""
    numbering = profile.titles[0].numbering
    return numbering if numbering and place_in_whole(numbering) else ""


def span_of(numbering: str) -> range:
    """Gives the places that 1-3 or 上・下 covers, and nothing for a single volume."""
    places = place_in_whole(numbering) if numbering else ()
    is_a_run = "-" in numbering or (numbering[:1] in _FIRST and numbering[-1:] in _LAST)
    return range(places[0], places[-1] + 1) if is_a_run and places else range(0)


def is_a_half(numbering: str) -> bool:
    """上 and 下 always divide one Work. A number may as well be a sequel's."""
    return numbering in _FIRST | _LAST | {"中"}


def as_a_whole(profile: Profile) -> Profile:
    """Gives the profile without its volume's number and its volume's own title."""
    title = profile.titles[0]
    shared = title.subtitles[: len(title.subtitles) - title.subtitles_of_the_volume]
    written = f"{title.written_main}:{' '.join(shared)}" if title.written and shared else title.written_main
    whole = title._replace(
        numbering="", subtitles=shared, subtitles_of_the_volume=0, part="", written=written
    )
    publication = profile.publication._replace(isbns=(), number_in_series=0, shelved_as="")
    return profile._replace(titles=(whole,), publication=publication, first_volume=0)


def are_complete(numberings: Collection[str], wanted: range) -> bool:
    """With nothing `wanted`, the end of a numbered set is not known, so two or more with no gap are taken for all."""
    starts = {each[:1] for each in numberings}
    ends = starts | {each[-1:] for each in numberings if span_of(each)}
    if starts & _FIRST and ends & _LAST:
        return True
    numbered = [each for each in numberings if not each or each[0].isdecimal()]
    held = {at for each in numbered for at in span_of(each) or (place_in_whole(each) or (1,))[:1]}
    return set(wanted or range(1, max([2, *held]) + 1)) <= held
