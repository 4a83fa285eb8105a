from dataclasses import replace

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import patch_vary_headers
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from mi_hub_stub.descriptions.services import library_profile
from mi_hub_stub.language import page_language
from mi_hub_stub.profiles import built_in, iris, loading
from mi_hub_stub.profiles.chapters import all_terms, chapters
from mi_hub_stub.profiles.formats import owl, readable
from mi_hub_stub.profiles.model import Profile
from shared.base.errors import NotFound

LIBRARY = "library"  # the name under which the hub serves the profile that it has chosen
_FILES = {"xml": ("dsp", "application/xml"), "csv": ("dctap", "text/csv"), "ttl": ("shacl", "text/turtle")}
_SYNTAXES = {"application/rdf+xml": "rdfxml", "text/turtle": "turtle"}


def _profile(name: str) -> Profile:
    if name in built_in.names():
        return built_in.built_in(name)
    if name == LIBRARY and (chosen := library_profile.chosen()):
        return replace(chosen, name=LIBRARY)
    raise NotFound(_("There is no such profile."))


@require_safe
def profiles_page(request: HttpRequest) -> HttpResponse:
    chosen = library_profile.chosen()
    context = {
        "chosen": chosen and chosen.label.say(page_language()),
        "chapters": [(chapter, chapter.label.say(page_language())) for chapter in chapters().values()],
        "levels": built_in.LEVELS,
    }
    return render(request, "rulebook/profiles.html", context)


@require_safe
def profile_page(request: HttpRequest, name: str, extension: str = "") -> HttpResponse:
    profile, language = _profile(name), page_language()
    if extension:
        form, media_type = _FILES[extension]
        return HttpResponse(
            loading.write(profile, form, settings.BASE_URL, language), f"{media_type}; charset=utf-8"
        )
    lines = list(readable.lines(profile.root, language))
    context = {
        "name": name,
        "label": profile.label.say(language),
        "headings": [heading.say(language) for heading in readable.HEADINGS],
        "lines": [
            (
                line,
                iris.iri_of(line.statement.key, settings.BASE_URL)
                if line.statement.key in all_terms()
                else "",
            )
            for line in lines
        ],
        "has_own_readings": any(line.statement.own_reading for line in lines),
        "notes": [note.say(language) for note in profile.notes],
    }
    return render(request, "rulebook/profile.html", context)


@require_safe
def vocabulary(request: HttpRequest, number: int, media_type: str = "") -> HttpResponse:
    chapter = next((one for one in chapters().values() if one.number == number), None)
    if chapter is None:
        raise NotFound(_("There is no such vocabulary."))
    media_type = media_type or request.get_preferred_type([*_SYNTAXES, "text/html"]) or "application/rdf+xml"
    if media_type in _SYNTAXES:
        text = owl.write(chapter, settings.BASE_URL, _SYNTAXES[media_type])
        response = HttpResponse(text, f"{media_type}; charset=utf-8")
    else:
        context = {
            "chapter": chapter,
            "label": owl.title(chapter).say(page_language()),
            "namespace": iris.prefixes(settings.BASE_URL)[f"n{number}"],
            "terms": [
                (term, term.label.say(page_language()), iris.iri_of(term.narrows, settings.BASE_URL))
                for area, elements in chapter.areas.items()
                for term in (area, *elements)
                if term.chapter == number
            ],
        }
        response = render(request, "rulebook/vocabulary.html", context)
    patch_vary_headers(response, ["Accept"])
    return response
