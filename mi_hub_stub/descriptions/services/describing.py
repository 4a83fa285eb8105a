"""What a cataloguer does to descriptions, by the pages or the API. Each runs inside a change."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from mi_hub_stub.descriptions.models import Description
from mi_hub_stub.descriptions.models.identifiers import checked_id, new_id, own_id
from mi_hub_stub.descriptions.queries import fields
from mi_hub_stub.descriptions.services import library_profile
from mi_hub_stub.language import page_language
from mi_hub_stub.profiles import nodes
from mi_hub_stub.profiles.validation import Violation
from shared.base.errors import Conflict, InputError
from shared.base.sequences import distinct
from shared.changes.editing import Editor
from shared.changes.types import State


class BreaksProfile(InputError):
    """The description does not meet the library's application profile."""

    def __init__(self, violations: list[Violation]) -> None:
        super().__init__(
            "; ".join(violation.say(page_language()) for violation in violations[:20]), field="areas"
        )
        self.violations = violations


def create(editor: Editor, given: Mapping[str, Any]) -> Description:
    ncid = checked_id(given.get("id") or new_id())
    if Description.objects.filter(ncid=ncid).exists():
        raise Conflict(_("The id “%(id)s” has already been used.") % {"id": ncid}, field="id")
    return editor.create(Description, _checked_state(given, Description()) | {"ncid": ncid})


def edit(editor: Editor, description: Description, given: Mapping[str, Any]) -> None:
    description.refresh_from_db()
    if given.get("id", description.ncid) != description.ncid:
        raise InputError(_("An id is permanent."), field="id")
    editor.update(description, _checked_state(given, description))


def _checked_state(given: Mapping[str, Any], before: Description) -> State:
    """A description from before the profile was chosen can be edited, so long as it gets no worse."""
    state = fields.state_from(given, before)
    after = Description(
        **{field.attname: getattr(before, field.attname) for field in before._meta.fields} | state
    )
    profile = library_profile.chosen()
    found = library_profile.violations_of(after, profile)
    old = Counter(
        (one.statement, one.problem) for one in library_profile.violations_of(before, profile) if before.pk
    )
    if worse := Counter((one.statement, one.problem) for one in found) - old:
        raise BreaksProfile([one for one in found if (one.statement, one.problem) in worse])
    if not nodes.first(after.transcribed, nodes.TITLE_AREA, nodes.TITLE_PROPER):
        raise InputError(_("A description needs a title."), field="title")
    return state


def merge(editor: Editor, description: Description, into: str) -> Description:
    """The survivor gains the ISBNs and subjects that only the merged description had."""
    survivor = Description.objects.filter(ncid=own_id(into) or into).first()
    if survivor is None:
        raise InputError(_("This hub has no description “%(id)s”.") % {"id": into}, field="into")
    survivor = survivor.survivor()
    if survivor.pk == description.pk:
        raise InputError(_("A description cannot be merged into itself."), field="into")
    editor.update(description, {"status": Description.MERGED, "merged_into_id": survivor.pk})
    areas = fields.with_isbns(survivor.transcribed, distinct(survivor.isbns + description.isbns))
    gained = {"areas": nodes.as_pairs(areas)}
    for name in ("subjects", "other_urls"):
        own = getattr(survivor, name)
        gained[name] = own + [item for item in getattr(description, name) if item not in own]
    editor.update(survivor, gained)
    return survivor
