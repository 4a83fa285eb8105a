"""A hub's reply as a document, whether it has just arrived or was saved in a file."""

import json
import re
from typing import Any

from shared.base import safe_xml
from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.biblio.records.decoding import marked_encoding


def looks_like_json(start: str) -> bool:
    return re.match(r'\s*(\{\s*["}]|\[\s*[\[{\]])', start) is not None


def parse_reply(content: bytes, encoding: str | None = None) -> Any:
    """An XML element, or the value of JSON."""
    encoding = marked_encoding(content[:4096]) or encoding
    try:
        if encoding:
            # An editor that saves in another encoding leaves the XML declaration as it was.
            content = content.decode(encoding).encode()
        if looks_like_json(content[:4096].decode("latin-1")):
            return json.loads(content)
    except RecursionError as error:
        raise InputError(phrase("the JSON is nested too deeply")) from error
    except UnicodeError as error:
        raise InputError(phrase("the text is not %(encoding)s", encoding=encoding or "UTF-8")) from error
    except ValueError as error:
        raise InputError(phrase("the JSON is not well formed: %(error)s", error=error)) from error
    return safe_xml.parse(content, "utf-8" if encoding else None)
