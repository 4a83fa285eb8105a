"""How each kind of question is put, which answers it takes, and what is said once it has been answered."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from shared.base.labels import Label
from shared.services.links.models import Link
from we_system.matching.models import DoubtfulAgents, DoubtfulPair, DoubtfulPeerWork
from we_system.matching.services import review


class Choice(NamedTuple):
    """One answer that a question offers, with its key."""

    value: str
    key: str
    label: Label


class Wording(NamedTuple):
    """The text and the answers of one kind of question."""

    question: Label
    answers: tuple[Choice, ...]
    form: str  # "two" sides to swap, ours beside a "peer"'s, "several" to sort, or a whole's "parts" to keep


REOPEN = Choice(review.REOPEN, "r", _("Put back in the queue"))
_VOLUMES = Choice(review.VOLUMES, "v", _("Volumes of one whole"))
_OF_AGENTS = (Choice(review.SAME, "y", _("One Agent")), Choice(review.APART, "n", _("Two different Agents")))
_WITH_A_PEER = (
    Choice(review.SAME, "y", _("The same Work")),
    Choice(review.APART, "n", _("Two different Works")),
)
_OF_TWO = (
    Choice(review.SAME, "y", _("One Work")),
    Choice(review.APART, "n", _("Two different Works")),
    Choice(review.PART, "p", _("B is part of A")),
    Choice("adaptation", "a", _("B is an adaptation of A")),
    Choice("sequel", "s", _("B is a sequel to A")),
    _VOLUMES,
)
_OF_SEVERAL = (
    Choice(review.SAME, "y", _("All one Work")),
    Choice(review.APART, "n", _("All different Works")),
    Choice(review.SORTED, "g", _("As sorted above")),
    _VOLUMES,
    Choice(review.PART, "p", _("The others are parts of no. 1")),
)
_OF_PARTS = (
    Choice(review.SAME, "y", _("They are its volumes")),
    Choice(review.APART, "n", _("They are not its volumes")),
    Choice(review.VOLUMES, "v", _("They are a set, and need a proper whole")),
)
_ABOUT_SEVERAL = {
    DoubtfulPair.ONE_WORK: _("Which of these are one Work?"),
    DoubtfulPair.VOLUMES: _("Are these the volumes of one whole?"),
    DoubtfulPair.OMNIBUS: _("Is no. 1 an omnibus that has the others as parts?"),
}


def of(pair: DoubtfulPair | DoubtfulAgents | DoubtfulPeerWork, members: int) -> Wording:
    if isinstance(pair, DoubtfulAgents):
        return Wording("", _OF_AGENTS, "two")
    if isinstance(pair, DoubtfulPeerWork):
        library = Link.holding(Link.PEER, pair.right.remote_url) or pair.right.host
        return Wording(gettext("A is ours, and B is at %(name)s.") % {"name": library}, _WITH_A_PEER, "peer")
    if pair.kind == pair.STRAY_PART:
        return Wording(_("No. 1 is now the whole of the others. Is that right?"), _OF_PARTS, "parts")
    if members == 2:
        return Wording(
            _("A and B are now in one Work. Is that right?") if pair.book_id else "", _OF_TWO, "two"
        )
    question = _("These books are now in one Work. Which of them belong together?")
    return Wording(question if pair.book_id else _ABOUT_SEVERAL[pair.kind], _OF_SEVERAL, "several")


def outcome(pairs: Sequence[Any], given: review.Answer) -> str:
    first = pairs[0]
    if len(pairs) > 1 or getattr(first, "kind", "") == DoubtfulPair.STRAY_PART:
        is_reopened = given.value == review.REOPEN
        message = (
            _("“%(title)s” is back in the queue.")
            if is_reopened
            else _("The answer about “%(title)s” was saved.")
        )
        return str(message) % {"title": first.left}
    if isinstance(first, DoubtfulPeerWork) and given.value == review.SAME:
        return gettext("“%(left)s” is now linked to “%(right)s”.") % {
            "left": first.left,
            "right": first.right,
        }
    said = {
        review.SAME: gettext("“%(left)s” and “%(right)s” are now one."),
        review.APART: gettext("“%(left)s” and “%(right)s” will stay apart."),
        review.REOPEN: gettext("“%(left)s” and “%(right)s” are back in the queue."),
    }.get(given.value, gettext("“%(left)s” and “%(right)s” are now related."))
    return said % {"left": first.left, "right": getattr(first, "book", None) or first.right}
