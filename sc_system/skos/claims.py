"""What a Thema's source statements mean, and which statements each value rests on."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from sc_system.skos.meanings import Meanings
from sc_system.skos.statements import Statement, iri_in, local_name, text_in
from sc_system.skos.vocabulary import (
    COLLECTIONS,
    DCNDL,
    DCTERMS,
    FRSAD,
    ISOTHES,
    MAPPINGS,
    OWL,
    RDF,
    RDFS,
    SKOS,
    SKOSXL,
)
from sc_system.themata.models import Thema, thema_items
from shared.changes.types import State

REFERENCES = ("broader", "related", "replaced_by", "members")
LISTS = ("nomens", "notes", "mappings", *REFERENCES)
SCALARS = {"kind": Thema.CONCEPT, "type": "", "withdrawn": False}

_LABELS = {
    SKOS.notation: thema_items.NOTATION,
    **dict.fromkeys((SKOS.prefLabel, SKOSXL.prefLabel), thema_items.PREFERRED),
    **dict.fromkeys((SKOS.altLabel, SKOSXL.altLabel), thema_items.ALTERNATIVE),
    **dict.fromkeys((SKOS.hiddenLabel, SKOSXL.hiddenLabel), thema_items.HIDDEN),
}
_NOTES = {getattr(SKOS, name): name for name in thema_items.NOTE_TYPES}
_REFERENCES = {
    **dict.fromkeys((SKOS.broader, ISOTHES.broaderGeneric, ISOTHES.broaderPartitive), "broader"),
    **dict.fromkeys((ISOTHES.broaderInstantial, ISOTHES.superGroup, ISOTHES.superOrdinate), "broader"),
    SKOS.related: "related",
    DCTERMS.isReplacedBy: "replaced_by",
    SKOS.member: "members",
}
_INVERSE_REFERENCES = {SKOS.narrower: "broader", DCTERMS.replaces: "replaced_by"}
# A deprecated heading in MADS may have only the label that it has as a variant.
_LAST_RESORT = (RDFS.label, SKOSXL.literalForm)
_DATE = r"([0-9]{4}(?:-[0-9]{2}){0,2})?"
_VALIDITY = re.compile(f"{_DATE}/{_DATE}")
_SCRIPT = re.compile("[A-Z][a-z]{3}")


class Claim(NamedTuple):
    """One value of a Thema, with the statements that it rests on."""

    field: str
    value: Any  # one item, if the field is a list. A Thema is named by its IRI
    statements: list[Statement]


def claims(iri: str, statements: Sequence[Statement]) -> list[Claim]:
    """Among a Thema's statements are those that declare its properties to narrow ones of SKOS."""
    if not any(statement[1] == RDFS.subPropertyOf for statement in statements):
        return _claims(iri, statements)
    meanings, as_stated = Meanings(statements), defaultdict(list)
    for statement in statements:
        as_stated[meanings.applied(statement)].append(statement)
    return [
        claim._replace(statements=[stated for each in claim.statements for stated in as_stated[each]])
        for claim in _claims(iri, list(as_stated))
    ]


def _claims(iri: str, statements: Sequence[Statement]) -> list[Claim]:
    thema = f"<{iri}>"
    about = defaultdict(list)
    for statement in statements:
        about[statement[0]].append(statement)
    own = about[thema]
    is_collection = any(predicate == RDF.type and value in COLLECTIONS for _, predicate, value in own)
    found = [Claim("kind", Thema.COLLECTION, [])] if is_collection else []
    found += _nomens(own, about)
    found += _listed_members(own, about) if is_collection else ()
    for statement in statements:
        subject, predicate, value = statement
        if predicate in _INVERSE_REFERENCES and value == thema:
            found.append(Claim(_INVERSE_REFERENCES[predicate], iri_in(subject), [statement]))
        elif subject != thema:
            continue
        elif predicate in MAPPINGS and (url := iri_in(value)):
            mapping = thema_items.BLANK_MAPPING | {"type": MAPPINGS[predicate], "url": url}
            found.append(Claim("mappings", mapping, [statement]))
        elif predicate in _REFERENCES:
            found.append(Claim(_REFERENCES[predicate], iri_in(value), [statement]))
        elif is_collection and predicate == DCTERMS.isPartOf and (thema, SKOS.inScheme, value) not in own:
            found.append(Claim("broader", iri_in(value), [statement]))
        elif predicate in _NOTES:
            resource = about.get(value, [])
            text, tag = text_in(next((v for _, p, v in resource if p == RDF.value), value))
            note = {"type": _NOTES[predicate], "text": text, "language": thema_items.split_tag(tag)[0]}
            found.append(Claim("notes", text and note, [statement, *resource]))
        elif predicate == OWL.deprecated:
            found.append(Claim("withdrawn", text_in(value)[0].lower() in ("true", "1"), [statement]))
        elif predicate == FRSAD.P3001:
            found.insert(0, Claim("type", text_in(value)[0], [statement]))
        elif predicate == RDF.type and not value.startswith((f"<{SKOS.iri}", f"<{OWL.iri}", FRSAD.C1001)):
            name = local_name(iri_in(value))
            found.append(Claim("type", "" if name == "Concept" else name, []))
    return [claim for claim in found if claim.value or claim.field == "withdrawn"]


