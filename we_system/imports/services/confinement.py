"""What a cataloguer who is confined to one source may do with imports."""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from shared.changes.models import Job
from shared.services.accounts.users import only_source_of
from we_system.imports.models import Import
from we_system.imports.services.options import source_name


def refusal(user_name: str, source: str) -> str:
    """Says why the user may not import this source, if they may not."""
    if (own := only_source_of(user_name)) in (None, source_name(source)):
        return ""
    return _("You may work only with the imports of the source “%(source)s”.") % {"source": own}


def require_own_source(user_name: str, source: str) -> None:
    if message := refusal(user_name, source):
        raise PermissionDenied(message)


def require_own_import(user_name: str, job: Job | None) -> None:
    require_own_source(user_name, job.options.get("source", "") if job else "")


def imports_of(user_name: str) -> QuerySet[Import]:
    """Selects the imports that the user may open."""
    own = only_source_of(user_name)
    return Import.objects.all() if own is None else Import.objects.filter(options__source=own)
