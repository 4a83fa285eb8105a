"""Agents, Places and Time-spans."""

from django.utils.translation import gettext as _

from shared.base.errors import Conflict
from shared.changes.editing import Editor
from shared.changes.references import referrers
from we_system.catalogue.models import Agent
from we_system.catalogue.models.naming import Named


def delete_named(editor: Editor, entity: Named) -> None:
    if next(referrers(type(entity), [entity.pk]), None):
        if isinstance(entity, Agent):
            message = _("“%(name)s” is still credited. Merge it into another Agent instead.")
        else:
            message = _("“%(name)s” is still in use. Merge it into another instead.")
        raise Conflict(message % {"name": entity})
    editor.delete(entity)
