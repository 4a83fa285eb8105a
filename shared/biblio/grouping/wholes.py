"""Which Works are the volumes of one whole, which Work is that whole, and which books hold several volumes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from shared.biblio.grouping.comparators.creators import AGREEMENTS, compare_adapters, compare_creators
from shared.biblio.grouping.comparators.forms import compare_forms, is_nameless
from shared.biblio.grouping.comparators.publications import are_one_name, has_one_publisher
from shared.biblio.grouping.generic_titles import collective_part, is_recurring
from shared.biblio.grouping.numbering import place_in_whole, year_of_issue
from shared.biblio.grouping.profiles import Profile
from shared.biblio.grouping.rules.reasons import Reason
from shared.biblio.grouping.titles import Title, parse_title, title_before_the_number

_MOST_SETS_OF_ONE_TITLE = 30  # that a volume is compared with
_SEVERAL = 3
_OF_ONE_AUTHOR = AGREEMENTS | {Reason.CREATORS_SOUND_ALIKE, Reason.ONE_CREATOR_IN_COMMON}
_Works = dict[int, Profile]


class Volumes(NamedTuple):
    """The volumes of all sets of one Work, or those that one omnibus holds."""

    parts: list[int]  # in order
    whole: int | None  # if some book holds all of it, or it has been made before
    is_omnibus: bool = False


def sets_of_volumes(works: Iterable[tuple[int, Profile]]) -> Iterator[Volumes]:
    """Each Work comes with one or more profiles. A volume with no sibling and no whole makes no set."""
    listed = list(works)
    numbered = {_title(profile) for _work, profile in listed if _place(profile)}
    by_title = defaultdict(list)
    for work, profile in listed if numbered else ():
        if (title := _title(profile)) in numbered:
            by_title[title].append((work, profile))
    for of_title in by_title.values():
        unnumbered = [each for each in of_title if _is_unnumbered(each[1].titles[0])]
        for parts in _by_maker([each for each in of_title if _place(each[1])]):
            for volumes in _by_subtitle(parts):
                omnibuses = list(_omnibuses(volumes))
                held = {each.whole for each in omnibuses}
                yield from _with_whole(
                    {work: each for work, each in volumes.items() if work not in held}, unnumbered
                )
                yield from omnibuses


def title_of_whole(titles: list[str]) -> str:
    """Gives it as the first of the volumes writes it: `ノルウェイの森` for `ノルウェイの森. 上`."""
    is_shared = len({_subtitles_of_the_set(parse_title(each)) for each in titles}) == 1
    return title_before_the_number(titles[0], with_subtitles=is_shared)


def _place(profile: Profile) -> tuple[int, ...]:
    return place_in_whole(profile.titles[0].numbering) if profile.titles[0].numbering else ()


def _title(profile: Profile) -> str:
    title = profile.titles[0]
    return title.main.replace(" ", "") + (title.numbering and year_of_issue(title.numbering))


def _is_unnumbered(title: Title) -> bool:
    return title.numbering == year_of_issue(title.numbering) and not title.part


def _subtitles_of_the_set(title: Title) -> str:
    return "".join(title.subtitles[: len(title.subtitles) - title.subtitles_of_the_volume]).replace(" ", "")


def _are_of_one_whole(one: Profile, other: Profile) -> bool:
    """They have one author. Or one publisher issued them in one series, and they may each have other editors."""
    if compare_adapters(one.credits, other.credits) or any(compare_forms(one, other)):
        return False
    creators = compare_creators(one.credits, other.credits)
    title = one.titles[0]._replace(numbering="", subtitles=())
    is_any_choice = collective_part(title, one.credits.main_name) or is_nameless(
        one._replace(titles=(title,))
    )
    if creators in _OF_ONE_AUTHOR and one.credits.has_an_author and not is_any_choice:
        return True
    ours, theirs = one.publication, other.publication
    if creators in AGREEMENTS and ours.shelf_mark and ours.shelf_mark == theirs.shelf_mark:
        return True
    if not has_one_publisher(ours, theirs):
        is_unknown = not (ours.publisher and theirs.publisher)
        return is_unknown and creators in (
            *AGREEMENTS,
            Reason.NEITHER_NAMES_A_CREATOR,
            Reason.SAME_SUPERVISOR,
        )
    is_by_two_authors = (
        creators not in _OF_ONE_AUTHOR and one.credits.has_an_author and other.credits.has_an_author
    )
    return are_one_name(ours.series, theirs.series) and not (
        is_by_two_authors and _place(one) == _place(other)
    )


def _by_maker(parts: list[tuple[int, Profile]]) -> list[_Works]:
    sets: list[_Works] = []
    placed: set[int] = set()
    # A Work's profile that has an imprint comes before its others.
    for work, profile in sorted(
        parts, key=lambda part: (not part[1].publication.publisher, part[1].credits.creators, part[0])
    ):
        if work not in placed:
            placed.add(work)
            recent = reversed(sets[-_MOST_SETS_OF_ONE_TITLE:])
            if found := next((each for each in recent if _belongs_to(each, profile)), None):
                found[work] = profile
            else:
                sets.append({work: profile})
    return sets


def _belongs_to(volumes: _Works, profile: Profile) -> bool:
    rivals = [each for each in volumes.values() if _place(each) == _place(profile)]
    return all(_are_of_one_whole(each, profile) for each in (next(iter(volumes.values())), *rivals[:1]))


def _by_subtitle(parts: _Works) -> list[_Works]:
    """Each volume of a novel may have its own. But a subtitle that several volumes share names a set."""
    by_subtitle: dict[str, _Works] = defaultdict(dict)
    for work, profile in parts.items():
        by_subtitle[_subtitles_of_the_set(profile.titles[0])][work] = profile
    named = [each for subtitle, each in by_subtitle.items() if subtitle]
    places = [place for each in named for place in set(map(_place, each.values()))]
    names_parts = any(
        profile.titles[0].part and profile.titles[0].part in subtitle
        for subtitle, each in by_subtitle.items()
        for profile in each.values()
    )
    are_sets = names_parts or len(places) > len(set(places)) or (len(named) > 1 and len(places) > len(named))
    return list(by_subtitle.values()) if are_sets else [parts]


def _omnibuses(volumes: _Works) -> Iterator[Volumes]:
    """`1-3` is a run if the catalogue has single volumes within it, and else the third part of volume 1."""
    for work, profile in volumes.items():
        first, dash, last = profile.titles[0].numbering.partition("-")
        ends = place_in_whole(first) + place_in_whole(last)
        if (
            dash
            and ends == _place(profile)
            and len(ends) == 2
            and ends[0] < ends[1]
            and not _has_subdivisions(first, profile, volumes)
        ):
            held = {
                other: each
                for other, each in volumes.items()
                if len(place := _place(each)) == 1 and ends[0] <= place[0] <= ends[1]
                if each.titles[0].numbering.isdecimal() == first.isdecimal()
            }
            if held:
                yield Volumes(_in_order(held), work, is_omnibus=True)


def _has_subdivisions(number: str, profile: Profile, volumes: _Works) -> bool:
    numberings = {each.titles[0].numbering for each in volumes.values()} - {profile.titles[0].numbering}
    return any(each.startswith(f"{number}-") for each in numberings)


def _with_whole(parts: _Works, unnumbered: list[tuple[int, Profile]]) -> Iterator[Volumes]:
    ordered = _in_order(parts)
    first, places = parts[ordered[0]], set(map(_place, parts.values()))
    subtitles = ("", _subtitles_of_the_set(first.titles[0]))
    alike = [
        (work, profile)
        for work, profile in unnumbered
        if work not in parts and _subtitles_of_the_set(profile.titles[0]) in subtitles
        if _are_of_one_whole(first, profile)
    ]
    is_surely_a_set = any(each.titles[0].is_surely_numbered for each in parts.values())
    # Apollo 11 and Apollo 13 are no volumes of Apollo.
    if (
        not is_surely_a_set
        and len(places) + bool(alike) < _SEVERAL
        and not (min(places) <= (2,) and first.titles[0].written)
    ):
        return
    whole = next((work for work, profile in alike if profile.first_volume), None)
    others = [(work, profile) for work, profile in alike if work != whole]
    if first.titles[0].numbering[-1].isdecimal() and min(places) > (1, 999):
        opening = next((work for work, profile in others if _may_open(profile, first)), None)
        ordered[:0] = [] if opening is None else [opening]
        places |= set() if opening is None else {(1,)}
    elif whole is None:
        whole = next((work for work, profile in others if _may_hold_all(profile, first)), None)
    if whole is not None or len(places) > 1:
        yield Volumes(ordered, whole)


def _may_open(book: Profile, volume: Profile) -> bool:
    """A first volume often has no number, since no second was planned."""
    ours, theirs = book.publication, volume.publication
    is_by_another = ours.publisher and theirs.publisher and not has_one_publisher(ours, theirs)
    return not is_by_another and not 0 < theirs.year < ours.year


def _may_hold_all(book: Profile, volume: Profile) -> bool:
    """A body's report with no number is one more report, and a book that came out beside a set is its companion."""
    ours, theirs = book.publication, volume.publication
    is_beside = (
        has_one_publisher(ours, theirs)
        and ours.year
        and (ours.year, ours.series) == (theirs.year, theirs.series)
    )
    is_by_others = compare_creators(book.credits, volume.credits) not in (
        *_OF_ONE_AUTHOR,
        Reason.NEITHER_NAMES_A_CREATOR,
    )
    return not (is_beside or is_by_others) and not is_recurring(book.titles[0]) and not book.credits.is_body


def _in_order(parts: _Works) -> list[int]:
    return sorted(parts, key=lambda work: (_place(parts[work]), work))
