"""The review queues, of Works and of Agents."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from shared.base.errors import Conflict
from shared.changes.models import Change
from shared.services.accounts.access import signed_in
from shared.web.notices import announce
from shared.web.paging import MAX_PAGE_SIZE, page_of, whole_number
from we_system.matching.models import DoubtfulAgents, DoubtfulPair, DoubtfulPeerWork
from we_system.matching.pages import sides, wording
from we_system.matching.queries import doubts
from we_system.matching.queries.peer_decisions import Bearing
from we_system.matching.queries.questions import questions
from we_system.matching.services import duplicate_agents, following_peers, reasons, review, wholes

QUESTIONS_PER_PAGE = 20
_MOST_NOTICES = 5


class Queue(NamedTuple):
    """One review queue: its model, and how its questions are loaded and shown."""

    model: Any
    questions: Callable[..., list[list[int]]]  # the ids of each one's pairs
    sides: Callable[[Any], list[list[sides.Side]]]
    kept_apart_route: str


def _about_agents(*, kept_apart: bool = False) -> list[list[int]]:
    return [
        [pk]
        for pk in doubts.by_credits(doubts.agent_pairs(kept_apart=kept_apart)).values_list("pk", flat=True)
    ]


def _about_peers(*, kept_apart: bool = False) -> list[list[int]]:
    return [[pk] for pk in doubts.with_peers(kept_apart=kept_apart).values_list("pk", flat=True)]


WORKS = Queue(DoubtfulPair, questions, sides.of_works, "kept-apart")
AGENTS = Queue(DoubtfulAgents, _about_agents, sides.of_agents, "agents-kept-apart")
PEERS = Queue(DoubtfulPeerWork, _about_peers, sides.of_peers_works, "peers-kept-apart")


@signed_in
def queue_page(request: HttpRequest, queue: Queue, *, kept_apart: bool = False) -> HttpResponse:
    if queue is AGENTS:
        duplicate_agents.step()  # so that a name which was entered a moment ago is there
    if request.method == "POST":
        _save_answers(request, queue)
        if "take" in request.POST and queue is WORKS:  # after our own, which win
            _take_peers_answers(request)
        return _back_to(request, request.path, len(queue.questions(kept_apart=kept_apart)))
    page = page_of(request, queue.questions(kept_apart=kept_apart), QUESTIONS_PER_PAGE)
    pairs = queue.model.objects.in_bulk([pk for ids in page for pk in ids])
    asked = [[pairs[pk] for pk in ids] for ids in page]
    answered = following_peers.on_open_questions() if queue is WORKS and not kept_apart else {}
    context = {
        "page": page,
        "rows": [
            _row(its, shown, kept_apart) | {"peers_answers": _peers_answers(its, answered)}
            for its, shown in zip(asked, queue.sides(asked), strict=True)
        ],
        "answered_by_peers": sum(not answered.keys().isdisjoint(ids) for ids in page.paginator.object_list),
        "asked_about_peers": doubts.with_peers().count(),
        "kept_apart_route": queue.kept_apart_route,
        "of_agents": queue is AGENTS,
        "kept_apart": kept_apart,
        "of_works": queue is WORKS,
    }
    return render(request, "matching/queue.html", context)


def _peers_answers(pairs: list[Any], answered: dict[int, list[Bearing]]) -> list[tuple[str, bool, bool]]:
    """Gives each peer's name, whether it said "one Work", and whether that was of only some of the question's."""
    asked = {pk for pair in pairs for pk in (pair.left_id, pair.right_id)}
    found = (each for pair in pairs for each in answered.get(pair.pk, ()))
    return list(
        dict.fromkeys(
            (str(each.decision.link), each.decision.same, not asked <= each.work_ids) for each in found
        )
    )


def _take_peers_answers(request: HttpRequest) -> None:
    changes = following_peers.take_answers(request.user.get_username())
    _announce(request, [(_("Another library’s answer was taken."), [change]) for change in changes])
    if following_peers.on_open_questions():
        messages.warning(
            request,
            _("Some answers were left, because another library or our own people have decided otherwise."),
        )


def _row(pairs: list[Any], shown: list[sides.Side], kept_apart: bool) -> dict[str, Any]:
    first, words = pairs[0], wording.of(pairs[0], len(shown))
    facts = sides.compared(shown)
    return {
        "pair": first,
        "pair_ids": " ".join(str(pair.pk) for pair in pairs),
        "words": words._replace(question="", answers=(wording.REOPEN,)) if kept_apart else words,
        "sides": shown,
        "facts": facts,
        "cards": [
            (side, [(fact.label, fact.sides[at]) for fact in facts if fact.sides[at]])
            for at, side in enumerate(shown)
        ],
        "score": max(pair.score for pair in pairs),
        "reasons": reasons.translated(dict.fromkeys(reason for pair in pairs for reason in pair.reasons)),
        # A doubt about one Work may come with this reason, and the whole is often the newer of the two.
        "is_swapped": reasons.VOLUME_OF_THE_OTHER in first.reasons
        and getattr(first, "kind", None) == DoubtfulPair.ONE_WORK
        and wholes.is_a_volume(first.left),
    }


@signed_in
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    """One pair of Works."""
    if request.method == "POST":
        pair, posted = get_object_or_404(DoubtfulPair, pk=pk), request.POST.get("answer", "")
        value = review.SAME if posted in ("keep-left", "keep-right") else posted
        given = review.Answer(value, request.user.get_username(), swapped=posted == "keep-right")
        _announce(request, [(wording.outcome([pair], given), review.answer([pair], given))])
    return _back_to(request, reverse("review"), len(questions()))


def _numbers(values: Sequence[str]) -> list[int]:
    return [int(each) for each in values if each.isascii() and each.isdecimal() and len(each) < 18]


def _together(posted: QueryDict, pk: int) -> list[tuple[int, int]]:
    """Reads the fields that say with which other member each one belongs."""
    prefix = f"with-{pk}-"
    stated = (
        _numbers([name.removeprefix(prefix), str(posted[name])]) for name in posted if name.startswith(prefix)
    )
    return [(both[0], both[1]) for both in stated if len(both) == 2]


def _save_answers(request: HttpRequest, queue: Queue) -> None:
    """Each is a change of its own. One that is refused does not hold up the others."""
    posted, done = request.POST, []
    for pk in _numbers(posted.getlist("pair")[:MAX_PAGE_SIZE]):
        together = _together(posted, pk)
        # Whoever has sorted the books has answered, even without choosing the button that says so.
        value = posted.get(f"answer-{pk}") or (review.SORTED if together and f"sorts-{pk}" in posted else "")
        ids = _numbers(posted.get(f"pairs-{pk}", str(pk)).split())
        if not value or not (pairs := list(queue.model.objects.in_bulk(ids).values())):
            continue
        given = review.Answer(
            value, request.user.get_username(), f"swap-{pk}" in posted, "join_expressions" in posted, together
        )
        said = wording.outcome(pairs, given)
        try:
            done.append((said, review.answer(pairs, given)))
        except Conflict as refusal:
            messages.warning(request, str(refusal))
    _announce(request, done)


def _announce(request: HttpRequest, done: list[tuple[str, list[Change]]]) -> None:
    if len(done) > _MOST_NOTICES:
        message = ngettext(
            "%(count)d answer was saved. Each can be undone under Recent changes.",
            "%(count)d answers were saved. Each can be undone under Recent changes.",
            len(done),
        )
        done = [(message % {"count": len(done)}, [])]
    for message, changes in done:
        for change in changes[:-1]:
            announce(request, _("Those that are one Work have been merged."), change)
        announce(request, message, changes[-1] if changes else None)


def _back_to(request: HttpRequest, path: str, left: int) -> HttpResponse:
    last_page = max(-(-left // QUESTIONS_PER_PAGE), 1)
    return redirect(f"{path}?page={min(whole_number(request, 'page', 1), last_page)}")
