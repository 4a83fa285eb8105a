"""Compares what kind of thing two texts are, and how much a title of their kind can prove."""

import re
from collections.abc import Iterator

from shared.biblio.grouping import generic_titles
from shared.biblio.grouping.comparators.creators import share
from shared.biblio.grouping.credits import Lead
from shared.biblio.grouping.forms import ADAPTATION, COMIC
from shared.biblio.grouping.frequencies import Frequencies
from shared.biblio.grouping.profiles import Profile
from shared.biblio.grouping.rules.active import rules, words
from shared.biblio.grouping.rules.reasons import Reason
from shared.biblio.grouping.titles import Title, TitleOrigin

_MOST_YEARS_BETWEEN_ISSUES = 2
_A_YEAR = re.compile(r"[\d元]年")


def compare_forms(one: Profile, other: Profile) -> Iterator[Reason]:
    if one.family != other.family:
        yield Reason.DIFFERENT_CONTENT
    genres = {one.genre, other.genre}
    if len(genres) == 1:
        return
    if ADAPTATION in genres and COMIC not in genres and not (one.credits.adapters or other.credits.adapters):
        yield Reason.ADAPTATION
    elif len(genres - {"", ADAPTATION}) == 2 or (genres == {"", COMIC} and _is_by_other_hands(one, other)):
        yield Reason.DIFFERENT_GENRES


def doubts_about_the_title(one: Profile, other: Profile, circumstances: set[Reason]) -> Iterator[Reason]:
    """Some titles are given to a new book again and again."""
    if is_nameless(one) or is_nameless(other):
        yield Reason.NO_REAL_TITLE
    if min(one.first_volume, other.first_volume) == 0 and one.first_volume + other.first_volume > 1:
        yield Reason.PERHAPS_THE_FIRST_VOLUME
    if Reason.SAME_ISBN not in circumstances:
        if _may_be_two_issues(one, other, circumstances):
            yield Reason.ANOTHER_ISSUE
        if Reason.SAME_TRANSLATOR not in circumstances and _may_be_two_selections(one, other, circumstances):
            yield Reason.ANOTHER_SELECTION


def rarity_of_the_title(one: Profile, other: Profile, frequencies: Frequencies) -> Iterator[Reason]:
    """Says how much a shared title proves, for texts whose creators do not settle the matter."""
    title = min(one.titles[0], other.titles[0], key=lambda each: (len(each.main), each.main))
    bits, authors, limits = frequencies.bits(title), frequencies.authors(title), rules().thresholds
    if authors > limits["most_authors"] or not bits:
        yield Reason.COMMON_TITLE
    if bits >= limits["telling_bits"]:
        yield Reason.TELLING_TITLE
    are_annotated = one.credits.lead is other.credits.lead is Lead.TEXT_EDITOR
    if (are_annotated or bits >= limits["telling_bits"]) and _is_an_old_text(one, other, title, frequencies):
        yield Reason.OLD_TEXT
    if bits >= limits["rare_bits"] and authors == 1:
        yield Reason.RARE_TITLE


def is_a_classic_collection(one: Profile, other: Profile, frequencies: Frequencies) -> bool:
    """`Contes` is the name of one book if cataloguers file it so, or if many publishers have issued it."""
    filed = [
        title for each in (one, other) for title in each.titles[1:2] if title.source is TitleOrigin.COLLECTIVE
    ]
    names = [each.titles[0] for each in (one, other) if _collective_part(each)] + filed
    if not names or any(
        generic_titles.is_a_selection(title.written or f"{title.main} {title.rest}")
        for title in filed or names[:1]
    ):
        return False
    publishers = max(frequencies.publishers(names[0], each.credits.main_name) for each in (one, other))
    if len(filed) == 2 and generic_titles.is_collective(filed[0].main):
        return publishers > 1 or one.titles[0].main == other.titles[0].main
    return (
        names[0].main in words("classic_collections") and publishers >= rules().thresholds["several_editions"]
    )


def is_nameless(profile: Profile) -> bool:
    title = profile.titles[0]
    if title.subtitles or title.numbering or profile.work_uri or profile.publication.issn:
        return False
    return generic_titles.is_untitled(title) or (
        not profile.credits.creators and generic_titles.is_generic(title)
    )


def _collective_part(profile: Profile) -> str:
    return generic_titles.collective_part(profile.titles[0], profile.credits.main_name)


def _is_by_other_hands(one: Profile, other: Profile) -> bool:
    comic, unknown = (each.credits for each in sorted((one, other), key=lambda each: not each.genre))
    hands = comic.creators[1:] + comic.illustrators + comic.editors
    return bool(hands) and not share(hands, unknown.creators + unknown.illustrators + unknown.editors)


def _may_be_two_issues(one: Profile, other: Profile, circumstances: set[Reason]) -> bool:
    """A directory counts its issues as editions, but no handbook is revised every year."""
    title, years = one.titles[0], {one.publication.year, other.publication.year}
    is_an_authors = any(each.credits.has_an_author and not each.credits.is_body for each in (one, other))
    if is_an_authors or len(years - {0}) < 2 or title.numbering or _A_YEAR.search(title.whole):
        return False
    is_revised = Reason.NEW_EDITION in circumstances and max(years) - min(years) > _MOST_YEARS_BETWEEN_ISSUES
    return not is_revised and generic_titles.is_recurring(title)


def _may_be_two_selections(one: Profile, other: Profile, circumstances: set[Reason]) -> bool:
    """They have different selectors, or different publishers and not even the author's name in the title."""
    title, collective = one.titles[0], _collective_part(one) or _collective_part(other)
    if not collective or (title.subtitles and other.titles[0].subtitles):
        return False
    is_apart = Reason.OTHER_PUBLISHERS in circumstances
    selectors = [
        each.editors + each.creators[1:] + each.translators * is_apart
        for each in (one.credits, other.credits)
    ]
    is_bare = collective == (title.written_main or title.main)
    return not share(*selectors) and (all(selectors) or (is_bare and is_apart))


def _is_an_old_text(one: Profile, other: Profile, title: Title, frequencies: Frequencies) -> bool:
    has_an_author = any(each.credits.main_name and each.credits.has_an_author for each in (one, other))
    if has_an_author or generic_titles.is_an_editors_own(title):
        return False
    if Lead.TEXT_EDITOR in (one.credits.lead, other.credits.lead):
        return True
    is_anonymous = not (one.credits.main_name or other.credits.main_name)
    is_often_edited = title.is_spaced and frequencies.editors(title) >= rules().thresholds["several_editions"]
    return (is_anonymous or is_often_edited) and (
        generic_titles.is_of_an_old_genre(title) or generic_titles.is_named_after_a_hero(title)
    )
