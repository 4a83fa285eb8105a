"""Finding Manifestations by an ISBN, or by a number in the library's own system."""

import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

from django.utils.translation import gettext as _

from shared.base.errors import InputError
from shared.biblio.records.values import isbns
from shared.changes.undo import through_merges
from we_system.catalogue.models import Listing, ListingKey, Manifestation
from we_system.catalogue.queries.listings_sql import held_listings


def by_numbers(parameters: Mapping[str, Any]) -> Any | None:
    """Finds Manifestations, or gives None if no number is asked for. With no `source`, any source's record is found."""
    isbn, number = (parameters.get(name, "").strip() for name in ("isbn", "record"))
    if not (isbn or number or parameters.get("source")):
        return None
    found = Manifestation.objects.active().order_by("pk")
    if isbn:
        if not (valid := isbns(isbn)):
            raise InputError(_("“%(value)s” is not an ISBN.") % {"value": isbn[:40]}, field="isbn")
        found = found.filter(isbns__isbn=valid[0])
    held = Listing.objects.held()
    if "source" in parameters:
        held = held.filter(source__name=parameters["source"].strip())
    if number:
        spellings = {number, unicodedata.normalize("NFKC", number)}
        keys = [of(each) for each in spellings for of in (ListingKey.of_bib, ListingKey.of_copy)]
        survivor = through_merges()
        ids = held.filter(keys__key__in=keys).values_list("manifestation_id", flat=True)
        found = found.filter(pk__in=[survivor(Manifestation, pk) for pk in ids])
    elif parameters.get("source"):
        found = found.filter(pk__in=held.values("manifestation_id"))
    return found.values_list("pk", flat=True).distinct()


def numbers_of(manifestation_ids: Iterable[int]) -> dict[int, list[dict[str, Any]]]:
    """Gives each Manifestation's numbers in each source that lists it."""
    return {
        pk: [{"source": each.source, "bib_ids": each.bib_ids, "copy_ids": each.copy_ids} for each in listings]
        for pk, listings in held_listings(manifestation_ids).items()
    }
