"""Takes out the books that their source no longer has."""

from collections.abc import Collection

from shared.changes.editing import Editor
from shared.changes.models import Entity
from shared.changes.undo import through_merges
from we_system.catalogue.models import Listing, Manifestation
from we_system.catalogue.services.entity_types import EXPRESSION, MANIFESTATION
from we_system.imports.services.planning.stored_books import members_of
from we_system.imports.services.writing.tidying import remove_unused


def withdraw(editor: Editor, listing_ids: Collection[int]) -> None:
    """A book stays while another source lists it. So does a Work that a cataloguer has edited."""
    listings, survivor = Listing.objects.filter(pk__in=listing_ids), through_merges()
    listings.update(withdrawn_by=editor.change_id)
    link_ids = {
        survivor(Manifestation, pk) or pk for pk in listings.values_list("manifestation_id", flat=True)
    }
    members = members_of(link_ids)
    held = (
        Listing.objects.held().filter(manifestation_id__in=members).values_list("manifestation_id", flat=True)
    )
    states = MANIFESTATION.read(link_ids - {members[pk] for pk in held})
    editor.update_many(
        Manifestation, {pk: {"status": Entity.DELETED, "expressions": [], "credits": []} for pk in states}
    )
    editor.touch(Manifestation, link_ids)
    expressions = EXPRESSION.read({pk for state in states.values() for pk in state["expressions"]})
    agents = {row["agent_id"] for state in states.values() for row in state["credits"]}
    remove_unused(editor, expressions.keys(), {state["work_id"] for state in expressions.values()}, agents)
