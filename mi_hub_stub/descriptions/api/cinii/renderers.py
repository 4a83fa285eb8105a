import json
from typing import Any

from lxml import etree

from shared.web.renderers import RdfRenderer


def xml_bytes(root: etree._Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


class RdfXmlRenderer(RdfRenderer):
    """Takes an element. CiNii's clients read it as plain XML, so its shape matters as much as its triples."""

    media_type = "application/rdf+xml"
    format = "rdf"

    def render(
        self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None
    ) -> bytes:
        return xml_bytes(data)


class JsonLdRenderer(RdfRenderer):
    """Renders a description as CiNii Books' JSON-LD."""

    media_type = "application/ld+json"
    format = "jsonld"

    def render(
        self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None
    ) -> bytes:
        return json.dumps(data, ensure_ascii=False).encode()
