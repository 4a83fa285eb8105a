"""The one policy for XML from outside: nothing is fetched, and no entity can multiply."""

import re
from typing import Any

from lxml import etree

from shared.base.errors import InputError
from shared.base.messages import phrase

MAX_ENTITY_LENGTH = 200
_ENTITY = re.compile(rb"""<!ENTITY(?:\s+[\w.-]+\s+(?:"([^"&%<]*)"|'([^'&%<]*)')\s*>)?""")


def parse(content: bytes, encoding: str | None = None, *, abbreviations: bool = False) -> etree._Element:
    """`abbreviations` allows the entities with which RDF/XML and its kin shorten IRIs."""
    root = _parsed(content, encoding, entities=False)
    declarations: Any = root.getroottree().docinfo.internalDTD
    if declarations is None or not declarations.entities():
        return root
    if not abbreviations:
        raise InputError(phrase("the XML's DOCTYPE declares entities, which are never expanded"))
    # As libxml2 has read them, whatever the encoding.
    require_abbreviations(etree.tostring(root.getroottree()))
    return _parsed(content, encoding, entities="internal")


def require_abbreviations(content: bytes) -> None:
    """Call it before another parser is given the text."""
    for declaration in _ENTITY.finditer(content):
        value = declaration[1] or declaration[2]
        if value is None or len(value) > MAX_ENTITY_LENGTH:
            raise InputError(
                phrase("an XML entity may only stand for a short plain text, such as a namespace")
            )


def _parsed(content: bytes, encoding: str | None, entities: Any) -> etree._Element:
    # Without huge_tree, libxml2 stops at 256 levels of nesting and at 10 MB of text in one element.
    parser = etree.XMLParser(
        encoding=encoding, resolve_entities=entities, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        return etree.fromstring(content.lstrip(), parser)
    except etree.XMLSyntaxError as error:
        raise InputError(phrase("the XML is not well formed: %(msg)s", msg=error.msg)) from error
