"""Acts on a form once. A double click, or Back and a second press, gets the first press's answer."""

import hashlib
import json
import logging
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.db import DatabaseError, transaction
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from shared.base.database import exclusive
from shared.changes.models import Change
from shared.services.accounts.models import SentForm

logger = logging.getLogger(__name__)
KEPT_FOR = timedelta(hours=12)
_TOKEN, _ONCE_MORE = "csrfmiddlewaretoken", "once_more"
_BEGUN = "hikobae.sent_form"  # a view that calls another must not wait for its own lock


class Report(HttpResponse):
    """A page that reports what a form did, and so is shown again as a redirect would be followed again."""


def answer_once(request: HttpRequest, view: Callable[[], HttpResponse]) -> HttpResponse:
    """Django masks the CSRF token anew for every page, so it tells one showing of a form from another."""
    if not request.POST.get(_TOKEN) or _BEGUN in request.META:
        return view()
    request.META[_BEGUN] = True
    key, page = _key(request), _digest(request.POST[_TOKEN])
    # The second click waits here for the first. Forms share a few locks, since each may be a file.
    with exclusive(f"form-{key[:2]}"):
        sent = SentForm.objects.filter(key=key, made_at__gt=timezone.now() - KEPT_FOR).first()
        if sent and not _changes(sent).exclude(undone_by=None).exists():
            if sent.page == page:
                return _replayed(request, sent)
            # Back may load the form anew and fill it in again, which looks just like wanting a second record.
            if (
                _changes(sent).filter(action="create").exists()
                and not request.FILES
                and _ONCE_MORE not in request.POST
            ):
                return _asking(request, sent)
        earlier = len(_waiting_notices(request))
        response = view()
        if isinstance(response, HttpResponseRedirect):
            notices = _waiting_notices(request)[earlier:]
            if not _is_a_refusal(notices):
                _keep(request, key, page=page, location=response.url, content=b"", notices=notices)
        elif isinstance(response, Report):
            _keep(request, key, page=page, location="", content=response.content, notices=[])
        return response


def _digest(value: object) -> str:
    """It is keyed, because a form may hold a password."""
    return salted_hmac("sent form", json.dumps(value), algorithm="sha256").hexdigest()


def _fields(request: HttpRequest) -> list[tuple[str, str]]:
    lists = request.POST.lists()
    return [(name, value) for name, values in lists for value in values if name not in (_TOKEN, _ONCE_MORE)]


def _key(request: HttpRequest) -> str:
    files = []
    for name, file in request.FILES.items():
        content = hashlib.sha256()
        for chunk in file.chunks():  # type: ignore[union-attr]
            content.update(chunk)
        file.seek(0)  # type: ignore[union-attr]
        files.append([name, str(file), content.hexdigest()])
    return _digest([request.user.get_username(), request.get_full_path(), _fields(request), files])


def _changes(sent: SentForm) -> QuerySet[Change]:
    return Change.objects.filter(pk__in=[change for _level, _text, change in sent.notices if change])


def _waiting_notices(request: HttpRequest) -> list[list[Any]]:
    storage: Any = messages.get_messages(request)
    notices = []
    for each in storage:
        each.message = str(each.message)  # once it has been read, Django stores a lazy text as it is
        notices.append([each.level, each.message, each.extra_tags])
    storage.used = False
    return notices


def _is_a_refusal(notices: list[list[Any]]) -> bool:
    """What was refused may work at the next try."""
    return bool(notices) and all(level >= messages.WARNING for level, _text, _change in notices)


def _keep(request: HttpRequest, key: str, **outcome: Any) -> None:
    user_name = request.user.get_username()
    # A form on the page that an earlier one led to may have taken that back, as discarding does an upload.
    overtaken = Q(user_name=user_name, location=request.get_full_path())
    try:
        with transaction.atomic():
            SentForm.objects.filter(
                Q(key=key) | overtaken | Q(made_at__lt=timezone.now() - KEPT_FOR)
            ).delete()
            SentForm.objects.create(key=key, user_name=user_name, **outcome)
    except DatabaseError as error:
        # What the form asked for is done, so its user must not be told of a failure.
        logger.warning("The answer to a form was not kept: %s", error)


def _replayed(request: HttpRequest, sent: SentForm) -> HttpResponse:
    if not sent.location:
        return HttpResponse(bytes(sent.content))
    waiting = _waiting_notices(request)  # after a double click, nobody has seen the first ones yet
    told: list[Any] = [
        messages.INFO,
        _("This form was sent more than once, and was acted on only the first time."),
        "",
    ]
    for level, text, change in (*sent.notices, told):
        if [level, text, change] not in waiting:
            messages.add_message(request, level, text, extra_tags=change)
    return HttpResponseRedirect(sent.location)


def _asking(request: HttpRequest, sent: SentForm) -> HttpResponse:
    return render(
        request, "accounts/sent_already.html", {"sent": sent, "fields": _fields(request)}, status=409
    )
