"""Which Works a row names. The matcher judges, and allowance is made for what a list leaves unsaid."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from shared.biblio.grouping.aggregates import names_other_works
from shared.biblio.grouping.comparators.creators import share
from shared.biblio.grouping.comparators.publications import has_one_publisher
from shared.biblio.grouping.comparison import compare, compare_by_title
from shared.biblio.grouping.evidence import DOUBTFUL, SAME, Match, weigh
from shared.biblio.grouping.frequencies import Frequencies
from shared.biblio.grouping.grouper import Grouper
from shared.biblio.grouping.profiles import Profile
from shared.biblio.grouping.rules.active import rules
from shared.biblio.grouping.rules.reasons import Reason
from shared.biblio.grouping.titles import Title
from we_system.lists.services.findings import SEVERAL_WORKS, TOO_BRIEF
from we_system.lists.services.volumes import numbering_of

_UNRELATED = 0.3  # titles that score less are not looked at again
_RESPELT = 0.98  # and those that score this much differ in nothing but spelling
_NAMELESS = {Reason.ONLY_ONE_NAMES_A_CREATOR, Reason.NEITHER_NAMES_A_CREATOR}
# A list names one person, who may be the second author, the artist or the editor.
_OF_ROLES = _NAMELESS | {
    Reason.ONE_CREATOR_IN_COMMON,
    Reason.DIFFERENT_CREATORS,
    Reason.CREATORS_IN_DIFFERENT_SCRIPTS,
    Reason.DIFFERENT_EDITORS,
    Reason.SAME_SUPERVISOR,
    Reason.DIFFERENT_SUPERVISORS,
}
_OF_OTHER_PEOPLE = {
    Reason.DIFFERENT_CREATORS,
    Reason.DIFFERENT_EDITORS,
    Reason.DIFFERENT_SUPERVISORS,
    Reason.NAMESAKES,
}


class Fit(NamedTuple):
    """How well one Work fits a row."""

    work_id: int
    match: Match
    has_its_title: bool  # to the letter, with the subtitle
    is_confirmed: bool  # one of its books has the ISBN, publisher or year that the row gives

    @property
    def is_sure(self) -> bool:
        return self.match.score >= SAME


def best_fit(
    row: Profile, candidates: Iterable[tuple[int, Profile]], is_confirmed: Callable[[int], bool]
) -> Fit | None:
    """Gives the likeliest Work, if any is likely. It is sure only if the row cannot as well mean another."""
    fits = sorted(
        _fits(row, candidates, is_confirmed),
        key=lambda fit: (
            not fit.is_sure,
            not fit.is_confirmed,
            not fit.has_its_title,
            -fit.match.score,
            fit.work_id,
        ),
    )
    if not fits or not fits[0].is_sure:
        return next(iter(fits), None)
    best = fits[0]
    rivals = [fit for fit in fits if fit.work_id != best.work_id and fit.is_confirmed == best.is_confirmed]
    if people_of(row):
        # Two Works with the row's very title and author are two sets or selections, and either is what it names.
        rivals = [fit for fit in rivals if fit.is_sure and not best.has_its_title]
    elif best.is_confirmed:
        rivals = [fit for fit in rivals if fit.is_sure and fit.has_its_title == best.has_its_title]
    return best._replace(match=Match(DOUBTFUL, (SEVERAL_WORKS,))) if rivals else best


def people_of(profile: Profile) -> tuple[str, ...]:
    of = profile.credits
    return (
        of.creators + of.stated + of.adapters + of.translators + of.editors + of.supervisors + of.illustrators
    )


def are_by_other_people(row: Profile, other: Profile) -> bool:
    """A list may give no more than a surname or a pen name, such as 漱石."""
    ours, theirs = people_of(row), people_of(other)
    is_shortened = any(len(one) > 1 and one in name for one in ours for name in theirs if not name.isascii())
    if not (ours and theirs) or is_shortened or share(ours, theirs):
        return False
    return not _OF_OTHER_PEOPLE.isdisjoint(compare(row, other).reasons)


def _fits(
    row: Profile, candidates: Iterable[tuple[int, Profile]], is_confirmed: Callable[[int], bool]
) -> Iterator[Fit]:
    # Each row has a grouper of its own, so that no row is joined to a Work through another.
    grouper, near = Grouper(), {}
    grouper.add_profile(row)
    for pk, profile in candidates:
        if (by_title := compare_by_title(row, profile)).score >= _UNRELATED:
            near[grouper.add_existing(profile, pk)] = pk, profile, by_title
    matches = {pair.other: pair.match for pair in grouper.likely_pairs()} if near and people_of(row) else {}
    for node, (pk, profile, by_title) in near.items():
        match = matches.get(node)
        if by_title.score >= SAME and not (match and match.score >= SAME):
            match = _as_a_brief_row(row, profile, is_confirmed(pk))
        elif not match and _may_be_cut_short(row, profile, by_title):
            match = Match(DOUBTFUL, by_title.reasons)
        if match and _is_a_collection(row) and not _is_a_collection(profile):
            match = Match(DOUBTFUL, (Reason.ANOTHER_SELECTION,))
        if match:
            yield Fit(pk, match, row.titles[0].whole == profile.titles[0].whole, is_confirmed(pk))


def _may_be_cut_short(row: Profile, other: Profile, by_title: Match) -> bool:
    """A list may leave out the name of a part or the year of an issue, and may spell a title loosely."""
    ours, theirs = row.titles[0], other.titles[0]
    if ours.main == theirs.main and not (ours.subtitles or ours.numbering or numbering_of(other)):
        return not are_by_other_people(row, other)
    is_a_sibling = ours.subtitles and theirs.subtitles
    return by_title.score >= DOUBTFUL and not people_of(row) and not is_a_sibling


def _is_a_collection(profile: Profile) -> bool:
    """The matcher sees 他九篇 only at the end of a title, and a book of ten tales is not held in one of them."""
    title = profile.titles[0]
    return any(names_other_works(f"{title.main} {each}") for each in title.written.partition(":")[2].split())


def _as_a_brief_row(row: Profile, other: Profile, is_confirmed: bool) -> Match | None:
    """Judges a Work whose title agrees. It is at least doubtful, unless it is plainly by someone else."""
    if are_by_other_people(row, other):
        return None
    ours, theirs, excused = people_of(row), people_of(other), set[Reason]()
    book, lacks_subtitle = row.publication, not row.titles[0].subtitles
    if ours and all(share((name,), theirs) for name in ours):
        excused |= _OF_ROLES | {Reason.ONLY_A_BODY}
    elif is_confirmed and not (ours and theirs):
        excused |= _NAMELESS | (set() if ours else {Reason.ADAPTATION})
    elif not (ours or book.publisher or book.year or book.isbns or book.edition):
        excused |= _NAMELESS if _is_telling(row.titles[0], other.titles[0]) else set()
    if lacks_subtitle and is_confirmed:
        excused.add(Reason.ONLY_ONE_HAS_A_SUBTITLE)
    match = compare(row, other)
    left = weigh([Reason(each) for each in match.reasons if each not in excused])
    is_reissued = not ours and has_one_publisher(book, other.publication)
    if left.score >= SAME and (excused or is_reissued):
        return left
    reasons = match.reasons if ours and theirs else (TOO_BRIEF,)
    return Match(max(DOUBTFUL, min(match.score, SAME - 0.01)), reasons)


def _is_telling(ours: Title, theirs: Title) -> bool:
    """Says whether a title can name a Work by itself. One that is not all of the Work's has to be rarer."""
    if compare_by_title(Profile((ours,)), Profile((theirs,))).score < _RESPELT:
        return Frequencies().bits(ours) >= rules().thresholds["rare_bits"]
    whole = ours._replace(main=f"{ours.main} {ours.rest}".strip())
    return Frequencies().bits(whole) >= rules().thresholds["telling_bits"]
