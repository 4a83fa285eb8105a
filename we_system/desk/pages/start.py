"""Where a cataloguer starts without the bookmarklet: a pasted URL, an ISBN, or words to search the hubs for."""

from urllib.parse import quote

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from stdnum import isbn

from shared.base import text
from shared.base.bundled_files import bundled
from shared.biblio.hubs.hub import PAGE_SIZE, SearchPage
from shared.services.links.asking import answer_from
from shared.services.links.hubs import ask_hubs, linked_hubs
from shared.web.paging import whole_number
from we_system.catalogue.models import Work
from we_system.catalogue.pages.summaries import summaries
from we_system.catalogue.queries import offers
from we_system.catalogue.services import descriptions
from we_system.desk.pages.desk import desk_url


def bookmarklet() -> str:
    script = (bundled("bookmarklet") / "bookmarklet.js").read_text().strip()
    script = script.replace("{{ base_url }}", settings.BASE_URL)
    return "javascript:" + quote(f"void(function(){{{script}}}())", safe="(){}=+;:/?")


def home_page(request: HttpRequest) -> HttpResponse:
    context = {
        "has_works": Work.objects.active().exists(),
        "summaries": summaries(offers.new_arrivals()),
        "subjects": offers.fullest_subjects(),
        "series": offers.longest_series(),
        "bookmarklet": bookmarklet(),
    }
    return render(request, "desk/home.html", context)


def start_page(request: HttpRequest) -> HttpResponse:
    query, number = request.GET.get("q", "").strip()[:1000], whole_number(request, "page", 1, 1000)
    if query.startswith(("http://", "https://")):
        return redirect(desk_url(query))
    hubs = linked_hubs()
    digits = text.fold(query).removeprefix("isbn").strip(" :").upper()
    is_isbn = isbn.is_valid(digits)

    method, arguments = "search", [query, number]
    if is_isbn:
        method, arguments = "find_isbn", [isbn.to_isbn13(isbn.compact(digits))]
    results = ask_hubs({link: (hub, method, tuple(arguments)) for link, hub in hubs.items() if query})
    answers = [
        answer_from(link, SearchPage(len(result), result) if isinstance(result, list) else result)
        for link, result in results.items()
    ]
    is_waiting = any(answer.error and answer.error.is_still_coming for answer in answers)
    records = [record for answer in answers if answer.value for record in answer.value.records if record.url]
    if is_isbn and len(records) == 1 and not is_waiting:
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
