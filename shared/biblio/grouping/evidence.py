"""The terms in which a pair of texts is judged."""

from typing import NamedTuple

SAME = 0.9  # one Work, without asking
DOUBTFUL = 0.6  # for a cataloguer to decide

Evidence = tuple[float, str]  # a factor of the score, and the reason for it


class Match(NamedTuple):
    score: float
    reasons: tuple[str, ...]  # in English; stored with doubtful pairs, and translated on pages


class Thresholds(NamedTuple):
    """benchmarks.grouping_tuning chooses among others by cross-validation."""

    telling_bits: float = 12  # such a title makes one person of two transcriptions of a name
    rare_bits: float = 40  # such a title is enough where only one record names a creator
    most_authors: int = 2  # a title that more have used is common
    # How much of two titles of one creator must be shared.
    doubtful_overlap: float = 0.8  # for a doubt, where one holds the other
    loose_overlap: float = 0.35  # for a doubt about translations or early books, whose titles vary most
    retitled_overlap: float = 0.15  # for a doubt, where the translators differ
    early_overlap: float = 0.4  # for one Work, where one early title holds the other
