"""Answers as Skosmos gives them: JSON-LD with a context, JSONP on request, and failures as plain text."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.utils.cache import patch_vary_headers
from django.views.decorators.http import require_safe

from shared.base.errors import HikobaeError, InputError
from shared.base.rdf_terms import DCTERMS, SKOS
from shared.base.text import without_controls

_CALLBACK = re.compile(r"[A-Za-z_$][\w$.]{0,99}", re.ASCII)
_CONTEXT = {
    "skos": SKOS.iri,
    "onki": "http://schema.onki.fi/onki#",
    "uri": "@id",
    "type": "@type",
    "title": DCTERMS.title.value,
    "label": "skos:prefLabel",
    **{name: f"skos:{name}" for name in ("prefLabel", "altLabel", "hiddenLabel", "notation")},
    **{
        name: {"@id": f"skos:{name}", "@type": "@id"}
        for name in ("broader", "narrower", "related", "topConceptOf")
    },
    **{name: f"onki:{name}" for name in ("hasChildren", "defaultLanguage")},
    **dict.fromkeys(("results", "result"), {"@id": "onki:results", "@container": "@list"}),  # noqa: RUF024
    **dict.fromkeys(("id", "vocab"), "onki:vocabularyIdentifier"),
    "vocabularies": "onki:hasVocabulary",
    "languages": "onki:language",
    "conceptschemes": "onki:hasConceptScheme",
    "topconcepts": "skos:hasTopConcept",
    **{
        name: {"@id": f"skos:{name}", "@container": "@index"}
        for name in ("broaderTransitive", "narrowerTransitive")
    },
    **{name: {"@id": f"onki:{name}", "@container": "@list"} for name in ("indexLetters", "indexConcepts")},
    **{name: {"@id": "skos:topConceptOf", "@type": "@id"} for name in ("top", "tops")},
    "childGroups": {"@id": "skos:member", "@type": "@id"},
    "members": "skos:member",
    "hasMembers": "onki:hasMembers",
    "groups": "onki:hasGroup",
    "types": "onki:hasType",
}


def endpoint(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    @require_safe
    @wraps(view)
    def answering(request: HttpRequest, **arguments: str) -> HttpResponseBase:
        try:
            response = view(request, **arguments)
        except HikobaeError as error:
            status = HTTPStatus(404 if error.status == 410 else error.status)
            response = HttpResponse(
                f"{status.value} {status.phrase} : {error}", "text/plain; charset=utf-8", status
            )
        patch_vary_headers(response, ["Accept"])
        return response

    return answering


def given(request: HttpRequest, name: str) -> str:
    return without_controls(request.GET.get(name, "")).strip()


def required(request: HttpRequest, name: str) -> str:
    if not (value := given(request, name)):
        raise InputError(f"{name} parameter missing")
    return value


def number(request: HttpRequest, name: str, default: int) -> int:
    value = given(request, name)
    if value and not (value.isascii() and value.isdigit() and len(value) < 10):
        raise InputError(f"{name} must be a whole number")
    return int(value or default)


def _frame(request: HttpRequest) -> tuple[str, str, str]:
    """The media type, and what stands before and after the JSON."""
    if callback := given(request, "callback"):
        if not _CALLBACK.fullmatch(callback):
            raise InputError("callback must be the name of a function")
        return "application/javascript; charset=utf-8", f"/**/{callback}(", ");"
    media_type = request.get_preferred_type(["application/json", "application/ld+json"]) or "application/json"
    return f"{media_type}; charset=utf-8", "", ""


def _as_json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _with_context(body: dict[str, Any]) -> dict[str, Any]:
    return {"@context": _CONTEXT | {"@base": f"{settings.BASE_URL}/rest/v1/"}} | body


def answer(request: HttpRequest, body: dict[str, Any]) -> HttpResponse:
    media_type, before, after = _frame(request)
    return HttpResponse(before + _as_json(_with_context(body)) + after, media_type)


def long_answer(
    request: HttpRequest, body: dict[str, Any], name: str, batches: Iterable[list[Any]], size: int
) -> HttpResponseBase:
    """Answers with a list that the specification gives no way to page. In a flat scheme that is the whole scheme."""
    if size <= 1000:
        return answer(request, body | {name: [item for batch in batches for item in batch]})
    media_type, before, after = _frame(request)

    def parts() -> Iterator[str]:
        yield before + _as_json(_with_context(body | {name: []})).removesuffix("]}")
        for position, batch in enumerate(filter(None, batches)):
            yield ", " * bool(position) + _as_json(batch)[1:-1]
        yield "]}" + after

    return StreamingHttpResponse(parts(), media_type)
