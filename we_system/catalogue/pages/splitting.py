"""The page on which books, or whole Expressions, are taken out of a Work."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from shared.base.errors import Conflict, InputError
from shared.services.accounts.access import signed_in
from shared.services.search.hits import search
from shared.web.notices import announce
from we_system.catalogue.models import Work
from we_system.catalogue.pages.summaries import summaries
from we_system.catalogue.pages.works import summary_of
from we_system.catalogue.queries.book_details import details_of
from we_system.catalogue.services.splitting import split

_CANDIDATES = 10


@signed_in
def split_page(request: HttpRequest, pk: int) -> HttpResponse:
    work, posted, error = Work.find(pk=pk), request.POST, None
    given: dict[str, Any] = {
        name: posted.getlist(name) for name in ("manifestations", "expressions") if name in posted
    }
    if request.method == "POST" and "find" not in posted:
        into = posted.get("into", "")
        where = {"into": into} if into else {"title": posted.get("title", "")}
        try:
            other, change = split(request.user.get_username(), work, given | where)
        except (InputError, Conflict) as refusal:
            error = refusal
        else:
            message = (
                _("The books have come here from “%(title)s”.")
                if into
                else _("This Work has been split from “%(title)s”.")
            )
            announce(request, message % {"title": work}, change)
            return redirect(other)
    expressions, query = summary_of(pk).expressions, posted.get("query", work.title[:100])
    book_ids = list(dict.fromkeys(book.id for expression in expressions for book in expression.books))
    details, others = details_of(book_ids), search(Work, query)[: _CANDIDATES + 1] if query.strip() else []
    context = {
        "entity": work,
        "books": [details[each] for each in book_ids if each in details],
        "expressions": expressions if len(expressions) > 1 else [],
        "ticked": [url for urls in given.values() for url in urls],
        "query": query,
        "summaries": summaries([each for each in others if each != pk][:_CANDIDATES]),
        "error": error,
    }
    return render(request, "catalogue/split.html", context, status=error.status if error else 200)
