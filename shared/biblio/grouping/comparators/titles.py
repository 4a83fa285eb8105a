"""Compares the titles of two texts, and accounts for every word in which they differ."""

import re
from collections.abc import Iterator

from rapidfuzz import fuzz
from rapidfuzz.distance import Indel

from shared.base import text
from shared.biblio.grouping import japanese_spelling, western_spelling
from shared.biblio.grouping.comparators.subtitles import compare_subtitles
from shared.biblio.grouping.evidence import Reasons
from shared.biblio.grouping.frequencies import Frequencies
from shared.biblio.grouping.notes import may_be_a_series
from shared.biblio.grouping.profiles import Profile
from shared.biblio.grouping.rules.active import pattern, rules
from shared.biblio.grouping.rules.reasons import Reason
from shared.biblio.grouping.titles import Title, TitleOrigin, companion_words, kana_key
from shared.biblio.records.numerals import KANJI_NUMBER, value_of

_BY_SOURCE = {
    TitleOrigin.UNIFORM: Reason.SAME_UNIFORM_TITLE,
    TitleOrigin.RESPELT: Reason.SPELLING,
    TitleOrigin.SHORTENED: Reason.EDITION_IN_THE_TITLE,
    TitleOrigin.PARALLEL: Reason.SAME_PARALLEL_TITLE,
    TitleOrigin.READING: Reason.SAME_READING,
    TitleOrigin.OF_A_VOLUME: Reason.SAME_TITLE_OF_A_VOLUME,
    TitleOrigin.IN_A_SERIES: Reason.SERIES_IN_THE_TITLE,
    TitleOrigin.UNPREFIXED: Reason.WORD_BEFORE_THE_TITLE,
    TitleOrigin.VARIANT: Reason.SAME_VARIANT_TITLE,
    TitleOrigin.COLLECTIVE: Reason.SAME_COLLECTIVE_TITLE,
}
# Digits, a kanji number with its counter, or the letter of 数学A and Plan B.
_NUMBER = re.compile(
    rf"\d+|{KANJI_NUMBER}(?=[年級巻号編篇集輯部回期]$|年生)|[初中上]級"
    r"|(?<![a-z])(?:[a-z]|[ivx]{2,4})$|(?<=[^ -z])[a-z](?![a-z])"
)
_SEQUEL = pattern("^<before_a_sequel>|<after_a_sequel>$")
_ABOUT = pattern("<about>$")
_BESIDE_A_NAME = pattern(r"^<before_a_creator> |s(?: <articles>)?$|(?:先生)?の?$")
_GOES_ON = re.compile(r"(?:and|with|in|or|of|to|for|being|as|by|from|who|et|ou|und|oder)\b")
_LONG_TITLE = 30
_MOST_LEFT_OUT = 2  # characters
_ALMOST = 90  # of 100


def title_findings(one: Profile, other: Profile, frequencies: Frequencies) -> Iterator[Reasons]:
    """Gives what each pair of their titles shows, of which the most favourable counts."""
    for ours in one.titles:
        for theirs in other.titles:
            sources = ours.source, theirs.source
            found = _compare_alike(ours, theirs) if _are_comparable(ours, theirs, one, other) else None
            if found is None and max(sources) <= TitleOrigin.RESPELT:
                found = _compare_unlike(ours, theirs, one, other, frequencies)
            elif found is not None:
                found = (*_by_sources(*sources, one, other), *found) or (Reason.SAME_TITLE,)
            if found:
                yield found + _compare_numbering(ours, theirs)


def compare_uniform_titles(one: Profile, other: Profile) -> Reasons:
    """Cataloguers add to a uniform title only to tell it from another Work's."""
    uniform = [each for each in (*one.titles[1:2], *other.titles[1:2]) if each.source is TitleOrigin.UNIFORM]
    differ = len({(each.whole, each.numbering) for each in uniform}) == 2
    return (Reason.DIFFERENT_UNIFORM_TITLES,) if differ else ()


