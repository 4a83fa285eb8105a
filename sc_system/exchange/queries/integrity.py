"""The integrity conditions of SKOS: S13 and S14 on labels, S27 on `related`, and S46 on mappings."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, starmap

from django.db.models import Count

from sc_system.themata.models import (
    Entry,
    Nomen,
    Related,
    Scheme,
    Thema,
    register_names,
    thema_items,
)
from sc_system.themata.queries import addresses, hierarchy, representation
from shared.base.database import batches

Breach = tuple[str, list[int], str]  # the kind of fault, the Themata, and a value to show
_SKOS_LABELS = (thema_items.PREFERRED, thema_items.ALTERNATIVE, thema_items.HIDDEN)
# An exact match is also a close one. No other two of these can hold of one pair.
_EXCLUSIVE_MAPPINGS = ("exactMatch", "broadMatch", "narrowMatch", "relatedMatch")


def _in_force(scheme: Scheme) -> dict[str, object]:
    return {"thema__scheme": scheme, "thema__status": Thema.ACTIVE, "thema__withdrawn": False}


def labels(scheme: Scheme) -> Iterator[Breach]:
    accepted = Nomen.objects.filter(status=thema_items.ACCEPTED, type__in=_SKOS_LABELS).order_by("thema_id")
    preferred = accepted.filter(type=thema_items.PREFERRED)
    tags = preferred.filter(**_in_force(scheme)).values_list("thema_id", "language", "script")
    for pk, language, script, _count in tags.annotate(texts=Count("text", distinct=True)).filter(texts__gt=1):
        rivals = preferred.filter(thema=pk, language=language, script=script).order_by("position")
        yield "two-preferred-labels", [pk], " / ".join(rivals.values_list("text", flat=True))
    texts = accepted.filter(**_in_force(scheme)).values_list("thema_id", "text", "language", "script")
    repeated = texts.annotate(kinds=Count("type", distinct=True)).filter(kinds__gt=1)
    for pk, text, language, script, _count in repeated:
        alike = accepted.filter(thema=pk, text=text, language=language, script=script)
        if any(starmap(_clash, combinations(alike, 2))):
            yield "label-of-two-kinds", [pk], text


def _clash(one: Nomen, other: Nomen) -> bool:
    """One spelling with two readings is two labels, as 米粉 is コメコ and ベイフン."""
    is_read_otherwise = one.reading and other.reading and one.reading != other.reading
    return one.type != other.type and not is_read_otherwise


def related(scheme: Scheme, parents: hierarchy.Parents) -> Iterator[Breach]:
    """The lower Thema is named first."""
    pairs = Related.objects.filter(**_in_force(scheme)).order_by("pk").values_list("thema_id", "target_id")
    found = {
        (lower, upper): None
        for pair in pairs.iterator()
        for lower, upper in (pair, pair[::-1])
        if upper in hierarchy.ancestors(lower, parents)
    }
    return (("related-in-hierarchy", list(pair), "") for pair in found)


def mappings(scheme: Scheme) -> Iterator[Breach]:
    """Checks the scheme's mappings, with those that the other Thema states if it is here."""
    entries = Entry.objects.filter(register=register_names.name(register_names.MAPPINGS, scheme.pk))
    reported = set()
    for ids in batches(sorted(set(entries.values_list("thema_id", flat=True)))):
        mapped = {pk: found for pk, found in representation.mappings(ids).items() if len(found) > 1}
        here = addresses.ids_by_url({each["url"] for found in mapped.values() for each in found})
        types: dict[tuple[int, int | str], set[str]] = defaultdict(set)
        for pk, found in mapped.items():
            for each in found:
                types[pk, here.get(each["url"]) or each["url"]].add(each["type"])
        for (pk, other), stated in types.items():
            clashing = [name for name in _EXCLUSIVE_MAPPINGS if name in stated]
            if len(clashing) > 1 and (other, pk) not in reported:
                reported.add((pk, other))
                themata, url = ([pk, other], "") if isinstance(other, int) else ([pk], f" {other}")
                yield "clashing-mappings", themata, " + ".join(clashing) + url
