from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

from sc_system.skosmos.api.answers import answer, endpoint, given, long_answer, number
from sc_system.skosmos.queries import concepts, index, trees
from sc_system.themata.models import Scheme, Thema
from sc_system.themata.queries import hierarchy, registers
from shared.base.database import batches
from shared.base.rdf_terms import SKOS
from shared.web.costly import costly

_CLASSES = {Thema.CONCEPT: "Concept", Thema.COLLECTION: "Collection"}


@endpoint
def all_vocabularies(request: HttpRequest) -> HttpResponseBase:
    schemes = Scheme.objects.active().order_by("pk")
    listed = [{"uri": each.code, "id": each.code, "title": each.title} for each in schemes]
    return answer(request, {"uri": "", "vocabularies": listed})


@endpoint
def vocabulary(request: HttpRequest, code: str) -> HttpResponseBase:
    scheme = concepts.scheme_coded(code)
    letters = registers.index_sizes(scheme.pk)
    languages = sorted(filter(None, letters), key=lambda tag: -sum(letters[tag].values())) or [
        settings.LANGUAGE_CODE
    ]
    names = dict.fromkeys(("label", "prefLabel", "title"), scheme.title)
    body = {
        "uri": "",
        "id": scheme.code,
        "title": scheme.title,
        "defaultLanguage": languages[0],
        "languages": languages,
        "conceptschemes": [{"uri": concepts.uri(scheme), "type": "skos:ConceptScheme", **names}],
    }
    return answer(request, body)


@costly
@endpoint
def top_concepts(request: HttpRequest, code: str) -> HttpResponseBase:
    scheme, language = concepts.scheme_coded(code), given(request, "lang")
    uri = concepts.uri(scheme)
    ids = hierarchy.tops(scheme)[:] if given(request, "scheme") in ("", uri, scheme.url) else []
    listed = (
        [each | {"topConceptOf": uri} for each in concepts.nodes(some, language, "label")]
        for some in batches(ids)
    )
    return long_answer(request, {"uri": uri}, "topconcepts", listed, len(ids))


@endpoint
def types(request: HttpRequest, code: str = "") -> HttpResponseBase:
    if code:
        concepts.scheme_coded(code)
    listed = [{"uri": SKOS.iri + name, "label": name} for name in _CLASSES.values()]
    return answer(request, {"uri": "", "types": listed})


@costly
@endpoint
def statistics(request: HttpRequest, code: str) -> HttpResponseBase:
    scheme = concepts.scheme_coded(code)

    def counted(kind: str) -> dict[str, object]:
        themata, name = trees.of_kind(scheme, kind), _CLASSES[kind]
        in_force, withdrawn = (themata.filter(withdrawn=each).count() for each in (False, True))
        return {"class": SKOS.iri + name, "label": name, "count": in_force, "deprecatedCount": withdrawn}

    body = {"uri": "", "id": scheme.code, "title": scheme.title, "subTypes": []}
    return answer(
        request, body | {"concepts": counted(Thema.CONCEPT), "conceptGroups": counted(Thema.COLLECTION)}
    )


@costly
@endpoint
def groups(request: HttpRequest, code: str) -> HttpResponseBase:
    return answer(
        request, {"uri": "", "groups": trees.groups(concepts.scheme_coded(code), given(request, "lang"))}
    )


@endpoint
def index_letters(request: HttpRequest, code: str) -> HttpResponseBase:
    letters = index.letters(concepts.scheme_coded(code), given(request, "lang"))
    return answer(request, {"uri": "", "indexLetters": letters})


@costly
@endpoint
def index_concepts(request: HttpRequest, code: str, letter: str) -> HttpResponseBase:
    entries = index.entries(concepts.scheme_coded(code), letter, given(request, "lang"))
    offset, limit = number(request, "offset", 0), number(request, "limit", 0)
    wanted = entries[offset : offset + limit if limit else None]
    return long_answer(
        request, {"uri": ""}, "indexConcepts", map(index.described, batches(wanted)), len(wanted)
    )
