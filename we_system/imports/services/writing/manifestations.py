"""Writes a batch's Manifestations, and remembers what the source said of them."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from shared.base.database import batches, insert_rows
from shared.biblio.grouping.profiles import profile_of
from shared.biblio.records.record import Record
from shared.changes.editing import Editor
from shared.changes.models import Entity
from shared.changes.types import State
from we_system.catalogue.models import Manifestation
from we_system.catalogue.services.manifestations import new_link_state
from we_system.imports.models import ImportedText
from we_system.imports.queries import history
from we_system.imports.queries.history import StoredText
from we_system.imports.services.planning.addresses import Addresses
from we_system.imports.services.planning.plan import STAYS, Plan, PlannedBook, Step, Update
from we_system.imports.services.planning.stored_books import StoredBooks
from we_system.imports.services.reading.books import Book, Entry, Numbers
from we_system.imports.services.subjects import Themata
from we_system.imports.services.writing import listings
from we_system.imports.services.writing.tidying import restore_needed

_TEXT_COLUMNS = (
    "change_id",
    "manifestation_id",
    "listing_id",
    "expression_id",
    "key",
    "identity",
    "is_new_link",
    "record",
)


@dataclass(slots=True)
class PendingText:
    """An entry on its way in."""

    entry: Entry
    step: Step
    work: int = STAYS  # its node
    former: StoredText | None = None
    expression_id: int = 0


class PendingBook(NamedTuple):
    """A planned book with its records loaded, ready to be written."""

    planned: PlannedBook
    book: Book
    placed: list[PendingText]

    @property
    def numbers(self) -> Numbers:
        return self.planned.update.numbers if self.planned.update else self.book.numbers


class ManifestationWriter:
    """Writes the Manifestations and listings of one batch."""

    def __init__(
        self,
        plan: Plan,
        editor: Editor,
        themata: Themata,
        books: Sequence[PendingBook],
        stored_texts: dict[int, StoredText],
    ) -> None:
        self.plan, self.editor, self.themata, self.stored_texts = plan, editor, themata, stored_texts
        self.addresses = Addresses(
            plan.source.name, plan.book_urls, [(each.book, each.numbers) for each in books]
        )
        self.books = [self._with_late_link(each) for each in books]
        self.stored_books = StoredBooks([each.planned.update for each in self.books if each.planned.update])

    def _with_late_link(self, each: PendingBook) -> PendingBook:
        """A cataloguer may have linked the book since the plan was made."""
        if each.planned.update is None and (pk := self.addresses.holder_of(each.book)):
            return each._replace(
                planned=each.planned._replace(update=Update(pk, 0, each.numbers, each.book.copies))
            )
        return each

    def write(self) -> dict[int, list[Record]]:
        """Writes the books, and gives the records of each new one."""
        known = [each for each in self.books if each.planned.update and each.planned.update.manifestation_id]
        new = [
            each for each in self.books if not (each.planned.update and each.planned.update.manifestation_id)
        ]
        replaced = [pk for each in known for pk in _replaced_texts(each)]
        for ids in batches(replaced):
            ImportedText.objects.filter(pk__in=ids).update(replaced_by=self.editor.change_id)
        before = self._update(known) if known else []
        states = [self._new_state(each) for each in new]
        ids = self.editor.insert(Manifestation, states) if new else []
        self._remember(
            [*known, *new],
            [*(self._lineage(each) for each in known), *ids],
            [*(self._description(each) for each in known), *(state["description"] for state in states)],
            [*before, *([] for _each in new)],
        )
        return {
            pk: [placed.entry.record for placed in each.placed] for pk, each in zip(ids, new, strict=True)
        }

    def _new_state(self, each: PendingBook) -> State:
        url, *others = self.addresses.of_new(each.book, each.numbers)
        contents = list(dict.fromkeys(placed.expression_id for placed in each.placed))
        return new_link_state(url, each.book.description) | {"other_urls": others, "expressions": contents}

    def _update(self, known: list[PendingBook]) -> list[list[int]]:
        """Gives what each book held before."""
        stored_books, editor = self.stored_books, self.editor
        still_listed = {
            (stored_books.members[each.manifestation_id], each.expression_id)
            for each in history.stored_texts("manifestation_id", stored_books.members)
        }
        merged: dict[int, State] = {}
        updates: dict[int, State] = {}
        descriptions, before = {}, []
        for each in known:
            update = each.planned.update
            assert update is not None
            pk, present = stored_books.link_id(update.manifestation_id), stored_books.present(update)
            before.append(updates[pk]["expressions"] if pk in updates else stored_books.contents(update))
            kept = (
                {expression for link, expression in still_listed if link == pk}
                if self.stored_texts
                else set()
            )
            url, *others = self.addresses.of_known(each.book, update.numbers, present)
            contents = self._contents(each, before[-1], kept)
            updates[pk] = {
                "status": Entity.ACTIVE,
                "remote_url": url,
                "other_urls": others,
                "expressions": contents,
            }
            for absorbed in present.ids[1:]:
                merged[absorbed] = {"status": Entity.MERGED, "merged_into_id": pk, "expressions": []}
            if not update.is_in_part and not stored_books.is_listed_by_others(
                pk, [update.listing_id, *update.absorbed]
            ):
                descriptions[pk] = (each.book.description, url != present.urls[0])
        listings.describe(descriptions)
        editor.update_many(Manifestation, merged)
        editor.update_many(Manifestation, updates)
        editor.touch(Manifestation, updates)
        restore_needed(editor, Manifestation, updates)
        return before

    def _contents(self, each: PendingBook, before: list[int], still_listed: set[int]) -> list[int]:
        """A corrected entry keeps its place in the book."""
        written = [placed for placed in each.placed if placed.step.is_written]
        staying = still_listed | {placed.expression_id for placed in written}
        leaving = {
            self.stored_texts[pk].expression_id for pk in _replaced_texts(each) if pk in self.stored_texts
        } - staying
        successors = {
            placed.former.expression_id: placed.expression_id for placed in written if placed.former
        }
        contents = [successors.get(pk, 0) if pk in leaving else pk for pk in before]
        return list(dict.fromkeys(filter(None, contents + [placed.expression_id for placed in written])))

    def _lineage(self, each: PendingBook) -> int:
        """A listing and its entries keep the Manifestation that they came with, even after a merge."""
        update = each.planned.update
        assert update is not None
        listing = self.stored_books.listings.get(update.listing_id)
        return listing.manifestation_id if listing else update.manifestation_id

    def _description(self, each: PendingBook) -> dict[str, Any]:
        update = each.planned.update
        if update and update.is_in_part and update.listing_id:
            return self.stored_books.listings[update.listing_id].description
        return each.book.description.as_stored()

    def _remember(
        self,
        books: list[PendingBook],
        link_ids: list[int],
        descriptions: list[dict[str, Any]],
        before: list[list[int]],
    ) -> None:
        plan, change_id = self.plan, self.editor.change_id
        updates = [each.planned.update for each in books if each.planned.update]
        listings.replace([pk for each in updates for pk in (each.listing_id, *each.absorbed)], change_id)
        stated = [
            listings.NewListing(
                pk, each.planned, each.book, description, self.themata.lacks_any(each.book.records)
            )
            for each, pk, description in zip(books, link_ids, descriptions, strict=True)
        ]
        rows = []
        for each, pk, listing_id, had in zip(
            books, link_ids, listings.add(plan.source, change_id, stated), before, strict=True
        ):
            is_whole = not (each.planned.update and each.planned.update.is_in_part)
            for placed in each.placed:
                if placed.step.is_written:
                    record, node, expression_id = placed.entry.record, placed.step.node, placed.expression_id
                    profile = (
                        plan.grouper.profiles[node]
                        if node != STAYS
                        else profile_of(record, call_numbers=plan.grouper.call_numbers)
                    )
                    own = (
                        None
                        if is_whole and record is each.book.description
                        else json.dumps(record.as_stored())
                    )
                    numbers = (
                        change_id,
                        pk,
                        listing_id,
                        expression_id,
                        placed.entry.key,
                        history.identity_of(profile),
                    )
                    rows.append((*numbers, expression_id not in had, own))
        insert_rows(ImportedText, _TEXT_COLUMNS, rows)


def _replaced_texts(each: PendingBook) -> list[int]:
    corrected = [placed.former.id for placed in each.placed if placed.former and placed.step.is_written]
    return corrected + (each.planned.update.dropped if each.planned.update else [])
