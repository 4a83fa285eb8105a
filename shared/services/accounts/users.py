"""Every user is a cataloguer. An administrator also manages links and users."""

from axes.models import AccessAttempt
from axes.utils import reset
from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db.models import Sum
from django.utils import timezone
from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.base.text import without_controls
from shared.base.transactions import write_transaction
from shared.changes.registry import registry
from shared.services.accounts.models import Confinement

CATALOGUER, ADMINISTRATOR = "cataloguer", "administrator"
LONGEST_SOURCE_NAME = 100


def save_user(
    name: str,
    *,
    role: str | None = None,
    password: str | None = None,
    active: bool | None = None,
    source: str | None = None,
) -> User:
    """Creates the user if need be, and changes only what is given. A new password lifts a lock.

    `source` confines a cataloguer to importing that one, and an empty one frees them.
    """
    user = User.objects.filter(username=name).first()
    if user is None:
        user = User(username=name, is_staff=True)
        user.set_unusable_password()
    was_administrator = user.is_superuser and user.is_active
    if role is not None:
        user.is_superuser = role == ADMINISTRATOR
    if active is not None:
        user.is_active = active
    try:
        if password is not None:
            validate_password(password, user)
            user.set_password(password)
        user.full_clean()
    except ValidationError as error:
        raise InputError(f"{name}: {' '.join(error.messages)}") from error
    with write_transaction():
        user.save()
        if was_administrator and not User.objects.filter(is_superuser=True, is_active=True).exists():
            raise InputError(
                _("%(name)s is the last administrator. Make another one first.") % {"name": name}
            )
        if password is not None:
            unlock(name)
        if source is not None or user.is_superuser:
            _confine(user, without_controls(source or "").strip())
    return user


def has_sources() -> bool:
    """Says whether this system imports catalogues, which are what comes from sources."""
    return registry().kind == "we"


def _confine(user: User, source: str) -> None:
    Confinement.objects.filter(user=user).delete()
    if not source:
        return
    if not has_sources():
        raise InputError(_("Only a WE system has sources."), field="source")
    if user.is_superuser:
        raise InputError(_("An administrator cannot be confined to one source."), field="source")
    if len(source) > LONGEST_SOURCE_NAME:
        message = _("A source's name may have %(most)d characters at most.")
        raise InputError(message % {"most": LONGEST_SOURCE_NAME}, field="source")
    Confinement.objects.create(user=user, source=source)


def only_source_of(name: str) -> str | None:
    """Gives the source that this user is confined to, if there is one."""
    return Confinement.objects.filter(user__username=name).values_list("source", flat=True).first()


def locked_names() -> set[str]:
    """Gives the users who have failed to sign in too often, from some address."""
    recent = AccessAttempt.objects.filter(attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME)
    failures = recent.values_list("username", "ip_address").annotate(count=Sum("failures_since_start"))
    return {name for name, _address, count in failures if count >= settings.AXES_FAILURE_LIMIT}


def unlock(name: str) -> None:
    if name:  # with no name, axes would unlock everyone
        reset(username=name)
