"""The library that this WE system is a part of."""

from django.conf import settings
from django.utils.translation import gettext as _

from shared.base.errors import NotFound
from shared.base.library_state import LibraryState


def library_state() -> LibraryState:
    if not settings.LIBRARY_KEY:
        raise NotFound(_("Only a system that runs as a part of a library has this page."))
    return LibraryState(settings.INSTANCE_FOLDER.parent)
