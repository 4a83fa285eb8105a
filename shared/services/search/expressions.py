"""Boolean expressions in the syntax that FTS5 and Lucene share. An empty one matches nothing."""

from collections.abc import Iterable


def _joined(operator: str, parts: list[str]) -> str:
    return f"({f' {operator} '.join(parts)})" if len(parts) > 1 else "".join(parts)


def all_of(parts: Iterable[str]) -> str:
    listed = list(dict.fromkeys(parts))
    return _joined("AND", listed) if all(listed) else ""


def any_of(parts: Iterable[str]) -> str:
    return _joined("OR", list(dict.fromkeys(filter(None, parts))))


def within(field: str, expression: str) -> str:
    return f"({field}:({expression}))" if expression else ""
