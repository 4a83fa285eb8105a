"""Sorts a file's books into unchanged, new and changed ones. Nothing is written, so a dry run ends here."""

import sys

from shared.base.database import batches, values_among
from shared.biblio.grouping.profiles import expression_key
from shared.changes.jobs import Progress
from shared.services.links.models import Link
from we_system.catalogue.models import Listing
from we_system.imports.queries import history
from we_system.imports.services.options import Options
from we_system.imports.services.planning.copies import remaining
from we_system.imports.services.planning.departures import losing_copies, plan_departures
from we_system.imports.services.planning.plan import Loss, Plan, PlannedBook, Step, Update
from we_system.imports.services.planning.recognising import BookMatch, Candidate, Recogniser
from we_system.imports.services.planning.revising import Reviser
from we_system.imports.services.reading.books import Book, Rows
from we_system.imports.services.reading.file_contents import FileContents
from we_system.imports.services.report import particulars
from we_system.imports.services.states import own_title
from we_system.imports.services.subjects import subjects_of


def plan_books(plan: Plan, contents: FileContents, options: Options, progress: Progress) -> None:
    recogniser = Recogniser(
        plan.source, plan.book_urls, complete=options.complete, replaces=options.replace_reused
    )
    plan.counts["records"] = contents.record_count
    pending = _without_the_unchanged(
        plan, contents.books, recogniser.claimed, losing_copies(contents.deleted, recogniser)
    )
    contested: list[tuple[Rows, list[Candidate]]] = []
    progress.step("matching", len(pending))
    for batch in batches(pending):
        books = [plan.book(rows) for rows in batch]
        for rows, book, found in zip(batch, books, recogniser.candidates(books), strict=True):
            if found:
                contested.append((rows, found))
            else:
                _plan_new(plan, rows, book)
                progress.advance(1)
    decided = recogniser.decide(contested)
    unread = recogniser.listings_by_key(contents.unread_keys)
    protected = {listing.pk for found in unread.values() for listing in found}
    for (rows, found), known in zip(contested, decided, strict=True):
        if any(each.shared and each.listing_id != known.listing_id for each in found):
            protected |= recogniser.settle_numbers(plan.book(rows), found, known, progress)
    if recogniser.reused_count:
        plan.counts["reused"] = recogniser.reused_count
    plan_departures(plan, contents.deleted, recogniser, protected, options, progress)
    for (job,) in values_among(
        Listing.objects.exclude(change__job=None), "pk", recogniser.claimed, "change__job"
    ):
        plan.relisted[str(job)] += 1
    wanted = ((rows, known) for (rows, _found), known in zip(contested, decided, strict=True))
    for some in batches(each for each in wanted if not each[1].is_left_out):
        _plan_known(plan, some, recogniser, options)
        progress.advance(len(some))


def _without_the_unchanged(plan: Plan, books: list[Rows], claimed: set[int], changed: set[int]) -> list[Rows]:
    listings = Listing.objects.held().filter(source_id=plan.source.pk or 0)
    by_digest = dict(listings.values_list("digest", "pk").iterator(10_000))
    lacking = listings.filter(lacks_subjects=True).values_list("pk", "manifestation_id")
    lack_subjects = dict(lacking) if Link.objects.filter(kind=Link.SC).exists() else {}
    pending, asking_again = [], {}
    for rows in books:
        if (pk := by_digest.get(rows.digest)) and pk not in changed:
            claimed.add(pk)
            plan.counts["known"] += len(rows.offsets)
            if pk in lack_subjects:
                asking_again[lack_subjects[pk]] = rows
        else:
            pending.append(rows)
    for ids in batches(asking_again):
        _note_subjects(plan, history.stored_texts("manifestation_id", ids))
    return pending


def _note_subjects(plan: Plan, stored_texts: list[history.StoredText]) -> None:
    for former in stored_texts:
        if former.record and former.is_active:
            plan.earlier_subjects[former.work_id] += subjects_of(former.record)


def _plan_new(plan: Plan, rows: Rows, book: Book, update: Update | None = None) -> None:
    steps, text, node, title = [], None, 0, ""
    for position, entry in enumerate(book.entries()):
        if entry.text is not text:
            text, title = entry.text, own_title(entry.text)
            node = plan.add_text(rows, position, text, title)
        steps.append(Step(node, sys.intern(expression_key(entry.record)), title=title))
    plan.books.append(PlannedBook(rows, tuple(steps), update))
    plan.report.add("added", book.number, book.title, particulars(book.description))


def _plan_known(
    plan: Plan, some: list[tuple[Rows, BookMatch]], recogniser: Recogniser, options: Options
) -> None:
    books = [(rows, plan.book(rows), known) for rows, known in some]
    reviser = Reviser(plan, [(book, known) for _rows, book, known in books], complete=options.complete)
    for rows, book, known in books:
        if known.manifestation_id:
            pk = known.listing_id
            reviser.revise(
                rows, book, known, Loss(recogniser.moved.get(pk, set()), recogniser.weeded.get(pk, []))
            )
        else:
            numbers = book.numbers.without(known.lost_numbers)
            copies = remaining(book.copies, known.lost_numbers)
            _plan_new(plan, rows, book, Update(0, 0, numbers, copies, is_unsettled=bool(known.lost_numbers)))
