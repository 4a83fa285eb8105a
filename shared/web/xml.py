"""The API's JSON shapes as XML, and back. A list's items are named by its singular."""

from collections.abc import Mapping
from typing import Any

from lxml import etree

from shared.base import safe_xml
from shared.base.errors import InputError
from shared.base.text import without_controls

MAX_DEPTH = 8
_IRREGULAR = {"themata": "thema", "broader": "thema", "narrower": "thema", "related": "thema", "via": "step"}


def item_name(list_name: str) -> str:
    if list_name in _IRREGULAR:
        return _IRREGULAR[list_name]
    return list_name[:-1] if list_name.endswith("s") and list_name != "status" else "item"


def to_element(name: str, value: Any, results_as: str = "result") -> etree._Element:
    element = etree.Element(name)
    if isinstance(value, Mapping):
        element.extend(to_element(str(key), part, results_as) for key, part in value.items())
    elif isinstance(value, list | tuple):
        element.extend(
            to_element(results_as if name == "results" else item_name(name), item) for item in value
        )
    elif isinstance(value, bool):
        element.text = str(value).lower()
    elif value is not None:
        element.text = without_controls(str(value))
    return element


def parse(body: bytes) -> etree._Element:
    root = safe_xml.parse(body)
    if root.getroottree().docinfo.doctype:  # type: ignore[attr-defined]
        raise InputError("XML with a DOCTYPE is not accepted")
    return root


def to_value(element: etree._Element, depth: int = 0) -> Any:
    if depth > MAX_DEPTH:
        raise InputError(f"The XML is nested more than {MAX_DEPTH} deep")
    singular = item_name(element.tag)
    if len(element) == 0:
        is_list = singular != "item" and not (element.text or "").strip()
        return [] if is_list else element.text or ""
    if all(child.tag == singular for child in element):
        return [to_value(child, depth + 1) for child in element]
    if len({child.tag for child in element}) < len(element):
        raise InputError(f"<{element.tag}> repeats an element. A list is written <creators><creator>…")
    return {child.tag: to_value(child, depth + 1) for child in element}
