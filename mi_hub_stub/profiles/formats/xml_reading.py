"""XML that may abbreviate IRIs by entities, as the paper's DSP does."""

from pathlib import Path
from typing import Any

from lxml import etree

from shared.base.errors import InputError
from shared.biblio.records.decoding import marked_encoding

_MAX_ENTITY_LENGTH = 500


def read_xml(path: Path) -> etree._Element:
    """Only short entities with their text in the file are expanded. Nothing is fetched."""
    content, encoding = path.read_bytes(), None
    try:
        # An editor that saves in another encoding leaves the XML declaration as it was.
        if marked := marked_encoding(content[:4096]):
            content, encoding = content.decode(marked).encode(), "utf-8"
        root = _parse(content, encoding, entities=False)
        declarations: Any = root.getroottree().docinfo.internalDTD
        entities = declarations.entities() if declarations is not None else []
        for entity in entities:
            if (
                entity.system_url
                or "&" in (entity.content or "")
                or len(entity.content or "") > _MAX_ENTITY_LENGTH
            ):
                raise InputError(f"{path.name}: the entity {entity.name} is not a short plain text")
        return _parse(content, encoding, entities="internal") if entities else root
    except (etree.XMLSyntaxError, UnicodeError) as error:
        raise InputError(f"{path.name}: the XML is not well formed: {error}") from error


def _parse(content: bytes, encoding: str | None, entities: Any) -> etree._Element:
    parser = etree.XMLParser(
        encoding=encoding, resolve_entities=entities, no_network=True, remove_comments=True, remove_pis=True
    )
    return etree.fromstring(content.lstrip(), parser)
