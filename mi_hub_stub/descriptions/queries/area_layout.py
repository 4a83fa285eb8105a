"""Which areas and elements the description form has."""

from dataclasses import replace

from mi_hub_stub.profiles import nodes
from mi_hub_stub.profiles.built_in import built_in
from mi_hub_stub.profiles.chapters import all_areas
from mi_hub_stub.profiles.dublin_core import DERIVED
from mi_hub_stub.profiles.model import LITERAL, Profile, Shape, Statement

WITHOUT_A_PROFILE = "ncr-general-2"
_ALWAYS = (nodes.TITLE_AREA, nodes.TITLE_PROPER)


def layout(profile: Profile | None) -> Shape:
    """The profile's statements, and folded away, the rest of the rules' terms: a level is only a minimum."""
    general = built_in(WITHOUT_A_PROFILE).root
    if profile is None:
        return _with_other_materials(_with_rest(None, general, recorded=True))
    # Dublin Core's properties are filled in from the areas and headings.
    own = tuple(statement for statement in profile.root.statements if statement.key not in DERIVED)
    uses_areas = any(statement.slot == nodes.TITLE_AREA for statement in own)
    return _with_other_materials(_with_rest(replace(profile.root, statements=own), general, not uses_areas))


def _with_rest(own: Shape | None, general: Shape, recorded: bool) -> Shape:
    statements = {statement.slot: statement for statement in own.statements} if own else {}
    for one in general.statements:
        if one.slot not in statements:
            always = one.slot in _ALWAYS
            shown = always or (recorded and one.recorded)
            statements[one.slot] = replace(one, least=int(always), recorded=shown, shape=None, constraints=())
        if one.shape:
            inside = _with_rest(statements[one.slot].shape, one.shape, recorded)
            statements[one.slot] = replace(statements[one.slot], shape=inside)
    in_order = sorted(statements.values(), key=lambda one: one.rule.partition(".")[2] or "last")
    return replace(own or general, statements=tuple(in_order))


def _with_other_materials(root: Shape) -> Shape:
    """Another chapter's elements count as not used, and so appear only where a description has them."""
    elements_of = {area.name: terms for area, terms in all_areas().items()}

    def widened(area: Statement) -> Statement:
        if area.shape is None:
            return area
        slots = {statement.slot for statement in area.shape.statements}
        others = tuple(
            Statement(term.name, term.label, most=0, kind=LITERAL)
            for term in elements_of.get(area.slot, ())
            if term.name not in slots
        )
        return replace(area, shape=replace(area.shape, statements=area.shape.statements + others))

    return replace(root, statements=tuple(map(widened, root.statements)))
