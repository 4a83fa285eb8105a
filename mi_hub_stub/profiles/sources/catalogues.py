"""Records with their descriptions, from MARC, tables and hub replies."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path

from mi_hub_stub.profiles import nodes, transcription
from mi_hub_stub.profiles.nodes import Node
from mi_hub_stub.profiles.sources.details import Details
from shared.biblio.files.opening import read_records
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.records.record import Record


def detailed_records(
    path: Path, on_problem: Callable[[str], None], reading: ReadOptions | None = None
) -> Iterator[tuple[Record, Node]]:
    reading = reading or ReadOptions()
    details = Details(reading)
    for record in read_records(path, on_problem, replace(reading, on_source=details.hear)):
        yield record, details.of(record)


def areas_with(record: Record, details: Node) -> Node:
    """The record's areas, each occurrence filled in by the same occurrence of the details."""
    areas = transcription.areas_of(record)
    if not details:
        return areas
    for area, parts in details.items():
        pairs: Iterator[tuple[Node, Node]] = zip_longest(areas.get(area, ()), parts, fillvalue={})
        areas[area] = [own | more for own, more in pairs]
    return nodes.pruned(areas)
