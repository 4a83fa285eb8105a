"""The review queues, of Works and of Agents."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from shared.base.errors import Conflict
from shared.services.accounts.access import signed_in
from shared.web.notices import announce
from shared.web.paging import page_of, whole_number
from we_system.matching.models import DoubtfulAgents, DoubtfulPair
from we_system.matching.pages import sides
from we_system.matching.queries import doubts
from we_system.matching.services import duplicate_agents, reasons, review, wholes

PAIRS_PER_PAGE = 20
_MOST_NOTICES = 5


class Answer(NamedTuple):
    value: str
    key: str
    label: object


class Queue(NamedTuple):
    model: Any
    pairs: Callable[..., Any]
    in_order: Callable[[Any], Any]
    sides: Callable[[Any], list[tuple[sides.Side, sides.Side]]]
    answers: tuple[Answer, ...]


WORKS = Queue(
    DoubtfulPair,
    doubts.pairs,
    doubts.by_books,
    sides.of_works,
    (
        Answer(review.SAME, "y", gettext_lazy("One Work")),
        Answer(review.APART, "n", gettext_lazy("Two different Works")),
        Answer("part", "p", gettext_lazy("B is part of A")),
        Answer("adaptation", "a", gettext_lazy("B is an adaptation of A")),
        Answer("sequel", "s", gettext_lazy("B is a sequel to A")),
        Answer(review.VOLUMES, "v", gettext_lazy("Volumes of one whole")),
    ),
)
AGENTS = Queue(
    DoubtfulAgents,
    doubts.agent_pairs,
    doubts.by_credits,
    sides.of_agents,
    (
        Answer(review.SAME, "y", gettext_lazy("One Agent")),
        Answer(review.APART, "n", gettext_lazy("Two different Agents")),
    ),
)


@signed_in
def queue_page(request: HttpRequest, queue: Queue, *, kept_apart: bool = False) -> HttpResponse:
    if queue is AGENTS:
        duplicate_agents.step()  # so that a name which was entered a moment ago is there
    if request.method == "POST":
        _save_answers(request, queue)
        return _back_to(request, request.path, queue.pairs(kept_apart=kept_apart).count())
    page = page_of(request, queue.in_order(queue.pairs(kept_apart=kept_apart)), PAIRS_PER_PAGE)
    rows = [
        {
            "pair": pair,
            "hrefs": [side.href for side in both],
            "facts": sides.compared(*both),
            "reasons": reasons.translated(pair.reasons),
            # The whole is often the newer of the two.
            "is_swapped": reasons.VOLUME_OF_THE_OTHER in pair.reasons and wholes.is_a_volume(pair.left),
        }
        for pair, both in zip(page, queue.sides(list(page)), strict=True)
    ]
    answers = [Answer(review.REOPEN, "r", _("Put back in the queue"))] if kept_apart else queue.answers
    context = {
        "page": page,
        "rows": rows,
        "answers": answers,
        "kept_apart": kept_apart,
        "of_works": queue is WORKS,
    }
    return render(request, "matching/queue.html", context)


@signed_in
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    """One pair of Works."""
    if request.method == "POST":
        pair, given = get_object_or_404(DoubtfulPair, pk=pk), request.POST.get("answer", "")
        answer = review.SAME if given in ("keep-left", "keep-right") else given
        change = review.answer(pair, answer, request.user.get_username(), swapped=given == "keep-right")
        announce(request, _said(pair, answer), change)
    return _back_to(request, reverse("review"), doubts.pairs().count())


def _save_answers(request: HttpRequest, queue: Queue) -> None:
    """Each is a change of its own. One that is refused does not hold up the others."""
    posted, done = request.POST, []
    ids = [int(pk) for pk in posted.getlist("pair")[:PAIRS_PER_PAGE] if pk.isdecimal() and len(pk) < 18]
    pairs = queue.model.objects.in_bulk(ids)
    for pk in (pk for pk in ids if pk in pairs and posted.get(f"answer-{pk}")):
        answer, options = (
            posted.get(f"answer-{pk}", ""),
            {"swapped": f"swap-{pk}" in posted, "joins": "join_expressions" in posted},
        )
        try:
            change = review.answer(pairs[pk], answer, request.user.get_username(), **options)
        except Conflict as refusal:
            messages.warning(request, str(refusal))
        else:
            done.append((_said(pairs[pk], answer), change))
    if len(done) > _MOST_NOTICES:
        message = ngettext(
            "%(count)d answer was saved. Each can be undone under Recent changes.",
            "%(count)d answers were saved. Each can be undone under Recent changes.",
            len(done),
        )
        done = [(message % {"count": len(done)}, None)]
    for message, change in done:
        announce(request, message, change)


def _said(pair: Any, answer: str) -> str:
    message = {
        review.SAME: _("“%(left)s” and “%(right)s” are now one."),
        review.APART: _("“%(left)s” and “%(right)s” will stay apart."),
        review.REOPEN: _("“%(left)s” and “%(right)s” are back in the queue."),
    }.get(answer, _("“%(left)s” and “%(right)s” are now related."))
    return message % {"left": pair.left, "right": getattr(pair, "book", None) or pair.right}


def _back_to(request: HttpRequest, path: str, left: int) -> HttpResponse:
    last_page = max(-(-left // PAIRS_PER_PAGE), 1)
    return redirect(f"{path}?page={min(whole_number(request, 'page', 1), last_page)}")
