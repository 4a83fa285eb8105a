"""The Thema that a request's path means."""

from urllib.parse import urlencode

from django.conf import settings
from django.utils.translation import gettext as _

from sc_system.themata.models import Scheme, Thema, notations
from sc_system.themata.queries import addresses
from shared.base.errors import NotFound


def locate(name: str, code: str | None) -> tuple[Thema, bool]:
    """The Thema, and whether the path is its own. If not, the path holds its notation or a built number."""
    address = notations.path_under(f"/schemes/{code}/themata" if code else "/themata", name)
    # With its statements, which its page shows.
    if (thema := Thema.objects.defer(None).filter(address=address).first()) is not None:
        return thema.require_active(), True
    scheme = Scheme.objects.filter(code=code).first() if code else Scheme.first_ever()
    found = addresses.nearest_class(name, scheme) if scheme else []
    if not found and scheme and code and scheme == Scheme.first_ever():
        return locate(name, None)[0], False
    if not found:
        raise NotFound(_("There is no Thema “%(name)s”.") % {"name": name})
    return found[0], False


def own_thema(name: str, code: str | None) -> Thema:
    """Finds the Thema for a write, which is never led to a Thema that its sender did not name."""
    thema, is_own = locate(name, code)
    if not is_own:
        raise NotFound(_("There is no Thema “%(name)s”.") % {"name": name})
    return thema


def led_to(thema: Thema, asked: str = "", suffix: str | None = None) -> str:
    """The URL for a redirect. That is temporary, because a later edition may list the number."""
    is_built = asked and notations.key(asked) != thema.notation_key and thema.notation
    query = f"?{urlencode({'built': asked})}" if is_built else ""
    return settings.BASE_URL + thema.path + (f".{suffix}" if suffix else query)
