"""A profile as SHACL shapes, which give the same verdicts as validation.py with no inference."""

import re
from typing import Any
from urllib.parse import quote

from rdflib import RDF, RDFS, SH, XSD, BNode, Graph, Literal, URIRef
from rdflib.collection import Collection
from rdflib.term import Node

from mi_hub_stub.profiles import iris
from mi_hub_stub.profiles.bilingual import LANGUAGES, Words
from mi_hub_stub.profiles.chapters import all_terms
from mi_hub_stub.profiles.constraints import ANY_TAG, NO_TAG, Constraint
from mi_hub_stub.profiles.formats.readable import OWN_READING
from mi_hub_stub.profiles.model import IRI, LITERAL, RESOURCE, Profile, Shape, Statement
from mi_hub_stub.profiles.standard_numbers import NOT_OF_THE_NUMBER, STANDARD_NUMBERS, StandardNumber

_NODE_KINDS = {LITERAL: SH.Literal, RESOURCE: SH.BlankNodeOrIRI, IRI: SH.IRI}
Pairs = list[tuple[URIRef, Any]]


def write(profile: Profile, base: str, language: str) -> str:
    return _Writer(profile, base).turtle()


def in_both_languages(predicate: URIRef, *words: Words) -> Pairs:
    return [(predicate, Literal(one.say(tag), lang=tag)) for one in words if one for tag in LANGUAGES]


class _Writer:
    def __init__(self, profile: Profile, base: str) -> None:
        self.profile, self.base, self.graph = profile, base, Graph()
        self.namespace = f"{base}/profiles/{quote(profile.name, safe='')}#"
        for prefix, namespace in {"": self.namespace, **iris.prefixes(base)}.items():
            self.graph.bind(prefix, namespace)

    def turtle(self) -> str:
        profile = self.profile
        for shape in profile.shapes:
            properties = [
                (SH.property, self._property(one, order)) for order, one in enumerate(shape.statements)
            ]
            labels = in_both_languages(RDFS.label, shape.label)
            self._node([(RDF.type, SH.NodeShape), *labels, *properties], self._shape_iri(shape))
        targets: Pairs = [(SH.targetClass, self._iri(key)) for key in profile.target_classes]
        targets = targets or [(SH.targetSubjectsOf, self._iri(one.key)) for one in profile.root.statements]
        notes = in_both_languages(RDFS.comment, profile.label, *profile.notes)
        self._node([*targets, *notes], self._shape_iri(profile.root))
        return self.graph.serialize(format="turtle")

    def _iri(self, key: str) -> URIRef:
        return URIRef(iris.iri_of(key, self.base))

    def _shape_iri(self, shape: Shape) -> URIRef:
        return URIRef(self.namespace + quote(shape.id, safe=""))

    def _node(self, pairs: Pairs, subject: Node | None = None) -> Node:
        subject = subject or BNode()
        for predicate, value in pairs:
            if isinstance(value, list):
                value = Collection(self.graph, BNode(), value).uri
            self.graph.add((subject, predicate, value if isinstance(value, Node) else Literal(value)))
        return subject

    def _property(self, statement: Statement, order: int) -> Node:
        narrower = [term.name for term in all_terms().values() if term.narrows == statement.key]
        paths = [self._iri(key) for key in (statement.key, *narrower)]
        pairs: Pairs = [
            (SH.path, self._node([(SH.alternativePath, paths)]) if narrower else paths[0]),
            (SH.order, order),
            *in_both_languages(SH.name, statement.label),
            *in_both_languages(
                SH.description, statement.note, OWN_READING if statement.own_reading else Words()
            ),
        ]
        optional = {
            SH.minCount: statement.least or None,
            SH.maxCount: statement.most,
            SH.nodeKind: _NODE_KINDS.get(statement.kind),
            SH.node: self._shape_iri(statement.shape) if statement.shape else None,
            SH.pattern: r"\S" if statement.kind == LITERAL else None,
            RDFS.comment: statement.rule or None,
        }
        pairs += [(predicate, value) for predicate, value in optional.items() if value is not None]
        # Each in a shape of its own, since one shape can have only one pattern or list.
        pairs += [(SH.node, self._node(self._constraint(one, statement))) for one in statement.constraints]
        return self._node(pairs)

    def _constraint(self, one: Constraint, statement: Statement) -> Pairs:
        if one.kind == "syntax":
            number = STANDARD_NUMBERS[one.argument]
            return [
                (SH.pattern, number.pattern),
                (SH.sparql, self._node([(SH.select, _check_digit(number))])),
            ]
        if one.kind == "picklist":
            if statement.kind in (IRI, RESOURCE):
                return [(SH["in"], [URIRef(item) for item in one.argument])]
            # sh:in would tell "本"@ja from "本".
            return [(SH.pattern, f"^({'|'.join(map(_escaped, one.argument))})$")]
        if one.kind == "IRIstem":
            return [(SH.pattern, f"^({'|'.join(map(_escaped, one.argument))})")]
        if one.kind == "languageTag":
            tags = [Literal(ANY_TAG if tag == NO_TAG else tag) for tag in one.argument]
            tagged: Pairs = [(SH.languageIn, tags)]
            return [(SH["not"], self._node(tagged))] if one.argument == (NO_TAG,) else tagged
        if one.kind == "datatype":
            return [(SH.datatype, URIRef(one.argument))]
        is_bound = one.kind.endswith("Inclusive")
        return [(SH[one.kind], Literal(one.argument, datatype=XSD.decimal) if is_bound else one.argument)]


def _escaped(text: str) -> str:
    return re.sub(r"[\\|.?*+(){}\[\]^$]", r"\\\g<0>", text)


def _check_digit(number: StandardNumber) -> str:
    def is_right(weights: tuple[int, ...], modulus: int) -> str:
        total = " + ".join(
            f'{weight} * STRLEN(STRBEFORE("0123456789X", SUBSTR(?n, {place}, 1)))'
            for place, weight in enumerate(weights, 1)
        )
        return f"BIND(IF(STRLEN(?n) = {len(weights)}, ({total}) / {modulus}, 0) AS ?q{len(weights)})"

    wrong = " || ".join(f"?q{len(weights)} != FLOOR(?q{len(weights)})" for weights, _ in number.sums)
    digits = f'BIND(REPLACE(STR($this), {Literal(NOT_OF_THE_NUMBER).n3()}, "") AS ?n)'
    return "\n".join(
        ["SELECT $this WHERE {", digits, *(is_right(*one) for one in number.sums), f"FILTER({wrong}) }}"]
    )
