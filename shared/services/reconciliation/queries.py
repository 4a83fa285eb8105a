"""Reads what a client sends: a batch of queries, or a request for data extension."""

import json
from collections import defaultdict
from typing import Any

from shared.base.errors import InputError, TooLarge
from shared.base.text import without_controls
from shared.services.reconciliation.matcher import Query
from shared.services.search.tokens import MAX_QUERY_CHARACTERS

BATCH_SIZE = 100
DEFAULT_LIMIT, MAX_LIMIT = 5, 50
MAX_VALUES = 20  # types or property values in one query
MAX_EXTENDED = 500


def _object(text: str, name: str) -> dict[str, Any]:
    try:
        value = json.loads(text)
        json.dumps(value, ensure_ascii=False).encode()  # refuses half of a surrogate pair
    except (ValueError, RecursionError) as error:
        raise InputError(f"`{name}` is not JSON: {error}", field=name) from error
    if not isinstance(value, dict):
        raise InputError(f"`{name}` must be a JSON object.", field=name)
    return value


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _cell(value: object) -> str:
    # One overlong cell should not fail the whole column, so it is cut.
    return without_controls(str(value)).strip()[:MAX_QUERY_CHARACTERS]


def read_batch(text: str) -> dict[str, Query]:
    batch = _object(text, "queries")
    if len(batch) > BATCH_SIZE:
        raise TooLarge(f"A batch can have at most {BATCH_SIZE} queries.", field="queries")
    return {key: _query(key, given) for key, given in batch.items()}


def _query(key: str, given: Any) -> Query:
    def require(condition: object, rule: str) -> None:
        if not condition:
            raise InputError(f"Query {key!r}: {rule}.", field="queries")

    require(isinstance(given, dict), "it must be an object")
    require("query" in given or given.get("properties"), "it needs `query` or `properties`")
    text, types, limit = given.get("query", ""), _listed(given.get("type")), given.get("limit", DEFAULT_LIMIT)
    require(isinstance(text, str), "`query` must be a string")
    require(all(isinstance(each, str) for each in types), "`type` must be a string or a list of strings")
    require(type(limit) in (int, float) and limit >= 1, "`limit` must be a positive number")
    require(
        given.get("type_strict", "any") in ("any", "all", "should"), "`type_strict` is any, all or should"
    )
    properties: dict[str, list[str]] = defaultdict(list)
    for each in _listed(given.get("properties")):
        require(
            isinstance(each, dict) and isinstance(each.get("pid"), str) and "v" in each,
            "a property needs `pid` and `v`",
        )
        for value in _listed(each["v"]):
            parts = [value.get("id"), value.get("name", "")] if isinstance(value, dict) else [value]
            require(
                all(isinstance(part, str | int | float) for part in parts),
                "a value is plain, or an entity with an `id`",
            )
            properties[each["pid"]] += filter(None, map(_cell, parts))
    require(
        len(types) + sum(map(len, properties.values())) <= MAX_VALUES,
        f"it can have at most {MAX_VALUES} types and values",
    )
    return Query(
        _cell(text), list(filter(None, map(_cell, types))), int(min(limit, MAX_LIMIT)), dict(properties)
    )


def read_extension(text: str) -> tuple[list[str], list[str]]:
    """The ids of the entities, and of the properties."""
    given = _object(text, "extend")
    ids, properties = given.get("ids"), given.get("properties")
    if isinstance(ids, list) and isinstance(properties, list):
        wanted = [each.get("id") if isinstance(each, dict) else None for each in properties]
        if max(len(ids), len(wanted)) > MAX_EXTENDED:
            raise TooLarge(f"At most {MAX_EXTENDED} entities can be extended at once.", field="extend")
        if all(isinstance(each, str) and each == without_controls(each) for each in (*ids, *wanted)):
            return ids, [str(each) for each in wanted]
    raise InputError(
        "`extend` needs `ids`, a list of strings, and `properties`, objects with an `id`.", field="extend"
    )
