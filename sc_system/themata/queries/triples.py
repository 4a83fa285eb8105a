"""Schemes and Themata under their own URLs, in FRSAD and SKOS at once."""

import zlib
from collections.abc import Collection, Iterator

from django.conf import settings
from pyoxigraph import Literal, NamedNode, Triple

from sc_system.themata import models
from sc_system.themata.models import Scheme, Thema, public_iri, thema_items
from sc_system.themata.models.thema_items import Item
from sc_system.themata.queries import sql
from shared.base.rdf_terms import DCNDL, DCTERMS, FRSAD, OWL, RDF, RDFS, SKOS, literal

LABEL_PROPERTIES = {
    thema_items.NOTATION: SKOS.notation,
    thema_items.PREFERRED: SKOS.prefLabel,
    thema_items.ALTERNATIVE: SKOS.altLabel,
    thema_items.INDEX: SKOS.altLabel,
    thema_items.HIDDEN: SKOS.hiddenLabel,
}
_RELATIONS: dict[type[models.Relation], NamedNode] = {
    models.Broader: SKOS.broader,
    models.Related: SKOS.related,
    models.Successor: DCTERMS.isReplacedBy,
    models.Member: SKOS.member,
}


def of_schemes(ids: Collection[int]) -> Iterator[Triple]:
    for scheme in Scheme.objects.active().filter(pk__in=ids):
        node = NamedNode(scheme.url)
        yield Triple(node, RDF.type, SKOS.ConceptScheme)
        yield Triple(node, DCTERMS.title, Literal(scheme.title))
        yield Triple(node, SKOS.notation, Literal(scheme.code))
        if scheme.description:
            yield Triple(node, DCTERMS.description, Literal(scheme.description))
        if scheme.source_iri:
            yield Triple(node, DCTERMS.source, NamedNode(scheme.source_iri))


def of_themata(ids: Collection[int]) -> Iterator[Triple]:
    schemes = {scheme.pk: NamedNode(scheme.url) for scheme in Scheme.objects.all()}
    nomens = sql.items(models.Nomen, thema_items.BLANK_NOMEN, ids)
    notes = sql.items(models.Note, thema_items.BLANK_NOTE, ids)
    mappings = sql.items(models.Mapping, ("type", "url"), ids)
    relations = {predicate: sql.target_addresses(model, ids) for model, predicate in _RELATIONS.items()}
    columns = ("pk", "address", "scheme_id", "kind", "type", "withdrawn", "source")
    for thema in Thema.objects.active().filter(pk__in=ids).order_by("pk").values_list(*columns, named=True):
        node = NamedNode(settings.BASE_URL + thema.address)
        is_collection = thema.kind == Thema.COLLECTION
        yield Triple(node, RDF.type, FRSAD.C1001)
        yield Triple(node, RDF.type, SKOS.Collection if is_collection else SKOS.Concept)
        yield Triple(node, SKOS.inScheme, schemes[thema.scheme_id])
        if thema.type:
            yield Triple(node, FRSAD.P3001, Literal(thema.type))
        if thema.withdrawn:
            yield Triple(node, OWL.deprecated, Literal(True))
        if source := public_iri(thema.source):
            yield Triple(
                node, SKOS.exactMatch if thema.kind == Thema.STAND_IN else DCTERMS.source, NamedNode(source)
            )
        for predicate, targets in relations.items():
            # SKOS allows a collection no broader concept.
            used = DCTERMS.isPartOf if is_collection and predicate == SKOS.broader else predicate
            for address in targets[thema.pk]:
                yield Triple(node, used, NamedNode(settings.BASE_URL + address))
        for note in notes[thema.pk]:
            yield Triple(node, getattr(SKOS, note["type"]), literal(note["text"], note["language"]))
            if note["type"] == "scopeNote":
                yield Triple(node, FRSAD.P3002, literal(note["text"], note["language"]))
        for mapping in mappings[thema.pk]:
            yield Triple(node, getattr(SKOS, mapping["type"]), NamedNode(mapping["url"]))
        yield from _of_nomens(node, nomens[thema.pk])


def attributes(nomen: Item) -> Iterator[tuple[NamedNode, str]]:
    """What FRSAD says of a Nomen, beyond its text and language."""
    validity = f"{nomen['valid_from']}/{nomen['valid_until']}"
    values = (
        (DCNDL.transcription, nomen["reading"]),
        (FRSAD.P3004, nomen["scheme"]),
        (FRSAD.P3008, nomen["script"]),
        (FRSAD.P3011, validity if validity != "/" else ""),
        (FRSAD.P3013, nomen["status"] if nomen["status"] != thema_items.ACCEPTED else ""),
    )
    return ((predicate, value) for predicate, value in values if value)


def label_property(nomen: Item, nomens: list[Item]) -> NamedNode:
    """SKOS allows one preferred label in a language, so a former or proposed one is an alternative."""
    if nomen["type"] == thema_items.PREFERRED:
        tag = thema_items.language_tag(nomen)
        rivals = (
            each
            for each in thema_items.in_force(nomens, thema_items.PREFERRED)
            if thema_items.language_tag(each) == tag
        )
        return SKOS.prefLabel if next(rivals, None) == nomen else SKOS.altLabel
    return LABEL_PROPERTIES[nomen["type"]]


def _nomen_node(thema: NamedNode, nomen: Item) -> NamedNode:
    identity = "\n".join((nomen["type"], nomen["text"], thema_items.language_tag(nomen), nomen["scheme"]))
    return NamedNode(f"{thema.value}#nomen-{zlib.crc32(identity.encode()):08x}")


def _of_nomens(thema: NamedNode, nomens: list[Item]) -> Iterator[Triple]:
    described = []
    for nomen in nomens:
        text = literal(
            nomen["text"], "" if nomen["type"] == thema_items.NOTATION else thema_items.language_tag(nomen)
        )
        yield Triple(thema, label_property(nomen, nomens), text)
        # Index terms and hidden labels stay plain labels: as resources they would double a large scheme.
        if nomen["type"] not in (thema_items.INDEX, thema_items.HIDDEN):
            described.append((_nomen_node(thema, nomen), nomen, text))
    yield from (Triple(thema, FRSAD.P2003, node) for node, _nomen, _text in described)
    # One notation leads to one caption, so that a query for both gives one row.
    notation, caption = (
        thema_items.in_force(nomens, name)[:1] for name in (thema_items.NOTATION, thema_items.PREFERRED)
    )
    for node, nomen, text in described:
        yield Triple(node, RDF.type, FRSAD.C1002)
        yield Triple(node, RDFS.label, text)
        yield from (Triple(node, predicate, Literal(value)) for predicate, value in attributes(nomen))
        if caption and [nomen] == notation:
            yield Triple(node, SKOS.related, _nomen_node(thema, caption[0]))
