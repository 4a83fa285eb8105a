"""Ids and URLs: giving them to new Themata, and finding the Thema that a URL or a notation means."""

from collections.abc import Collection, Iterator, Sequence
from itertools import count
from urllib.parse import unquote

from django.conf import settings
from django.db.models import Max
from django.utils.translation import gettext as _

from sc_system.themata.models import EarlierSource, ReservedIds, Scheme, Thema, notations
from sc_system.themata.queries import sql
from shared.base.database import batches, values_among
from shared.base.errors import InputError


def new_ids() -> Iterator[int]:
    """Every Thema takes its id from here, inside a change, so that new ones can refer to each other."""
    used = Thema.objects.aggregate(last=Max("pk"))["last"] or 0
    return count(max([used, *ReservedIds.objects.values_list("last", flat=True)]) + 1)


def base_path(scheme: Scheme) -> str:
    return "/themata" if scheme == Scheme.first_ever() else f"{scheme.path}/themata"


class _Taken(dict[str, bool]):
    """Asks the database about an address that it has not been told of."""

    def __contains__(self, address: object) -> bool:
        known = self.get(str(address))
        return bool(sql.addresses_among([str(address)])) if known is None else known


def free_addresses(scheme: Scheme, names: Sequence[str]) -> list[str]:
    """One for each new Thema. Ask inside a change."""
    base = base_path(scheme)
    found = [notations.free_address(base, name, ()) for name in names]
    stored = sql.addresses_among(found)
    taken = _Taken({address: address in stored for address in found})
    for at, name in enumerate(names):
        if found[at] in taken:
            found[at] = notations.free_address(base, name, taken)
        taken[found[at]] = True
    return found


def urls(ids: Collection[int]) -> dict[int, str]:
    return {pk: settings.BASE_URL + address for pk, address in sql.columns(ids, "address")}


def is_ours(url: str) -> bool:
    return url.startswith(f"{settings.BASE_URL}/")


def _address(url: str) -> str | None:
    if not is_ours(url):
        return None
    base, _slash, name = url.removeprefix(settings.BASE_URL).rpartition("/")
    return notations.path_under("/themata" if base == "/subject" else base, unquote(name))


def ids_by_url(wanted: Collection[str], status: str = Thema.ACTIVE) -> dict[str, int]:
    """The active Themata that these URLs name: by their own URL, or by an IRI from their source."""
    found: dict[str, int] = {}
    for batch in batches(wanted, 9000):
        ids = _ids_by_url(batch, status)
        found.update((url, ids[url]) for url in batch if url in ids)
    return found


def _ids_by_url(wanted: list[str], status: str) -> dict[str, int]:
    own = {url: address for url in wanted if (address := _address(url))}
    foreign = [url for url in wanted if url and url not in own]
    by_address = sql.ids_by("address", own.values(), status)
    return {
        **dict(sql.pointing_at(EarlierSource, "iri", foreign, "thema.id") if status == Thema.ACTIVE else ()),
        **sql.ids_by("source", foreign, status),
        **{url: by_address[address] for url, address in own.items() if address in by_address},
    }


def names(ids: Collection[int]) -> dict[str, int]:
    """Every URL by which a mapping may point to these Themata."""
    earlier = sql.items(EarlierSource, ["iri"], ids)
    found = {each["iri"]: pk for pk in earlier for each in earlier[pk]}
    for pk, address, source in sql.columns(ids, "address, source"):
        found |= {settings.BASE_URL + address: pk, source: pk}
    found.pop("", None)
    return found


def thema_at(url: str, field: str = "") -> Thema:
    pk = ids_by_url([url]).get(url)
    if pk is None:
        raise InputError(_("%(url)s is not a Thema of this system.") % {"url": url}, field=field)
    return Thema.objects.get(pk=pk)


def scheme_coded(code: str) -> Scheme:
    scheme = Scheme.objects.active().filter(code=code).first()
    if scheme is None:
        raise InputError(_("There is no scheme with the code “%(code)s”.") % {"code": code}, field="scheme")
    return scheme


def with_notation(notation: str, scheme: Scheme | None) -> list[Thema]:
    """Finds the Themata with this notation, those in force first. Case counts only where it tells two apart."""
    key = notations.key(notation)
    found = [
        thema
        for thema in (Thema.objects.active().filter(notation_key=key).order_by("pk") if key else ())
        if scheme is None or thema.scheme_id == scheme.pk
    ]
    same_case = [
        each for each in found if notations.normalised(each.notation) == notations.normalised(notation)
    ]
    return sorted(same_case or found, key=lambda thema: thema.withdrawn)


def ids_with_notations(wanted: Collection[str]) -> list[int]:
    """Gives the Themata that have exactly one of these notations."""
    keys, exact = set(filter(None, map(notations.key, wanted))), set(wanted)
    found = values_among(Thema.objects.active(), "notation_key", keys, "pk", "notation")
    return sorted(pk for pk, notation in found if notation in exact)


def nearest_class(notation: str, scheme: Scheme | None) -> list[Thema]:
    """The Thema with this notation, or else the nearest listed class of a built number."""
    if exact := with_notation(notation, scheme):
        return exact
    keys = [notations.key(shorter) for shorter in notations.shortenings(notation)]
    listed = [
        thema
        for thema in Thema.objects.active().filter(notation_key__in=keys, withdrawn=False).order_by("pk")
        if scheme is None or thema.scheme_id == scheme.pk
    ]
    longest = max((len(thema.notation_key) for thema in listed), default=0)
    return [thema for thema in listed if len(thema.notation_key) == longest]
