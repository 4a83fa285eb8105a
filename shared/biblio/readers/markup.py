"""XML elements found by their local names."""

from collections.abc import Iterator

from lxml import etree

from shared.biblio.records.values import cleaned

Element = etree._Element


def name_of(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def attribute(element: Element, name: str) -> str:
    """An attribute's value, whatever its namespace."""
    return next((cleaned(str(v)) for k, v in element.items() if str(k).rpartition("}")[2] == name), "")


def children(element: Element, path: str) -> Iterator[Element]:
    """The elements at a path of local names, such as `maker/Person`. A step may give its {namespace}."""
    steps = path if path.startswith("{") else "/".join(f"{{*}}{step}" for step in path.split("/"))
    return element.iterfind(steps)


def text_of(element: Element) -> str:
    return cleaned(element.text or "")


def texts(element: Element, path: str) -> list[str]:
    return [value for child in children(element, path) if (value := text_of(child))]


def first(element: Element, *paths: str) -> str:
    """The first text at the first of the paths that has any."""
    return next((value for path in paths for value in texts(element, path)), "")


def number(element: Element, path: str) -> int:
    digits = first(element, path)
    return int(digits) if digits.isascii() and digits.isdigit() and len(digits) < 16 else 0
