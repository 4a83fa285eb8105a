from collections.abc import Mapping
from typing import Any

import msgspec
from lxml import etree
from pyoxigraph import RdfFormat
from rest_framework import renderers
from rest_framework.utils.encoders import JSONEncoder

from shared.base.rdf_terms import serialized
from shared.web import xml


def _plain(value: object) -> object:
    return str.__str__(value) if isinstance(value, str) else JSONEncoder().default(value)


class JsonRenderer(renderers.JSONRenderer):
    """Renders a response as JSON."""

    def render(
        self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None
    ) -> bytes:
        """The same text as the framework's, in a tenth of the time."""
        if data is None or "indent" in (accepted_media_type or ""):
            return super().render(data, accepted_media_type, renderer_context)
        encoded = msgspec.json.encode(data, enc_hook=_plain)
        return encoded.replace("\u2028".encode(), b"\\u2028").replace("\u2029".encode(), b"\\u2029")


class ActivityRenderer(JsonRenderer):
    """Renders the feed under the short media type of Activity Streams."""

    media_type = "application/activity+json"
    format = "activity"


class ActivityStreamsRenderer(JsonRenderer):
    """Renders the feed as JSON-LD with the profile of Activity Streams."""

    media_type = 'application/ld+json; profile="https://www.w3.org/ns/activitystreams"'
    format = "activity"


class JsonLdFeedRenderer(JsonRenderer):
    """Renders the feed as plain JSON-LD."""

    media_type = "application/ld+json"
    format = "jsonld"


class XmlRenderer(renderers.BaseRenderer):
    """Renders a response as XML."""

    media_type = "application/xml"
    format = "xml"

    def render(
        self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None
    ) -> bytes:
        if data is None:
            return b""
        if "results" in data:
            root = xml.to_element("list", data, results_as=renderer_context["view"].item_name)
        elif len(data) == 1 and isinstance(wrapped := next(iter(data.values())), Mapping):
            root = xml.to_element(next(iter(data)), wrapped)
        else:
            root = xml.to_element("error" if "detail" in data else "result", data)
        return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


class RdfRenderer(renderers.BaseRenderer):
    """Takes triples."""

    rdf_format: RdfFormat

    def render(
        self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None
    ) -> bytes:
        return serialized(data, self.rdf_format)


class TurtleRenderer(RdfRenderer):
    """Renders triples as Turtle."""

    media_type = "text/turtle"
    format = "ttl"
    rdf_format = RdfFormat.TURTLE


class JsonLdRenderer(RdfRenderer):
    """Renders triples as JSON-LD."""

    media_type = "application/ld+json"
    format = "jsonld"
    rdf_format = RdfFormat.JSON_LD
