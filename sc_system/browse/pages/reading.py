"""The pages that anyone can read."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse, HttpResponsePermanentRedirect
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from sc_system.browse.pages.languages import choices
from sc_system.browse.pages.shelves import on_the_shelves
from sc_system.browse.queries import thema_view, tree
from sc_system.browse.templatetags.themata import thema_tree
from sc_system.themata import models
from sc_system.themata.models import Scheme, Thema, register_names, thema_items
from sc_system.themata.queries import addresses, hierarchy, listing, locating, registers, sql
from shared.base import text
from shared.base.errors import NotFound
from shared.web.paging import page_of

TOPS_ON_HOME_PAGE = 20


@dataclass
class Result:
    """One Thema in the search results, with its place in the tree."""

    thema: Thema
    scheme: Scheme
    trail: list[Thema]
    matched: list[str]  # Nomens other than the caption that hold the query


def _size(scheme: Scheme) -> int:
    return len(registers.Ids(register_names.name(register_names.ALL, scheme.pk)))


def _first_tops(scheme: Scheme) -> list[Thema]:
    tops = hierarchy.listed(hierarchy.tops(scheme)[: 2 * TOPS_ON_HOME_PAGE])
    return [top for top in tops if top.kind != Thema.COLLECTION][:TOPS_ON_HOME_PAGE]


def home(request: HttpRequest) -> HttpResponse:
    schemes = [(each, _size(each), _first_tops(each)) for each in Scheme.objects.active().order_by("pk")]
    return render(request, "sc/home.html", {"schemes": schemes})


def scheme(request: HttpRequest, code: str) -> HttpResponse:
    found = Scheme.find(code=code)
    context = {"scheme": found, "size": _size(found), "tree": tree.of_scheme(found)}
    context |= {"source": thema_view.Target(found.source_iri), "label_languages": choices(found)}
    return render(request, "sc/scheme.html", context)


def branch(request: HttpRequest, pk: int) -> HttpResponse:
    """The piece of the tree that a click opens."""
    return HttpResponse(thema_tree(tree.below(Thema.find(pk=pk))))


def results(ids: Sequence[int], query: str) -> list[Result]:
    schemes, wanted = Scheme.objects.in_bulk(), text.key(query)
    nomens = sql.items(models.Nomen, ("type", "text", "reading"), ids)

    def matched(thema: Thema) -> list[str]:
        if wanted in text.key(str(thema)):
            return []
        others = (
            each
            for each in nomens[thema.pk]
            if each["type"] != thema_items.HIDDEN and each["text"] != thema.caption
        )
        return [
            each["text"]
            for each in others
            if any(wanted in text.key(each[part]) for part in ("text", "reading"))
        ]

    return [
        Result(each, schemes[each.scheme_id], trail, matched(each)[:3])
        for each, trail in hierarchy.in_context(ids)
    ]


def search(request: HttpRequest) -> HttpResponse:
    page, query = page_of(request, listing.matching_ids(request.GET)), request.GET.get("query", "")
    context = {"page": page, "query": query, "results": results(list(page), query)}
    return render(request, "sc/search.html", context | {"schemes": Scheme.objects.active().order_by("pk")})


def thema(request: HttpRequest, name: str, code: str | None = None) -> HttpResponse:
    found, is_own = locating.locate(name, code)
    if not is_own:
        return redirect(locating.led_to(found, name))
    context = thema_view.details(found)
    context["label_languages"] = choices(found.scheme)
    context |= on_the_shelves(
        found, [each for each, _size in context["relations"]["narrower"].members], request.GET
    )
    return render(request, "sc/thema.html", context)


def subject(request: HttpRequest, name: str) -> HttpResponse:
    """The thesis's address for a Thema."""
    return HttpResponsePermanentRedirect(reverse("thema", kwargs={"name": name}))


def resolve(request: HttpRequest) -> HttpResponse:
    iri = request.GET.get("iri", "")
    for pk in addresses.ids_by_url([iri]).values():
        return redirect(locating.led_to(Thema.objects.get(pk=pk)))
    if iri and Thema.objects.filter(source=iri).exists():
        Thema.find(source=iri)
    raise NotFound(_("No Thema here comes from %(url)s") % {"url": iri})
