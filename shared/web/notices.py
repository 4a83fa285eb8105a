from django.contrib import messages
from django.http import HttpRequest

from shared.changes.models import Change


def announce(request: HttpRequest, message: str, change: Change | None) -> None:
    """Shows the message on the next page, with a button that undoes the change."""
    messages.success(request, message, extra_tags=str(change.pk) if change and change.pk else "")
