"""What the person who started a library can do without signing in."""

from collections.abc import Iterable

from axes.utils import reset
from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from shared.base.errors import Conflict, InputError
from shared.base.files import whole_file
from shared.base.library_state import ADMINISTRATOR_NAME, LibraryState, Restart
from shared.services.accounts.users import ADMINISTRATOR, save_user
from shared.services.backups import archive
from we_system.catalogue.models import Work
from we_system.library.services.state import library_state


def is_new() -> bool:
    return not User.objects.exists()


def set_up(name: str, password: str) -> User:
    user, state = set_password(ADMINISTRATOR_NAME, password), library_state()
    _turn_backups_on(state)
    state.ask_for(Restart(name=name))
    return user


def set_password(user_name: str, password: str) -> User:
    """Also lets the administrator in again, whether they were locked out or turned off."""
    user = save_user(user_name, role=ADMINISTRATOR, password=password, active=True)
    reset(username=user_name)
    library_state().remember(has_told_password=True)  # or `hikobae library` would make another
    return user


def restore(chunks: Iterable[bytes]) -> None:
    if Work.objects.exists():
        raise Conflict(_("This library has records already. A backup is restored into a new one."))
    state = library_state()
    with whole_file(state.uploaded_backup, private=True) as file:
        file.writelines(chunks)
    if not archive.is_library_backup(state.uploaded_backup):
        state.uploaded_backup.unlink()
        raise InputError(_("This file is not the backup of a library, or it is damaged."), field="file")
    _turn_backups_on(state)
    state.ask_for(Restart(restores=True))


def _turn_backups_on(state: LibraryState) -> None:
    state.remember(backup_to=str(state.backup_folder))
