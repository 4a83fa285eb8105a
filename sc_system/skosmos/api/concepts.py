from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from pyoxigraph import RdfFormat, serialize

from sc_system.exchange.services.exports import skos_export
from sc_system.skos.statements import Statement, iri_term, text_term
from sc_system.skos.vocabulary import PREFIXES, RDF, SKOS
from sc_system.skosmos.api.answers import answer, endpoint, given, long_answer, number, required
from sc_system.skosmos.queries import concepts, graphs, trees
from sc_system.themata.models import Thema, thema_items
from sc_system.themata.queries import addresses, hierarchy, representation
from shared.base.database import batches
from shared.base.errors import InputError, NotFound
from shared.web.costly import costly

RELATIONS = ("broader", "narrower", "related", "children")
MAX_NEIGHBOURS = 1000  # of each kind, in one concept's RDF
MAX_TRANSITIVE = 1000
_FORMATS = {
    "application/rdf+xml": RdfFormat.RDF_XML,
    "text/turtle": RdfFormat.TURTLE,
    "application/ld+json": RdfFormat.JSON_LD,
    "application/json": RdfFormat.JSON_LD,
}


@endpoint
def label(request: HttpRequest, code: str = "") -> HttpResponseBase:
    uri = required(request, "uri")
    return answer(request, {"uri": uri, **concepts.labels(concepts.at(uri, code), given(request, "lang"))})


@endpoint
def neighbours(request: HttpRequest, code: str, relation: str) -> HttpResponseBase:
    uri, language = required(request, "uri"), given(request, "lang")
    name = "narrower" if relation == "children" else relation
    ids = concepts.neighbours(concepts.at(uri, code).pk, name)[:]
    listed = (concepts.nodes(some, language, "prefLabel") for some in batches(ids))
    return long_answer(request, {"uri": uri}, name, listed, len(ids))


@costly
@endpoint
def transitive(request: HttpRequest, code: str, relation: str) -> HttpResponseBase:
    uri, limit = required(request, "uri"), min(number(request, "limit", 0) or MAX_TRANSITIVE, MAX_TRANSITIVE)
    found = trees.transitive(concepts.at(uri, code).pk, relation, limit, given(request, "lang"))
    return answer(request, {"uri": uri, f"{relation}Transitive": found})


@costly
@endpoint
def tree(request: HttpRequest, code: str) -> HttpResponseBase:
    uri = required(request, "uri")
    found = trees.opened_at(concepts.at(uri, code), given(request, "lang"))
    return answer(request, {"uri": uri, "broaderTransitive": found})


@costly
@endpoint
def group_members(request: HttpRequest, code: str) -> HttpResponseBase:
    uri = required(request, "uri")
    if (group := concepts.at(uri, code)).kind != Thema.COLLECTION:
        raise NotFound(f"Could not find group <{uri}>")
    return answer(request, {"uri": uri, "members": trees.members(group, given(request, "lang"))})


@endpoint
def mappings(request: HttpRequest, code: str) -> HttpResponseBase:
    """Gives them as JSKOS. A concept of another scheme here has its label, and no other host is asked for one."""
    thema, language = concepts.at(required(request, "uri"), code), given(request, "lang")
    stated = representation.mappings([thema.pk]).get(thema.pk, [])
    ids = addresses.ids_by_url({each["url"] for each in stated})
    here, found = Thema.objects.in_bulk(ids.values()), []
    for each in stated:
        target = here.get(ids.get(each["url"], 0))
        tag, label = concepts.caption(target, language) if target else ("", each["label"] or each["url"])
        member = {
            "uri": concepts.uri(target) if target else each["url"],
            "prefLabel": [{"lang": tag, "value": label}],
        }
        mapping = {
            "type": [f"skos:{each['type']}"],
            "typeLabel": str(thema_items.MAPPING_TYPES[each["type"]]),
            "from": {"memberSet": [{"uri": concepts.uri(thema)}]},
            "fromScheme": {"uri": concepts.uri(thema.scheme)},
            "to": {"memberSet": [member]},
            "prefLabel": label,
            "hrefLink": target.url if target else each["url"],
        }
        found.append(mapping | ({"toScheme": {"uri": concepts.uri(target.scheme)}} if target else {}))
    return answer(request, {"mappings": found})


@endpoint
def data(request: HttpRequest, code: str = "") -> HttpResponseBase:
    # An unescaped + in a query arrives as a space.
    media_type = (
        given(request, "format").replace(" ", "+")
        or request.get_preferred_type(list(_FORMATS))
        or "text/turtle"
    )
    if media_type not in _FORMATS:
        raise InputError(f"Unsupported format. Supported MIME types are: {' '.join(_FORMATS)}")
    rdf_format, content_type = _FORMATS[media_type], f"{media_type}; charset=utf-8"
    if code and not given(request, "uri"):
        whole = skos_export.export([concepts.scheme_coded(code)], rdf_format, plain=True)
        return StreamingHttpResponse(whole, content_type)
    statements = _described(concepts.at(required(request, "uri"), code))
    if rdf_format == RdfFormat.JSON_LD:
        return answer(request, graphs.compacted(statements))
    return HttpResponse(
        serialize(skos_export.triples(statements), format=rdf_format, prefixes=PREFIXES), content_type
    )


def _described(thema: Thema) -> list[Statement]:
    """Describes the Thema with the labels of its neighbours, so that a client can show them without asking again."""
    scheme, term = skos_export.scheme_term(thema.scheme), iri_term(concepts.uri(thema))
    found = [*skos_export.of_themata([thema.pk], scheme, plain=True), (term, SKOS.inScheme, scheme)]
    for name in ("broader", "narrower", "related"):
        for other in hierarchy.listed(concepts.neighbours(thema.pk, name)[:MAX_NEIGHBOURS]):
            node = iri_term(concepts.uri(other))
            found += [(term, getattr(SKOS, name), node), (node, RDF.type, SKOS.Concept)]
            found += [
                (node, SKOS.prefLabel, text_term(text, language))
                for language, text, _reading in other.captions
            ]
    return list(dict.fromkeys(found))
