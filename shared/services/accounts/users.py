"""Every user is a cataloguer. An administrator also manages links and users."""

from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.base.transactions import write_transaction

CATALOGUER, ADMINISTRATOR = "cataloguer", "administrator"


def save_user(
    name: str, *, role: str | None = None, password: str | None = None, active: bool | None = None
) -> User:
    """Creates the user if need be, and changes only what is given."""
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
    return user
