import re

from django.contrib import messages
from django.http import HttpRequest

from shared.changes.models import Change

_OPTIONS = re.compile(r" ?[(（]--(encoding|column|no-header|hierarchy)\b.*[)）](?=[.。]?$)")


def announce(request: HttpRequest, message: str, change: Change | None) -> None:
    """Shows the message on the next page, with a button that undoes the change."""
    messages.success(request, message, extra_tags=str(change.pk) if change and change.pk else "")


def without_options(message: object) -> str:
    """A message about a file may end with a command's options in brackets, which are of no use on a page."""
    return _OPTIONS.sub("", str(message))