def state_of(found: Iterable[Claim]) -> State:
    state: State = {name: [] for name in LISTS}
    for field, value, _statements in found:
        if field in SCALARS:
            state.setdefault(field, value)
        else:
            state[field].append(value)
    for name in (name for name in LISTS if len(state[name]) > 1):
        keys = state[name] if name in REFERENCES else (tuple(item.values()) for item in state[name])
        state[name] = list(dict(zip(keys, state[name], strict=True)).values())
    return SCALARS | state


def _listed_members(own: Sequence[Statement], about: dict[str, list[Statement]]) -> Iterator[Claim]:
    """Each rests on the whole list."""
    for statement in (each for each in own if each[1] == SKOS.memberList):
        grounds, members, node, seen = [statement], [], statement[2], set()
        while node in about and node not in seen:
            seen.add(node)
            grounds += about[node]
            said = {predicate: value for _node, predicate, value in about[node]}
            members += [iri_in(said[RDF.first])] if RDF.first in said else []
            node = said.get(RDF.rest, "")
        yield from (Claim("members", member, grounds) for member in members)


def _nomens(own: Sequence[Statement], about: dict[str, list[Statement]]) -> Iterator[Claim]:
    """A label resource and the plain label that repeats it are one Nomen."""
    resources, by_label, plain = [], {}, []
    for statement in own:
        _, predicate, value = statement
        if value in about and value != statement[0] and (nomen := _described(predicate, about[value])):
            resources.append(claim := Claim("nomens", nomen, [statement, *about[value]]))
            by_label[_LABELS.get(predicate, nomen["type"]), nomen["text"], nomen["language"]] = claim
    for statement in own:
        if statement[1] in _LABELS and (nomen := _nomen(_LABELS[statement[1]], statement[2])):
            if same := by_label.get((nomen["type"], nomen["text"], nomen["language"])):
                same.statements.append(statement)
            else:
                plain.append(Claim("nomens", nomen, [statement]))
    if not any(claim.value["type"] == thema_items.PREFERRED for claim in (*plain, *resources)):
        labels = ((each, _nomen(thema_items.PREFERRED, each[2])) for each in own if each[1] in _LAST_RESORT)
        plain += [Claim("nomens", nomen, [statement]) for statement, nomen in labels if nomen]
    yield from plain
    yield from resources


def _nomen(nomen_type: str, term: str) -> thema_items.Item | None:
    text, tag = text_in(term)
    language, script = thema_items.split_tag(tag)
    values = {"type": nomen_type, "text": text, "language": language, "script": script}
    return thema_items.BLANK_NOMEN | values if text else None


def _described(link: str, statements: Sequence[Statement]) -> thema_items.Item | None:
    """A label resource under a property that is not SKOS-XL's, as in NDC, is an index term."""
    form = next((value for _, predicate, value in statements if predicate == SKOSXL.literalForm), None)
    nomen = _nomen(_LABELS.get(link, thema_items.INDEX), form) if form else None
    if nomen is None:
        return None
    for _, predicate, value in statements:
        text, tag = text_in(value) if predicate != SKOSXL.literalForm else ("", "")
        if not text:
            continue
        if predicate == DCNDL.transcription and not (nomen["reading"] and "latn" in tag.lower()):
            nomen["reading"] = text
        elif predicate == FRSAD.P3003 and text in thema_items.NOMEN_TYPES:
            nomen["type"] = text
        elif predicate == FRSAD.P3004:
            nomen["scheme"] = text
        elif predicate == FRSAD.P3008 and _SCRIPT.fullmatch(text):
            nomen["script"] = text
        elif predicate == FRSAD.P3011 and (validity := _VALIDITY.fullmatch(text)):
            nomen["valid_from"], nomen["valid_until"] = validity.groups("")
        elif predicate == FRSAD.P3013 and text in thema_items.NOMEN_STATUSES:
            nomen["status"] = text
    return nomen
