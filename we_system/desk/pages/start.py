"""Where a cataloguer starts without the bookmarklet: a pasted URL, an ISBN, or words to search the hubs for."""

from urllib.parse import quote

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from stdnum import isbn

from shared.base import text
from shared.base.bundled_files import bundled
from shared.biblio.hubs.hub import PAGE_SIZE, SearchPage
from shared.services.links.asking import ask_all
from shared.services.links.models import Link
from shared.web.paging import whole_number
from we_system.catalogue.models import Work
from we_system.catalogue.pages.summaries import summaries
from we_system.catalogue.services import descriptions
from we_system.desk.pages.desk import desk_url


def bookmarklet() -> str:
    script = (bundled("bookmarklet") / "bookmarklet.js").read_text().strip()
    script = script.replace("{{ base_url }}", settings.BASE_URL)
    return "javascript:" + quote(f"void(function(){{{script}}}())", safe="(){}=+;:/?")


def home_page(request: HttpRequest) -> HttpResponse:
    newest = Work.objects.active().order_by("-pk").values_list("pk", flat=True)[:8]
    return render(
        request, "desk/home.html", {"summaries": summaries(list(newest)), "bookmarklet": bookmarklet()}
    )


def start_page(request: HttpRequest) -> HttpResponse:
    query, number = request.GET.get("q", "").strip()[:1000], whole_number(request, "page", 1, 1000)
    if query.startswith(("http://", "https://")):
        return redirect(desk_url(query))
    hubs = descriptions.linked_hubs()
    digits = text.fold(query).removeprefix("isbn").strip(" :").upper()
    is_isbn = isbn.is_valid(digits)

    def ask(link: Link) -> SearchPage:
        if not is_isbn:
            return hubs[link].search(query, number)
        records = hubs[link].find_isbn(isbn.to_isbn13(isbn.compact(digits)))
        return SearchPage(len(records), records)

    answers = ask_all(hubs, ask) if query else []
    records = [record for answer in answers if answer.value for record in answer.value.records if record.url]
    if is_isbn and len(records) == 1:
        return redirect(desk_url(records[0].url))
    context = {
        "query": query,
        "answers": answers,
        "has_hubs": bool(hubs),
        "known": {record.url for record in records if descriptions.known_id([record.url])},
        "previous": number - 1,
        "next": number + 1
        if any(each.value and each.value.total > number * PAGE_SIZE for each in answers)
        else 0,
        "bookmarklet": bookmarklet(),
    }
    return render(request, "desk/start.html", context)
