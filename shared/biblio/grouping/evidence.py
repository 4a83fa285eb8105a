"""Weighs what a comparison has found."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from shared.biblio.grouping.rules.active import rules
from shared.biblio.grouping.rules.reasons import Reason

SAME = 0.9  # one Work, without asking
DOUBTFUL = 0.6  # for a cataloguer to decide

Reasons = tuple[Reason, ...]


class Match(NamedTuple):
    """How likely two texts are one Work, and why."""

    score: float
    reasons: tuple[str, ...]  # stored with doubtful pairs, and translated on pages
    is_vetoed: bool = False  # no third text may bring the two together


def weigh(findings: Sequence[Reason], circumstances: Collection[Reason] = ()) -> Match:
    """Multiplies the findings' weights. A circumstance is among the reasons only if it has changed one."""
    weights, present = rules().weights, {*findings, *circumstances}
    score, is_vetoed, reasons = 1.0, False, dict.fromkeys(findings)
    for finding in tuple(reasons):
        weight, when, is_veto = weights[finding]
        for others, instead in when:
            if others <= present:
                weight = instead
                reasons |= dict.fromkeys(sorted(others))
                break
        score *= weight
        is_vetoed |= is_veto and weight < SAME
    return Match(round(score, 3), tuple(reasons), is_vetoed)
