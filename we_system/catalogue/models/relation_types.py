"""The relations of IFLA LRM between Works and between Expressions, and opinions about other libraries' Works."""

from django.utils.translation import gettext_lazy as _

SAME_AS, HAS_PART, CONTAINS, CONTAINED_IN = "same_as", "has_part", "contains", "contained_in"
PART_OF = "part_of"

# Forward name: inverse name.
_PAIRS = {
    HAS_PART: PART_OF,
    "precedes": "follows",
    "accompanies": "accompanied_by",
    "inspired_by": "inspiration_for",
    "transformation_of": "transformed_into",
    CONTAINS: CONTAINED_IN,
    "derived_from": "derived_into",
    "aggregates": "aggregated_by",
}
FORWARD = frozenset(_PAIRS)
INVERSE = _PAIRS | {inverse: forward for forward, inverse in _PAIRS.items()} | {SAME_AS: SAME_AS}

_PARTS = {HAS_PART: _("has part"), PART_OF: _("is part of")}
WORK_RELATIONS = {
    **_PARTS,
    "precedes": _("precedes"),
    "follows": _("follows"),
    "accompanies": _("accompanies"),
    "accompanied_by": _("is accompanied by"),
    "inspired_by": _("is inspired by"),
    "inspiration_for": _("is the inspiration for"),
    "transformation_of": _("is a transformation of"),
    "transformed_into": _("was transformed into"),
    SAME_AS: _("same as"),
    CONTAINS: _("contains"),
    CONTAINED_IN: _("is contained in"),
}
EXPRESSION_RELATIONS = {
    **_PARTS,
    "derived_from": _("is derived from"),
    "derived_into": _("was derived into"),
    "aggregates": _("aggregates"),
    "aggregated_by": _("is aggregated by"),
}
LABELS = WORK_RELATIONS | EXPRESSION_RELATIONS


def family(relation_type: str) -> tuple[str, ...]:
    """The types that count together when looking for a cycle."""
    wholes = (HAS_PART, CONTAINS, "aggregates")
    return wholes if relation_type in wholes else (relation_type,)
