"""Books that were imported before there were sources become those of the source with no name."""

import hashlib
from itertools import groupby
from typing import Any

from django.db import migrations

BATCH = 900


def _key(text: str) -> int:
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest(), signed=True)


def list_books(apps: Any, schema_editor: object) -> None:
    texts = apps.get_model("imports", "ImportedText").objects
    Listing, ListingKey, Source, Manifestation = (
        apps.get_model("catalogue", name) for name in ("Listing", "ListingKey", "Source", "Manifestation")
    )
    texts.filter(change__undone_by__isnull=False).delete()
    unlisted = texts.filter(listing=None).order_by("manifestation_id", "pk")
    while ids := list(
        unlisted.order_by("manifestation_id").values_list("manifestation_id", flat=True).distinct()[:BATCH]
    ):
        source, _ = Source.objects.get_or_create(name="")
        links = Manifestation.objects.in_bulk(ids)
        for pk, group in groupby(
            list(unlisted.filter(manifestation_id__in=ids)), lambda row: row.manifestation_id
        ):
            link, rows = links[pk], list(group)
            from_file = {} if link.fetched_at else link.description
            listing = Listing.objects.create(
                source=source,
                manifestation_id=pk,
                change_id=rows[0].change_id,
                digest=0,
                description=from_file,
                bib_ids=[],
                copy_ids=[],
                lacks_subjects=True,
            )
            # Which kind of number it was is not known.
            if number := link.description.get("id"):
                ListingKey.objects.bulk_create(
                    ListingKey(listing=listing, key=_key(f"{kind} {number}")) for kind in ("bib", "copy")
                )
            is_the_book = len(rows) == 1 and from_file and not from_file.get("contents")
            texts.filter(manifestation_id=pk).update(
                listing=listing, **({} if is_the_book else {"record": {}})
            )


class Migration(migrations.Migration):
    dependencies = [("imports", "0002_listings"), ("catalogue", "0002_listings")]
    operations = [migrations.RunPython(list_books)]
