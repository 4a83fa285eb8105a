"""The review queue."""

from dataclasses import dataclass

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.services.accounts.access import signed_in
from shared.web.notices import announce
from shared.web.paging import page_of, whole_number
from we_system.catalogue.queries.loading import BookView, WorkView, expressions_of, load_works
from we_system.matching.models import DoubtfulPair
from we_system.matching.services import reasons, review

PAIRS_PER_PAGE = 10
_BOOKS_SHOWN = 3


@dataclass
class Side:
    work: WorkView
    kinds: list[str]  # of its Expressions
    books: list[BookView]
    more_books: int


@signed_in
def queue_page(request: HttpRequest, *, kept_apart: bool = False) -> HttpResponse:
    page = page_of(request, review.pairs(kept_apart=kept_apart), PAIRS_PER_PAGE)
    sides = _sides([pk for pair in page for pk in (pair.left_id, pair.right_id)])
    rows = [
        {
            "pair": pair,
            "sides": [sides[pair.left_id], sides[pair.right_id]],
            "reasons": reasons.translated(pair.reasons),
        }
        for pair in page
        if sides.keys() >= {pair.left_id, pair.right_id}
    ]
    return render(request, "matching/queue.html", {"page": page, "rows": rows, "kept_apart": kept_apart})


def _sides(ids: list[int]) -> dict[int, Side]:
    works = load_works(set(ids))
    expressions = expressions_of(works)
    sides = {}
    for work in works:
        kinds = (", ".join(filter(None, [each.kind, each.version])) for each in expressions[work.id])
        books = list(dict.fromkeys(book for each in expressions[work.id] for book in each.books))
        more = max(len(books) - _BOOKS_SHOWN, 0)
        sides[work.id] = Side(work, list(dict.fromkeys(kinds)), books[:_BOOKS_SHOWN], more)
    return sides


@signed_in
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method != "POST":
        return redirect("review")
    pair = get_object_or_404(DoubtfulPair, pk=pk)
    answer, user_name = request.POST.get("answer"), request.user.get_username()
    wanted_page = whole_number(request, "page", 1)
    titles = {"left": pair.left, "right": pair.right}
    if answer in ("keep-left", "keep-right"):
        change = review.merge_pair(pair, user_name, keep_right=answer == "keep-right")
        announce(request, _("“%(left)s” and “%(right)s” are now one Work.") % titles, change)
    elif answer == "apart":
        review.keep_apart(pair, user_name)
        messages.success(request, _("“%(left)s” and “%(right)s” will stay apart.") % titles)
    elif answer == "reopen":
        review.reopen(pair)
    else:
        raise InputError(_("Choose one of the buttons."), field="answer")
    last_page = max(-(-review.pairs().count() // PAIRS_PER_PAGE), 1)
    return redirect(f"{reverse('review')}?page={min(wanted_page, last_page)}")