def compare_lengths(one: Profile, other: Profile) -> Reasons:
    """An author's sequel adds to the title, while a reissue may drop the subtitle."""
    earlier, later = sorted((one, other), key=lambda each: each.publication.year)
    is_an_authors = later.credits.has_an_author and not later.credits.is_body
    is_briefer = earlier.publication.year and len(later.titles[0].subtitles) < len(
        earlier.titles[0].subtitles
    )
    return (Reason.LATER_IS_BRIEFER,) if is_an_authors and is_briefer else ()


def _are_comparable(ours: Title, theirs: Title, one: Profile, other: Profile) -> bool:
    """A collective title must be in the book's own, and a volume's title must be telling or come with its set's."""
    for title, profile in ((ours, one), (theirs, other)):
        if (
            title.source is TitleOrigin.COLLECTIVE
            and title.main.replace(" ", "") not in profile.titles[0].whole
        ):
            return False
    if TitleOrigin.IN_A_SERIES in (ours.source, theirs.source):
        return min(ours.source, theirs.source) is TitleOrigin.PROPER and ours.whole == theirs.whole
    if TitleOrigin.OF_A_VOLUME not in (ours.source, theirs.source):
        return True
    volume, book = (one, other) if ours.source is TitleOrigin.OF_A_VOLUME else (other, one)
    name, own = volume.titles[0].main.replace(" ", ""), ours if volume is one else theirs
    is_in_the_set = name in kana_key(book.publication.series) or name in own.whole
    is_telling = not book.publication.series and len(own.whole) > (12 if own.is_spaced else 5)
    return ours.source != theirs.source and (is_in_the_set or is_telling)


def _by_sources(ours: TitleOrigin, theirs: TitleOrigin, one: Profile, other: Profile) -> Reasons:
    # The books of one series may share a title in English, or a set's title.
    if ours is theirs is TitleOrigin.PARALLEL and bool(one.titles[0].written) == bool(
        other.titles[0].written
    ):
        return (Reason.ONLY_OTHER_TITLES_AGREE,)
    return tuple([_BY_SOURCE[source] for source in sorted({ours, theirs} - {TitleOrigin.PROPER})])


def _compare_numbering(one: Title, other: Title) -> Reasons:
    if one.numbering == other.numbering:
        return ()
    if one.numbering and other.numbering:
        return (Reason.DIFFERENT_VOLUMES,)
    return () if _run_together(one) == _run_together(other) else (Reason.ONLY_ONE_IS_NUMBERED,)


def _run_together(title: Title) -> str:
    """`Catch 22` and `Catch22` are one title, though only the first is read as having a number."""
    return title.main.replace(" ", "") + title.numbering + title.rest.replace(" ", "")


def _compare_alike(one: Title, other: Title) -> Reasons | None:
    """Gives None unless the titles proper are one title, however it is spelt."""
    is_japanese = one.written and other.written
    is_same = one.whole == other.whole or _run_together(one) == _run_together(other)
    if is_same or one.main.replace(" ", "") == other.main.replace(" ", ""):
        in_kana = is_japanese and japanese_spelling.difference_in_kana(one.written_main, other.written_main)
        return ((in_kana,) if in_kana else ()) + (() if is_same else compare_subtitles(one, other))
    if is_japanese:
        found = japanese_spelling.likeness(one.written_main, other.written_main, one.reading, other.reading)
        if found and (found is Reason.SPELLING or _numbers(one.main) == _numbers(other.main)):
            return (found, *compare_subtitles(one, other))
    elif one.is_spaced and other.is_spaced:
        if _is_cut_short(*sorted((one, other), key=lambda title: len(title.main))):
            return (Reason.SIMILAR_SUBTITLES,)
        if found := western_spelling.likeness(f"{one.main} {one.rest}", f"{other.main} {other.rest}"):
            return (found,)
        if found := western_spelling.likeness(one.main, other.main):
            return (found, *compare_subtitles(one, other))
    return None


def _is_cut_short(short: Title, long: Title) -> bool:
    """Cataloguers end the title proper of a long title at different places."""
    shared = min(len(short.whole), len(long.whole))
    if short.whole[:shared] != long.whole[:shared] or shared < len(long.main) * 0.7:
        return False
    more = long.main.removeprefix(short.main)
    return bool(short.rest or (shared >= _LONG_TITLE and (more[:1] != " " or _GOES_ON.match(more[1:]))))


