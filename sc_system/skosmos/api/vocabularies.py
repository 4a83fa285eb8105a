from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

from sc_system.skosmos.api.answers import answer, endpoint, given, long_answer
from sc_system.skosmos.queries import concepts
from sc_system.themata.models import Scheme
from sc_system.themata.queries import hierarchy, registers
from shared.base.database import batches
from shared.web.costly import costly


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
