from typing import IO, Any

from django.conf import settings
from django.utils.translation import gettext as _
from rest_framework import parsers

from shared.base.errors import InputError, TooLarge
from shared.web import xml


def refuse_large_body(content_length: str) -> None:
    limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    if content_length.isdecimal() and int(content_length) > limit:
        raise TooLarge(_("A request body can have at most %(limit)d bytes.") % {"limit": limit})


class JsonParser(parsers.JSONParser):
    """Parses a JSON request body."""

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        try:
            return super().parse(stream, media_type, parser_context)
        except RecursionError as error:
            raise InputError(_("The JSON is nested too deep.")) from error


class XmlParser(parsers.BaseParser):
    """Parses an XML request body."""

    media_type = "application/xml"

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        return xml.to_value(xml.parse(stream.read())) or {}


class TextXmlParser(XmlParser):
    """Parses an XML request body that is sent as text/xml."""

    media_type = "text/xml"
