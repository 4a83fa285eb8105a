"""The protocol's answers, as JSON values."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from importlib.metadata import version
from typing import Any

from django.conf import settings

from shared.base import text
from shared.base.errors import InputError
from shared.changes.registry import registry
from shared.services.reconciliation.matcher import Candidate, Described, Matcher, Named, Query, Value
from shared.services.reconciliation.queries import BATCH_SIZE
from shared.services.search.tokens import MAX_QUERY_CHARACTERS

SUGGESTED = 10
SUGGEST_SERVICES = ("entity", "type", "property")
_VALUE_KEYS = {bool: "bool", int: "int", float: "float", str: "str"}


def manifest(matcher: Matcher) -> dict[str, Any]:
    endpoint = f"{settings.BASE_URL}/reconcile"
    return {
        "versions": ["0.2"],
        "name": registry().name,
        "identifierSpace": matcher.identifier_space,
        "schemaSpace": matcher.schema_space,
        "serviceVersion": version("hikobae"),
        "defaultTypes": [asdict(each) for each in matcher.types()],
        "batchSize": BATCH_SIZE,
        "view": {"url": endpoint + "/view?id={{id}}"},
        "preview": {"url": endpoint + "/preview?id={{id}}", "width": 400, "height": 160},
        "suggest": {
            name: {"service_url": endpoint, "service_path": f"/suggest/{name}"} for name in SUGGEST_SERVICES
        },
        "extend": {"propose_properties": {"service_url": endpoint, "service_path": "/properties"}},
    }


def _entity(entity: Described, types_as: str) -> dict[str, Any]:
    types = [asdict(each) for each in entity.types]
    return {"id": entity.id, "name": entity.name, "description": entity.description, types_as: types}


def _by_id(matcher: Matcher, typed: str) -> Described | None:
    return matcher.describe(typed.removeprefix(matcher.identifier_space)) if typed else None


def _result(matcher: Matcher, query: Query) -> list[dict[str, Any]]:
    found = sorted(matcher.candidates(query), key=lambda candidate: -candidate.score)
    # A bare number may be an id, but it is likelier a title or a notation.
    named = _by_id(matcher, query.text)
    if named and not (found and found[0].match):
        is_sure = not query.text.isdecimal()
        found = [Candidate(named, 100, is_sure), *(each for each in found if each.entity.id != named.id)]
    return [
        _entity(each.entity, "type")
        | {"score": each.score, "match": each.match}
        | {"features": [{"id": name, "value": value} for name, value in each.features.items()]}
        for each in found[: query.limit]
    ]


def results(matcher: Matcher, batch: Mapping[str, Query]) -> dict[str, Any]:
    return {key: {"result": _result(matcher, query)} for key, query in batch.items()}


def suggestions(matcher: Matcher, service: str, prefix: str, cursor: int) -> dict[str, Any]:
    prefix = prefix.strip()[:MAX_QUERY_CHARACTERS]
    if service != "entity":
        offered = matcher.types() if service == "type" else matcher.properties()
        found = [each for each in offered if text.fold(prefix) in text.fold(f"{each.id} {each.name}")]
        return {"result": [asdict(each) for each in found[cursor:]]}
    entities = list(matcher.suggest(prefix, cursor, cursor + SUGGESTED)) if prefix else []
    if not cursor and (named := _by_id(matcher, prefix)) and named not in entities:
        entities.append(named)
    return {"result": [_entity(entity, "notable") for entity in entities]}


def proposal(matcher: Matcher, type_id: str, limit: int | None) -> dict[str, Any]:
    properties = [asdict(each) for each in matcher.properties()[:limit]]
    return {"type": type_id, "properties": properties, **({"limit": limit} if limit else {})}


def _value(value: Value) -> dict[str, Any]:
    return asdict(value) if isinstance(value, Named) else {_VALUE_KEYS[type(value)]: value}


def extension(matcher: Matcher, ids: Sequence[str], wanted: Sequence[str]) -> dict[str, Any]:
    known = {each.id: each for each in matcher.properties()}
    if unknown := [name for name in wanted if name not in known]:
        raise InputError(f"{unknown[0]!r} is not a property. There are: {', '.join(known)}.", field="extend")
    values = matcher.values(ids)
    rows = {
        entity: {name: [_value(value) for value in values.get(entity, {}).get(name, ())] for name in wanted}
        for entity in ids
    }
    return {"meta": [asdict(known[name]) for name in wanted], "rows": rows}
