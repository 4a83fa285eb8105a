"""Keeps what each source last said of each book, and the descriptions that pages show from it."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from shared.base.database import batches, insert_returning_ids, insert_rows
from shared.biblio.records.record import Record
from shared.changes.editing import Editor, editing
from shared.changes.models import Change
from we_system.catalogue.models import Cached, Listing, ListingKey, Manifestation, Source
from we_system.catalogue.services.descriptions import cache_columns
from we_system.catalogue.services.lookup_tables import write_manifestation_keys
from we_system.imports.models import ImportedText
from we_system.imports.services.planning.copies import remaining
from we_system.imports.services.planning.plan import Loss, Plan, PlannedBook
from we_system.imports.services.reading.books import Book, Numbers
from we_system.imports.services.reading.likeness import description_key
from we_system.imports.services.subjects import Themata


class NewListing(NamedTuple):
    """What a source says of one book, ready to be stored as a listing."""

    manifestation_id: int
    planned: PlannedBook
    book: Book
    description: dict[str, Any]
    lacks_subjects: bool

    def columns(self) -> dict[str, Any]:
        update = self.planned.update
        return (update.numbers if update else self.book.numbers)._asdict() | {
            "manifestation_id": self.manifestation_id,
            "digest": Listing.STALE if update and update.is_unsettled else self.planned.rows.digest,
            "copies": update.copies if update else self.book.copies,
            "lacks_copies": bool(update and update.lacks_copies),
            "description": self.description,
            "lacks_subjects": self.lacks_subjects,
        }


def add(source: Source, change_id: int, stated: Sequence[NewListing]) -> list[int]:
    rows = [
        each.columns() | {"source_id": source.pk, "change_id": change_id, "lacks_credits": False}
        for each in stated
    ]
    return _insert(rows, [each.book.description for each in stated])


def _insert(rows: list[dict[str, Any]], descriptions: list[Record]) -> list[int]:
    fields = [field for field in Listing._meta.concrete_fields if rows and field.attname in rows[0]]
    ids = insert_returning_ids(Listing, fields, rows) if rows else []
    _add_keys(ids, rows, descriptions)
    return ids


def _add_keys(ids: list[int], rows: list[dict[str, Any]], descriptions: list[Record]) -> None:
    keys = []
    for pk, row, description in zip(ids, rows, descriptions, strict=True):
        described = [] if row["bib_ids"] else [ListingKey.of(description_key(description))]
        keys += [(pk, key) for key in Numbers(row["bib_ids"], row["copy_ids"]).keys() + described]
    insert_rows(ListingKey, ("listing_id", "key"), keys)


def replace(ids: Collection[int], change_id: int) -> None:
    for batch in batches(filter(None, ids)):
        Listing.objects.filter(pk__in=batch).update(replaced_by=change_id)


def drop_copies(editor: Editor, lost: Mapping[int, Loss]) -> None:
    listings = list(Listing.objects.in_bulk(lost).values())
    replace(lost, editor.change_id)
    kept: tuple[str, ...] = ("source_id", "manifestation_id", "description", "bib_ids")
    kept += ("lacks_subjects", "lacks_credits", "lacks_copies")
    rows = [
        {name: getattr(each, name) for name in kept}
        | {"change_id": editor.change_id, "digest": Listing.STALE}
        | {"copy_ids": [number for number in each.copy_ids if number not in lost[each.pk].numbers]}
        | {"copies": remaining(each.stored_copies, *lost[each.pk])}
        for each in listings
    ]
    _insert(rows, [Record.from_stored(each.description) for each in listings])
    editor.touch(Manifestation, [each.manifestation_id for each in listings])


def describe(descriptions: Mapping[int, tuple[Record, bool]]) -> None:
    """Each comes with whether the book has a new URL. What a hub has said of the present one stays."""
    unasked = {"fetched_at": None, "remote_state": Cached.UNKNOWN, "moved_to": "", "failures": 0}
    for pk, (description, has_new_url) in descriptions.items():
        links = Manifestation.objects.filter(pk=pk)
        if has_new_url:
            links.update(**cache_columns(description), **unasked)
        elif description.title:
            links.filter(fetched_at=None).update(**cache_columns(description))
    write_manifestation_keys(list(descriptions))


def renew(plan: Plan, themata: Themata) -> None:
    """Renews the listings of books that differ in nothing that we keep, and of those that earlier releases wrote."""
    for batch in batches(plan.unchanged, 300):
        updates = [planned.update for planned in batch if planned.update]
        with editing("", Change.REFRESH) as editor:
            stored = Listing.objects.only("copies").in_bulk([each.listing_id for each in updates])
            gaining = (each for each in updates if stored[each.listing_id].stored_copies != each.copies)
            editor.touch(Manifestation, [each.manifestation_id for each in gaining])
            for planned in batch:
                _renew(planned, plan.book_to_write(planned), themata)


def _renew(planned: PlannedBook, book: Book, themata: Themata) -> None:
    assert planned.update is not None
    pk = planned.update.listing_id
    columns = NewListing(
        0, planned, book, book.description.as_stored(), themata.lacks_any(book.records)
    ).columns()
    del columns["manifestation_id"]
    if planned.update.is_in_part:
        del columns["description"]
    else:
        ListingKey.objects.filter(listing_id=pk).delete()
        _add_keys([pk], [columns], [book.description])
    Listing.objects.filter(pk=pk).update(**columns)
    for entry, step in zip(book.entries(), planned.steps, strict=False):
        ImportedText.objects.filter(pk=step.stored_text_id, record={}).update(record=entry.record.as_stored())
