"""Writes CiNii's JSON-LD shape as its XML, so that the two cannot drift apart."""

from collections.abc import Mapping
from typing import Any

from lxml import etree

from shared.base.rdf_terms import PREFIXES
from shared.base.text import without_controls

RSS = "http://purl.org/rss/1.0/"
ATOM = "http://www.w3.org/2005/Atom"
NAMESPACES = {
    **{prefix: PREFIXES[prefix] for prefix in ("rdf", "rdfs", "owl", "dc", "dcterms")},
    "foaf": "http://xmlns.com/foaf/0.1/",
    "bibo": "http://purl.org/ontology/bibo/",
    "prism": "http://prismstandard.org/namespaces/basic/2.0/",
    "cinii": "http://ci.nii.ac.jp/ns/1.0/",
    "opensearch": "http://a9.com/-/spec/opensearch/1.1/",
}
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"


def expanded(name: str) -> str:
    prefix, _, local = name.partition(":")
    return NAMESPACES[prefix] + local


def root(name: str, default_namespace: str = "") -> etree._Element:
    namespaces: Any = {**NAMESPACES, **({None: default_namespace} if default_namespace else {})}
    return etree.Element(_tag(name, default_namespace), nsmap=namespaces)


def add(
    parent: etree._Element, name: str, text: str = "", attributes: Mapping[str, str] = {}
) -> etree._Element:
    element = etree.SubElement(parent, _tag(name, parent.nsmap.get(None, "")))
    for key, value in attributes.items():
        element.set(_tag(key, ""), without_controls(value))
    element.text = without_controls(text) or None
    return element


def add_node(parent: etree._Element, name: str, node: Mapping[str, Any]) -> etree._Element:
    element = add(parent, name, attributes={"rdf:about": node["@id"]} if "@id" in node else {})
    add_properties(element, node)
    return element


def add_properties(element: etree._Element, node: Mapping[str, Any]) -> None:
    for name, values in node.items():
        for value in [] if name.startswith("@") else values if isinstance(values, list) else [values]:
            if isinstance(value, str):
                add(element, name, value)
            elif "@value" in value:
                add(
                    element,
                    name,
                    value["@value"],
                    {_LANGUAGE: value["@language"]} if "@language" in value else {},
                )
            elif "@type" in value:
                add_node(add(element, name), value["@type"], value)
            else:
                add(element, name, attributes={k.replace("@id", "rdf:resource"): v for k, v in value.items()})


def without_empty(node: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in node.items() if value}


def _tag(name: str, default_namespace: str) -> str:
    if name.startswith("{"):
        return name
    prefix, _, local = name.rpartition(":")
    namespace = NAMESPACES[prefix] if prefix else default_namespace
    return f"{{{namespace}}}{local}" if namespace else local
