"""Plans what becomes of a book that the catalogue has, where the file now says something else of it."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from shared.base.database import batches
from shared.biblio.grouping.comparison import compare
from shared.biblio.grouping.evidence import SAME
from shared.biblio.grouping.profiles import expression_key, profile_of
from shared.biblio.grouping.publications import UNPUBLISHED
from we_system.catalogue.models import Embodiment
from we_system.catalogue.services.entity_types import EXPRESSION, WORK
from we_system.imports.queries import history
from we_system.imports.queries.history import StoredText
from we_system.imports.services.planning import copies
from we_system.imports.services.planning.addresses import Addresses
from we_system.imports.services.planning.grouping import keys_of_expressions
from we_system.imports.services.planning.pairing import content_of, is_same_work, paired
from we_system.imports.services.planning.plan import STAYS, Loss, Plan, PlannedBook, Step, Update
from we_system.imports.services.planning.recognising import BookMatch
from we_system.imports.services.planning.stored_books import StoredBooks
from we_system.imports.services.reading.books import Book, Entry, Numbers, Rows, is_hub_record
from we_system.imports.services.reading.likeness import is_plainly_another
from we_system.imports.services.report import differences, particulars, renumbering, reshelving
from we_system.imports.services.subjects import subjects_of
from we_system.matching.queries.decisions import decided_texts

# A cataloguer who has edited one of these has said which Work it is.
_IDENTIFYING = frozenset(["title", "variant_titles", "credits"])


class Reviser:
    """Plans the corrections of one batch of books."""

    def __init__(self, plan: Plan, books: Sequence[tuple[Book, BookMatch]], *, complete: bool) -> None:
        self.plan, self.complete = plan, complete
        self.stored_books = StoredBooks([known for _book, known in books])
        self.addresses = Addresses(
            plan.source.name, plan.book_urls, [(book, book.numbers) for book, _known in books]
        )
        stored_texts = history.stored_texts("manifestation_id", self.stored_books.members)
        self.stored_texts: dict[int, list[StoredText]] = defaultdict(list)
        for former in stored_texts:
            self.stored_texts[self.stored_books.members[former.manifestation_id]].append(former)
        self.works = history.provenance(WORK, {former.work_id for former in stored_texts})
        self.expressions = history.provenance(EXPRESSION, {former.expression_id for former in stored_texts})
        self.expression_keys = keys_of_expressions(
            [each.expression_id for each in stored_texts if not each.record]
        )
        self.decided = decided_texts(self.stored_books.members, self.works.keys())
        self.book_counts = Counter[int]()
        for ids in batches(pk for pk, found in self.works.items() if found.last_edit):
            in_books = Embodiment.objects.filter(expression__work_id__in=ids)
            self.book_counts.update(in_books.values_list("expression__work_id", flat=True))

    def revise(self, rows: Rows, book: Book, known: BookMatch, loss: Loss) -> None:
        plan, stored_books = self.plan, self.stored_books
        listing, present = stored_books.listings.get(known.listing_id), stored_books.present(known)
        before, is_active = present.description, stored_books.is_active(known)
        is_held = listing is not None and listing.withdrawn_by_id is None
        is_another_hubs = is_hub_record(book.description) and before.url not in ("", book.description.url)
        if is_held and (is_another_hubs or not is_active):
            plan.counts["known"] += book.row_count
            return
        numbers = self._numbers(book, known, loss.numbers)
        update = Update(known.manifestation_id, known.listing_id, numbers, [], known.absorbed)
        moved = self._plan_copies(book, known, loss, update, before.call_number)
        # With more than the file gives, the same rows in a complete file would be a change.
        update.is_unsettled = bool(known.lost_numbers) or update.copies != book.copies
        steps = self._steps(rows, book, known, update)
        planned = PlannedBook(rows, steps, update)
        details = differences(before, book.description) if before.title and not update.is_in_part else []
        # The description's difference has told of a new call number that is the book's own.
        told = (before.call_number, book.description.call_number) if details else None
        details += reshelving(move for move in moved if copies.relabelling(move) != told or not told)
        if update.numbers != present.numbers and (any(present.numbers) or not is_held):
            details += renumbering(present.numbers.all, update.numbers.all)
        urls = self.addresses.of_known(book, update.numbers, present)
        details += [url for url in urls if url not in present.urls]
        is_described_alike = content_of(before.as_stored()) in ({}, content_of(book.description.as_stored()))
        has_other_texts = bool(update.dropped) or any(step.is_written for step in steps)
        if not is_active:
            plan.report.add("added", book.number, book.title, particulars(book.description))
        elif (
            is_held
            and not (details or has_other_texts or known.absorbed or urls != present.urls)
            and (is_described_alike or update.is_in_part)
        ):
            plan.counts["known"] += book.row_count
            return plan.unchanged.append(planned)
        elif is_held or has_other_texts or known.absorbed:
            # The copy that came or went is the one to look for.
            reshelved = {old.number for old, _now in moved if old and old.number}
            moved_numbers = sorted(set(present.numbers.all) ^ set(update.numbers.all) | reshelved)
            number = ", ".join(moved_numbers) if any(present.numbers) and moved_numbers else book.number
            plan.report.add("changed", number, book.title, "; ".join(details))
        else:
            plan.counts["known"] += book.row_count
        plan.books.append(planned)

    def _numbers(self, book: Book, known: BookMatch, moved: set[str]) -> Numbers:
        """Gives the numbers that the book will have. Only a complete file says that a copy is gone by leaving it out."""
        listings = [self.stored_books.listings[pk] for pk in (known.listing_id, *known.absorbed) if pk]
        earlier = [each for each in listings if not self.complete and each.withdrawn_by_id is None]
        bib_ids = {*book.numbers.bib_ids, *(number for each in earlier for number in each.bib_ids)}
        copy_ids = {*book.numbers.copy_ids, *({n for each in earlier for n in each.copy_ids} - moved)}
        return Numbers.sorted(bib_ids, copy_ids).without(known.lost_numbers)

    def _plan_copies(
        self, book: Book, known: BookMatch, loss: Loss, update: Update, call_number: str
    ) -> list[copies.Move]:
        """Notes the copies that the book will have, and gives those that move. `call_number` is its present one."""
        listings = [self.stored_books.listings[pk] for pk in (known.listing_id, *known.absorbed) if pk]
        held = [each for each in listings if each.withdrawn_by_id is None]
        earlier = [copy for each in held for copy in each.stored_copies]
        were_guessed = any(each.lacks_copies for each in held)
        update.copies = stated = copies.remaining(book.copies, known.lost_numbers)
        if not self.complete:
            kept = copies.remaining(earlier, loss.numbers | known.lost_numbers, loss.weeded)
            update.copies, unnamed = copies.updated(kept, stated), copies.paired(kept, stated)[1]
            update.lacks_copies = were_guessed and bool(unnamed)
            # A guessed copy has the book's call number, whatever its own may be.
            if unnamed and not were_guessed and any(copy.call_number == call_number for copy in unnamed):
                update.call_number = call_number
                book.keep_call_number(call_number)
        return copies.moves(earlier, update.copies, were_guessed=were_guessed) if held else []

    def _steps(self, rows: Rows, book: Book, known: BookMatch, update: Update) -> tuple[Step, ...]:
        stored_books, link_id = self.stored_books, known.manifestation_id
        own, others = self._own_and_others(known)
        absorbed = [former for pk in stored_books.absorbed_links(known) for former in self.stored_texts[pk]]
        contents, present = stored_books.contents(known), stored_books.present(known)
        entries = list(book.entries())
        if (
            (book.is_one_text or is_hub_record(book.description))
            and not own
            and stored_books.states[link_id]["expressions"]
        ):
            entries = []
        is_renumbered = set(present.numbers.all).isdisjoint(book.numbers.all)
        is_replaced = book.is_one_text and len({former.key for former in own}) == 1
        is_replaced = is_replaced and not (
            is_renumbered and is_plainly_another(present.description, book.description)
        )
        pairs, lost = paired(entries, own + absorbed, is_all=self.complete or is_replaced)
        lost += [former for former in absorbed if former not in pairs and former not in lost]
        update.dropped = [former.id for former in lost]
        update.is_in_part = any(former not in pairs and former not in lost for former in own)
        steps = []
        for position, (entry, former) in enumerate(zip(entries, pairs, strict=True)):
            key = expression_key(entry.record)
            if former and former.expression_id in contents:
                steps.append(self._step(rows, position, entry, former))
            elif former or entry.key in others:  # a cataloguer took it out, or another source has it
                steps.append(Step(STAYS, key, former.id if former else 0, is_written=False))
            elif position and entry.text is entries[position - 1].text and steps[-1].node != STAYS:
                steps.append(Step(steps[-1].node, key))
            else:
                steps.append(Step(self.plan.add_text(rows, position, entry.text), key))
        return tuple(steps)

    def _own_and_others(self, known: BookMatch) -> tuple[list[StoredText], set[int]]:
        """The entries that this file may correct, and the keys of those that it may not."""
        stored_texts, listing = (
            self.stored_texts[known.manifestation_id],
            self.stored_books.listings.get(known.listing_id),
        )
        if not self.stored_books.is_listed_by_others(
            known.manifestation_id, [known.listing_id, *known.absorbed]
        ):
            return stored_texts, set()
        origin = (listing.manifestation_id, listing.source_id) if listing else None
        own = [each for each in stored_texts if (each.manifestation_id, each.source_id) == origin]
        return own, {each.key for each in stored_texts if each not in own}

    def _step(self, rows: Rows, position: int, entry: Entry, former: StoredText) -> Step:
        plan, key = self.plan, expression_key(entry.record)
        work, expression = self.works[former.work_id], self.expressions[former.expression_id]
        if former.record:
            is_same_expression = expression_key(former.record) == key
        else:
            is_same_expression = (
                bool(expression.last_edit) or self.expression_keys.get(former.expression_id) == key
            )
        is_same = former.is_active and is_same_work(entry, former)
        if former.is_active and not is_same and _still_matches(entry, former):
            is_same = True
            plan.pinned_works[plan.grouper.add(entry.text)] = former.work_id
        if is_same:
            plan.earlier_subjects[former.work_id] += subjects_of(entry.record)
        if is_same and (is_same_expression or not expression.is_imported):
            stored = content_of(entry.record.as_stored())
            return Step(
                STAYS, key, former.id, bool(former.record and content_of(former.record.as_stored()) != stored)
            )
        is_placed = "work_id" in expression.edited or bool(work.edited & _IDENTIFYING)
        is_tended = bool(work.last_edit) and self.book_counts[former.work_id] == 1
        # A decided book also returns to its Work after it has been withdrawn.
        is_decided = (self.stored_books.members[former.manifestation_id], former.work_id) in self.decided
        if not is_same and (is_decided or (former.is_active and (is_placed or is_tended))):
            plan.pinned_works[plan.grouper.add(entry.text)] = former.work_id
            plan.earlier_subjects[former.work_id] += subjects_of(entry.record)
            return Step(STAYS, key, former.id, is_pinned=True)
        plan.leaving[former.expression_id] += 1
        if is_same:
            node = plan.grouper.add_existing(
                profile_of(entry.text, call_numbers=plan.grouper.call_numbers), former.work_id
            )
            plan.work_ids[node] = former.work_id
        else:
            node = plan.add_text(rows, position, entry.text)
            plan.former_works.setdefault(node, former.work_id)
        return Step(node, key, former.id)


def _still_matches(entry: Entry, former: StoredText) -> bool:
    """Says whether the text can stay in its Work. If it now matches another too, a cataloguer is asked about the two."""
    if former.record is None:
        return False
    # They are two records of one book, so a corrected year or ISBN makes no sibling of it.
    match = compare(profile_of(former.record), profile_of(entry.record)._replace(publication=UNPUBLISHED))
    return match.score >= SAME
