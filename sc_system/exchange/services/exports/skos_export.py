"""Schemes in SKOS under their source IRIs: every statement of the source, with the local edits applied."""

from collections.abc import Iterable, Iterator, Sequence

from django.conf import settings
from pyoxigraph import RdfFormat, Triple, parse, serialize

from sc_system.exchange.services.scheme_choice import DESCRIPTIONS, TITLES, described
from sc_system.skos import writing
from sc_system.skos.claims import LISTS, REFERENCES, Claim, claims, state_of
from sc_system.skos.merging import identity
from sc_system.skos.statements import Statement, as_text, from_text, iri_term, text_in, text_term
from sc_system.skos.vocabulary import PREFIXES, RDF, SKOS, VANN
from sc_system.themata.entity_types import THEMA
from sc_system.themata.models import Scheme, Thema, public_iri
from sc_system.themata.queries import addresses
from shared.base.database import id_batches
from shared.changes.types import State
from shared.services.rdf import dump

_AT_THE_TOP = (SKOS.topConceptOf, SKOS.hasTopConcept)


def export(schemes: Sequence[Scheme], rdf_format: RdfFormat) -> Iterator[bytes]:
    batches = (_triples(statements) for scheme in schemes for statements in _statements(scheme))
    if rdf_format == RdfFormat.RDF_XML:
        everything = (triple for batch in batches for triple in batch)
        yield serialize(everything, format=rdf_format, prefixes=PREFIXES) or b""
    else:
        yield from dump.stream(batches, rdf_format, PREFIXES)


def _triples(statements: Iterable[Statement]) -> list[Triple]:
    return [quad.triple for quad in parse(as_text(dict.fromkeys(statements)), RdfFormat.N_TRIPLES)]


def outside_iris() -> dict[int, str]:
    """What each Thema is called in an export: as in its source, or else by its URL."""
    found = Thema.objects.active().values_list("pk", "source", "address")
    return {pk: public_iri(source) or settings.BASE_URL + address for pk, source, address in found}


def _statements(scheme: Scheme) -> Iterator[list[Statement]]:
    term, iris = iri_term(scheme.source_iri or scheme.url), outside_iris()
    yield _of_scheme(scheme, term)
    for ids in id_batches(Thema.objects.active().filter(scheme=scheme)):
        states = THEMA.read(ids)
        for state in states.values():
            state.update({name: [iris[pk] for pk in state[name]] for name in REFERENCES})
        sourced = {
            pk: from_text(s["statements"])
            for pk, s in states.items()
            if s["statements"] and public_iri(s["source"])
        }
        found = {pk: claims(states[pk]["source"], sourced[pk]) for pk in sourced}
        # A source may name a Thema by the IRI that it had in an earlier edition.
        named = {claim.value for each in found.values() for claim in each if claim.field in REFERENCES}
        renamed = {iri: iris.get(pk, iri) for iri, pk in addresses.ids_by_url(named).items()}
        statements = []
        for pk in ids:
            if pk in sourced:
                statements += _as_edited(states[pk], sourced[pk], found[pk], renamed)
            elif pk in iris:
                statements += _made_here(iris[pk], states[pk], term)
        yield statements


def _of_scheme(scheme: Scheme, term: str) -> list[Statement]:
    statements = from_text(scheme.statements)
    said = described(scheme.source, statements)
    if not scheme.source:
        statements = [
            (term, RDF.type, SKOS.ConceptScheme),
            (term, VANN.preferredNamespacePrefix, text_term(scheme.code)),
        ]
    for name, predicates in (("title", TITLES), ("description", DESCRIPTIONS)):
        text = getattr(scheme, name)
        if text != said[name] and (said[name] or text != scheme.code.upper()):
            statements = [
                s
                for s in statements
                if not (s[0] == term and s[1] in predicates and text_in(s[2])[0] == said[name])
            ]
            statements += [(term, predicates[0], text_term(text, settings.LANGUAGE_CODE))] if text else []
    return statements


def _made_here(iri: str, state: State, scheme: str) -> list[Statement]:
    is_top = not state["broader"] and state["kind"] == Thema.CONCEPT
    places = (SKOS.inScheme, SKOS.topConceptOf) if is_top else (SKOS.inScheme,)
    return [(iri_term(iri), place, scheme) for place in places] + writing.whole(iri, state)


def _as_edited(
    state: State, statements: list[Statement], found: list[Claim], renamed: dict[str, str]
) -> list[Statement]:
    iri, said = state["source"], state_of(found)
    standing = {(field, identity(field, value)) for field, value in writing.values_in(state)}
    covered, removed, needed = {("kind", state["kind"])}, set(), set()
    for field, value, grounds in found:
        is_unresolved = field in REFERENCES and value in state["unresolved"]
        key = field, identity(field, renamed.get(value, value) if field in REFERENCES else value)
        stands = key in standing if field in LISTS else said[field] == state[field]
        if stands or is_unresolved:
            covered.add(key)
            needed.update(grounds)
        else:
            removed.update(grounds)
    added = [
        (field, value)
        for field, value in writing.values_in(state)
        if (field, identity(field, value)) not in covered
    ]
    if any(field == "broader" for field, _value in added):
        removed.update(each for each in statements if each[1] in _AT_THE_TOP)
    removed -= needed
    kept = [each for each in statements if each not in removed]
    return kept + [each for field, value in added for each in writing.stating(iri, field, value, state)]
