"""Compares two texts: the comparators say what they find, and the table of weights says what that comes to."""

from collections.abc import Collection, Iterator

from shared.base import text
from shared.biblio.grouping.comparators import creators, forms, publications, titles
from shared.biblio.grouping.evidence import DOUBTFUL, Match, weigh
from shared.biblio.grouping.frequencies import Frequencies
from shared.biblio.grouping.profiles import Profile
from shared.biblio.grouping.rules.reasons import Reason

_NO_FREQUENCIES = Frequencies()


def compare(
    one: Profile,
    other: Profile,
    *,
    frequencies: Frequencies = _NO_FREQUENCIES,
    known: Collection[Reason] = (),
) -> Match:
    """`known` are circumstances that only the caller can see."""
    if one.work_number and one.work_number == other.work_number:
        return weigh([Reason.SAME_WORK_NUMBER])
    if one == other and not one.credits.main_name and identifies_a_work(one):
        return weigh([Reason.SAME_TITLE])  # as in one file, where they would share a node
    if (
        one.work_uri
        and one.work_uri == other.work_uri
        and one.titles[0].numbering == other.titles[0].numbering
    ):
        return weigh([Reason.SAME_WORK_IDENTIFIER, *forms.compare_forms(one, other)])
    of_creators = creators.compare_creators(one.credits, other.credits)
    circumstances = {*known, of_creators, *_circumstances(one, other, of_creators, frequencies)}
    differences = [of_creators, *_differences(one, other, circumstances, frequencies)]
    if Reason.SAME_CREATOR in circumstances and forms.is_a_classic_collection(one, other, frequencies):
        circumstances.add(Reason.CLASSIC_COLLECTION)
    matches = (
        weigh([*each, *differences], circumstances) for each in titles.title_findings(one, other, frequencies)
    )
    best = max(matches, key=lambda match: match.score)
    if best.score > DOUBTFUL and (uniform := titles.compare_uniform_titles(one, other)):
        return weigh([*map(Reason, best.reasons), *uniform], circumstances)
    return best


def compare_by_title(one: Profile, other: Profile) -> Match:
    """Compares with a query that gives nothing but a title."""
    return max(map(weigh, titles.title_findings(one, other, _NO_FREQUENCIES)), key=lambda match: match.score)


def identifies_a_work(profile: Profile) -> bool:
    """Whether another text with the very same profile is surely the same Work."""
    return bool(profile.work_number) or not forms.is_nameless(profile)


def _circumstances(
    one: Profile, other: Profile, of_creators: Reason, frequencies: Frequencies
) -> Iterator[Reason]:
    yield from (of_books := set(publications.circumstances_of(one.publication, other.publication)))
    are_contemporary = (
        not of_books.isdisjoint([Reason.SAME_YEAR, Reason.ONE_PUBLISHER])
        and Reason.YEARS_APART not in of_books
    )
    yield from creators.compare_translators(
        one.credits, other.credits, of_creators, are_contemporary=are_contemporary
    )
    if Reason.ONE_PUBLISHER in of_books:
        yield from titles.compare_lengths(one, other)
    if frequencies.is_early(one.publication) or frequencies.is_early(other.publication):
        yield Reason.EARLY_BOOKS
    if of_creators in creators.AGREEMENTS:
        yield Reason.SAME_CREATOR
    if one.credits.is_body or of_creators not in (*creators.AGREEMENTS, Reason.DIFFERENT_CREATORS):
        yield from forms.rarity_of_the_title(one, other, frequencies)


def _differences(
    one: Profile, other: Profile, circumstances: set[Reason], frequencies: Frequencies
) -> Iterator[Reason]:
    title = text.key(one.titles[0].written_main or one.titles[0].main)
    yield from creators.compare_adapters(one.credits, other.credits)
    if one.credits.is_body and other.credits.is_body and one.publication != other.publication:
        yield Reason.ONLY_A_BODY
    yield from forms.compare_forms(one, other)
    yield from forms.doubts_about_the_title(one, other, circumstances)
    yield from publications.compare_publications(one.publication, other.publication, circumstances, title)
    if one.work_number and other.work_number:
        yield Reason.DIFFERENT_WORK_NUMBERS
    if one.titles[0].numbering and _are_divided_differently(one, other, circumstances, frequencies):
        yield Reason.DIVIDED_DIFFERENTLY


def _are_divided_differently(
    one: Profile, other: Profile, circumstances: set[Reason], frequencies: Frequencies
) -> bool:
    """A library may hold only some volumes of a textbook's new edition, and a volume's own title settles it."""
    ours, theirs = one.titles[0], other.titles[0]
    has_its_own_title = ours.subtitles_of_the_volume and ours.subtitles[-1:] == theirs.subtitles[-1:]
    is_revised = Reason.NEW_EDITION in circumstances and Reason.OTHER_SERIES not in circumstances
    if has_its_own_title or is_revised or Reason.SAME_ISBN in circumstances:
        return False
    divisions = frequencies.divisions
    return one in divisions and other in divisions and divisions[one].contradicts(divisions[other])