def _compare_unlike(
    ours: Title, theirs: Title, one: Profile, other: Profile, frequencies: Frequencies
) -> Reasons:
    # The texts of a book that holds several are compared one by one.
    if "+" in one.titles[0].numbering + other.titles[0].numbering:
        return (Reason.DIFFERENT_TITLES,)
    short, long = sorted((ours, theirs), key=lambda title: len(title.main))
    holds = (
        f" {short.main} " in f" {long.main} "
        if long.is_spaced
        else len(short.main) > 1 and short.main in long.main
    )
    if holds and (found := _by_what_is_added(short, long, one, other)):
        return (found, *compare_subtitles(ours, theirs))
    likeness = max(fuzz.ratio(ours.whole, theirs.whole), fuzz.ratio(ours.main, theirs.main) * 0.95)
    if _numbers(ours.main) != _numbers(theirs.main):
        return (Reason.DIFFERENT_VOLUMES if likeness > 70 else Reason.DIFFERENT_TITLES,)
    if not holds and not ours.is_spaced and ours.main.partition(" ")[0] == theirs.main.partition(" ")[0]:
        return (Reason.DIFFERENT_PARTS,)
    if likeness >= _ALMOST and ours.is_spaced:
        return (Reason.ALMOST_THE_SAME_TITLE,)
    overlap, least = frequencies.overlap(ours, theirs), rules().thresholds
    if (holds or _is_abbreviated(short, long)) and overlap >= least["holding_overlap"]:
        return (Reason.ONE_TITLE_HOLDS_THE_OTHER, *compare_subtitles(ours, theirs))
    if holds or overlap >= least["similar_overlap"]:
        return (Reason.SIMILAR_TITLES,)
    is_of_one_hero = japanese_spelling.share_a_name(ours.written_main, theirs.written_main)
    return (
        Reason.A_WORD_IN_COMMON
        if is_of_one_hero or overlap >= least["word_overlap"]
        else Reason.DIFFERENT_TITLES,
    )


def _is_abbreviated(short: Title, long: Title) -> bool:
    """金槐歌集 is 金槐和歌集 with a character left out."""
    left_out = len(long.main) - len(short.main)
    is_near = not long.is_spaced and left_out <= _MOST_LEFT_OUT < len(short.main) - 1
    return is_near and Indel.distance(short.main, long.main) == left_out


def _by_what_is_added(short: Title, long: Title, one: Profile, other: Profile) -> Reason | None:
    before, _same, after = long.main.partition(short.main)
    if before and after:
        return None
    written = long.written_main or long.main
    added = (written[: len(before)] if before else written[len(short.main) :]).strip()
    if _is_the_creators_name(added, one) or _is_the_creators_name(added, other):
        return Reason.CREATOR_IN_THE_TITLE
    series = (each.publication.series.removesuffix("しりーず") for each in (one, other))
    is_spaced_off = (before[-1:] + after[:1]) == " "
    if is_spaced_off and (text.key(added) in series or (after and long.written and may_be_a_series(added))):
        return Reason.SERIES_IN_THE_TITLE
    if not _SEQUEL().sub("", added) and _SEQUEL().sub("", written, count=1).strip() != written:
        return Reason.SEQUEL
    if _ABOUT().search(added) or long.has_a_quotation > short.has_a_quotation:
        return Reason.ABOUT_THE_OTHER
    if companion_words(added):
        return Reason.ONLY_ONE_NAMES_A_PART
    if is_spaced_off and long.written:
        return Reason.MORE_AFTER_A_SPACE if after else Reason.MORE_BEFORE_A_SPACE
    return None


def _numbers(main: str) -> list[str]:
    return [value_of(number) for number in _NUMBER.findall(main)]


def _is_the_creators_name(added: str, profile: Profile) -> bool:
    """It is in `Shakespeare's Hamlet`, `Contes de Perrault` and 石川啄木歌集."""
    name, creator = text.fold(_BESIDE_A_NAME().sub("", added)), profile.credits.main_name
    if not added.isascii():
        return len(name) > 1 and name.replace(" ", "") in creator
    return (
        bool(name)
        and name != added
        and any(set(each.split()) <= set(creator.split()) for each in (name, f"{name}s"))
    )
