"""The pages that anyone can read."""

from collections.abc import Iterator
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext

from mi_hub_stub.descriptions.models import Description, heading_lines
from mi_hub_stub.descriptions.queries import searching
from mi_hub_stub.descriptions.services import library_profile
from mi_hub_stub.language import page_language
from mi_hub_stub.profiles.chapters import all_terms
from mi_hub_stub.profiles.iris import local_name
from mi_hub_stub.profiles.model import Shape
from mi_hub_stub.profiles.nodes import Node
from shared.base import vocabulary
from shared.web.paging import page_of

FIELDED = ("title", "author", "isbn", "ncid")


def search_context(request: HttpRequest) -> dict[str, Any]:
    query = request.GET.get("query", "")
    fielded = {name: request.GET.get(name, "") for name in FIELDED}
    page = page_of(request, searching.find(query, **fielded))
    return {
        "query": query,
        "fielded": fielded,
        "is_fielded": any(fielded.values()),
        "page": page,
        "books": searching.in_order(list(page)),
    }


def _local_elements(node: Node, shape: Shape | None) -> Iterator[tuple[str, str]]:
    """What a library's own profile adds to the rules, and so has no place in ISBD."""
    statements = {statement.slot: statement for statement in shape.statements} if shape else {}
    for slot, values in node.items():
        known = statements.get(slot)
        for value in values:
            if isinstance(value, dict):
                yield from _local_elements(value, known.shape if known else None)
            elif slot not in all_terms():
                yield known.label.say(page_language()) if known else local_name(slot), value


def book_context(book: Description) -> dict[str, Any]:
    profile = library_profile.chosen()
    return {
        "book": book,
        "local_elements": list(_local_elements(book.transcribed, profile.root if profile else None)),
        "headings": [
            (credit.name, gettext(vocabulary.ROLES[credit.role]) if credit.role else "")
            for credit in book.headings
        ],
        "languages": [vocabulary.language_name(code, page_language()) for code in book.languages],
        "content_type": book.content_type and gettext(vocabulary.CONTENT_TYPES[book.content_type]),
        "subjects": [(heading_lines.subject_line(subject), subject["term"]) for subject in book.subjects],
    }


def search_page(request: HttpRequest) -> HttpResponse:
    return render(request, "descriptions/search.html", search_context(request))
