"""The elements of MARC 21 that a Record leaves out or runs together."""

import re
from collections.abc import Mapping

from mi_hub_stub.profiles import nodes, transcription
from mi_hub_stub.profiles.nodes import Node
from shared.biblio.readers.marc_fields import Field, Fields
from shared.biblio.readers.marc_titles import in_both_scripts
from shared.biblio.records import values

_PHYSICAL = {"b": "otherPhysicalDetails", "c": "dimensions", "e": "accompanyingMaterial"}
_MANUFACTURE = ("placeOfManufacture", "nameOfManufacturer", "dateOfManufacture")


def _elements(one: Field, slots: Mapping[str, str]) -> Node:
    return {
        slot: [_bare(value) for value in one.each(code)] for code, slot in slots.items() if one.each(code)
    }


def _bare(value: str) -> str:
    """Gives the value without the mark that leads on to the next element. A stop may belong to an abbreviation, and stays."""
    return value.rstrip(" /:;=,+")


def marc_details(fields: Fields) -> Node:
    def stated(*tags: str) -> list[Field]:
        return [in_both_scripts(fields, one)[0] for one in fields.tagged(*tags)]

    medium = re.search(r"\[(.+?)\]", " ".join(fields.each("245", "h")))
    made = [(one, "efg") for one in stated("260")] + [
        (one, "abc") for one in stated("264") if one.indicators[1] == "3"
    ]
    manufacture = {
        slot: [values.without_punctuation(one.first(code)).strip("()")]
        for one, codes in made
        for code, slot in zip(codes, _MANUFACTURE, strict=True)
        if one.first(code)
    }
    ismns = [one.first("a") for one in fields.tagged("024") if one.indicators[0] == "2"]
    return {
        nodes.TITLE_AREA: [{"generalMaterialDesignation": [medium[1]]}] if medium else [],
        nodes.EDITION_AREA: [
            _elements(one, {"b": "statementOfResponsibilityRelatingToEdition"}) for one in stated("250")[:1]
        ],
        "materialOrTypeOfResourceSpecificArea": [
            _elements(one, {"a": "materialSpecificDetails"}) for one in stated("254", "255")
        ],
        nodes.PUBLICATION_AREA: [manufacture],
        nodes.PHYSICAL_AREA: [
            _elements(one, _PHYSICAL) | nodes.pruned(transcription.physical_elements(_bare(one.joined("af"))))
            for one in stated("300")[:1]
        ],
        nodes.SERIES_AREA: [_elements(one, {"x": "issnOfSeries"}) for one in fields.tagged("490", "440")],
        nodes.NUMBER_AREA: [
            *(_number(one) for one in fields.tagged("020") if one.each("ac")),
            # The older form, which begins with M, has the same check digit.
            *({"ismn": [re.sub("^M-?", "979-0-", number)]} for number in ismns),
            *({"plateNumber": [one.first("a")]} for one in fields.tagged("028") if one.indicators[0] in "23"),
        ],
    }


def _number(one: Field) -> Node:
    number = _bare(one.first("a")).removesuffix(".")
    digits = re.match(r"[\dXx-]*", number)
    if digits and values.isbns(digits[0]):
        number = transcription.hyphenated(digits[0]) + number[digits.end() :]
    return {nodes.NUMBER: [number], nodes.PRICE: [_bare(one.first("c"))]}
