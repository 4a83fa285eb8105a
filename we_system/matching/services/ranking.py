"""Our own Works, scored against a record."""

from shared.base.limits import MAX_ITEMS
from shared.biblio.grouping.aggregates import texts_of
from shared.biblio.grouping.comparison import compare, compare_by_title
from shared.biblio.grouping.evidence import Match
from shared.biblio.grouping.profiles import Profile, profile_of
from shared.biblio.grouping.rules.reasons import Reason
from shared.biblio.records.record import Record
from we_system.catalogue.models import Embodiment
from we_system.matching.queries.candidates import candidate_ids
from we_system.matching.queries.work_profiles import work_profiles
from we_system.matching.services.own_rules import try_own_rules
from we_system.matching.services.reasons import CONTAINED

LEAST_SCORE = 0.3
_MOST_TEXTS = 6  # of an anthology, since each costs several searches
_CONTAINED_TRUST = 0.95  # the Work of the whole book comes before those of its contents


def match_with(profile: Profile, other: Profile, *, same_isbn: bool = False) -> Match:
    """Compares as `compare` does, but also scores what would never group and may be worth a cataloguer's glance."""
    match = compare(profile, other, known=[Reason.SAME_ISBN] * same_isbn)
    if same_isbn:
        score = max(match.score, round(0.5 + match.score / 2.5, 3))
        return Match(score, tuple(dict.fromkeys((Reason.SAME_ISBN, *match.reasons))))
    is_translated = profile.titles[0].is_spaced != other.titles[0].is_spaced
    if is_translated and Reason.SAME_CREATOR in match.reasons:
        return match._replace(score=max(match.score, LEAST_SCORE))
    return match


def ranked_works(record: Record, *, by_title_alone: bool = False) -> list[tuple[int, Match]]:
    """Gives the likely Works, the best first. Of Works that score alike, the older comes first."""
    try_own_rules()
    in_those_books = Embodiment.objects.filter(manifestation__isbns__isbn__in=record.isbns[:MAX_ITEMS])
    with_isbn = set(in_those_books.values_list("expression__work", flat=True)) if record.isbns else set()
    best: dict[int, Match] = {}
    for position, text in enumerate(texts_of(record)[:_MOST_TEXTS]):
        profile = profile_of(text)
        for pk, other in work_profiles({*candidate_ids(text), *with_isbn}):
            same_isbn = pk in with_isbn and not position
            if by_title_alone and not same_isbn:
                match = compare_by_title(profile, other)
            else:
                match = match_with(profile, other, same_isbn=same_isbn)
            if position:
                match = Match(round(match.score * _CONTAINED_TRUST, 3), (CONTAINED, *match.reasons))
            if match.score >= LEAST_SCORE and (pk not in best or match.score > best[pk].score):
                best[pk] = match
    return sorted(best.items(), key=lambda found: (-found[1].score, found[0]))
