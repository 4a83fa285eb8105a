"""Schemes in SKOS under their source IRIs: every statement of the source, with the local edits applied."""

from collections.abc import Collection, Iterable, Iterator, Sequence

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
from sc_system.themata.queries import addresses, sql
from shared.base.database import id_batches
from shared.changes.types import State
from shared.services.rdf import dump

_AT_THE_TOP = (SKOS.topConceptOf, SKOS.hasTopConcept)


def export(schemes: Sequence[Scheme], rdf_format: RdfFormat, *, plain: bool = False) -> Iterator[bytes]:
    """`plain` adds, in plain SKOS, what a source says by SKOS-XL or by terms of its own."""
    batches = (triples(statements) for scheme in schemes for statements in _statements(scheme, plain))
    if rdf_format == RdfFormat.RDF_XML:
        everything = (triple for batch in batches for triple in batch)
        yield serialize(everything, format=rdf_format, prefixes=PREFIXES) or b""
    else:
        yield from dump.stream(batches, rdf_format, PREFIXES)


def triples(statements: Iterable[Statement]) -> list[Triple]:
    return [quad.triple for quad in parse(as_text(dict.fromkeys(statements)), RdfFormat.N_TRIPLES)]


def outside_iris(ids: Collection[int]) -> dict[int, str]:
    """What each Thema is called in an export: as in its source, or else by its URL."""
    found = sql.columns(ids, "source, address")
    return {pk: public_iri(source) or settings.BASE_URL + address for pk, source, address in found}


def scheme_term(scheme: Scheme) -> str:
    return iri_term(scheme.source_iri or scheme.url)


def _statements(scheme: Scheme, plain: bool) -> Iterator[list[Statement]]:
    yield _of_scheme(scheme, scheme_term(scheme))
    for ids in id_batches(Thema.objects.active().filter(scheme=scheme)):
        yield of_themata(ids, scheme_term(scheme), plain=plain)


def of_themata(ids: Sequence[int], scheme: str, *, plain: bool) -> list[Statement]:
    states = THEMA.read(ids)
    sourced = {
        pk: from_text(s["statements"])
        for pk, s in states.items()
        if s["statements"] and public_iri(s["source"])
    }
    found = {pk: claims(states[pk]["source"], sourced[pk]) for pk in sourced}
    # A source may name a Thema by the IRI that it had in an earlier edition.
    named = addresses.ids_by_url({c.value for each in found.values() for c in each if c.field in REFERENCES})
    others = (pk for state in states.values() for name in REFERENCES for pk in state[name])
    iris = outside_iris({*ids, *others, *named.values()})
    renamed = {iri: iris[pk] for iri, pk in named.items()}
    statements = []
    for pk in ids:
        state = states[pk] | {name: [iris[each] for each in states[pk][name]] for name in REFERENCES}
        if pk in sourced:
            statements += _as_edited(state, sourced[pk], found[pk], renamed)
            statements += writing.plainly(iris[pk], state) if plain else []
        else:
            statements += _made_here(iris[pk], state, scheme)
    return statements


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
    listed = [renamed.get(each, each) for each in said["members"] if each not in state["unresolved"]]
    is_listed_alike = listed == state["members"]
    for field, value, grounds in found:
        is_unresolved = field in REFERENCES and value in state["unresolved"]
        key = field, identity(field, renamed.get(value, value) if field in REFERENCES else value)
        stands = key in standing if field in LISTS else said[field] == state[field]
        # A list is one statement: once a member has come or gone, the rest are stated one by one.
        stands &= is_listed_alike or grounds[:1] == [] or grounds[0][1] != SKOS.memberList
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
