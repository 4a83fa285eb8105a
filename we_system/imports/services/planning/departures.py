"""The books that a source no longer has: those marked as deleted, and those that a complete file lacks."""

from django.utils.translation import gettext as _

from shared.base.database import batches
from shared.biblio.records.record import WEEDED, Record
from shared.changes.jobs import Progress
from shared.changes.models import Entity
from we_system.catalogue.models import Listing
from we_system.imports.services.options import Options, TooManyWithdrawn
from we_system.imports.services.planning.copies import moves, remaining
from we_system.imports.services.planning.plan import Loss, Plan
from we_system.imports.services.planning.recognising import Recogniser
from we_system.imports.services.reading.books import numbers_of
from we_system.imports.services.reading.likeness import is_plainly_another
from we_system.imports.services.report import particulars, renumbering, reshelving

MOST_WITHDRAWN = 5  # one book in so many


def plan_departures(
    plan: Plan,
    deleted: list[Record],
    recogniser: Recogniser,
    protected: set[int],
    options: Options,
    progress: Progress,
) -> None:
    held = Listing.objects.held().filter(source_id=plan.source.pk or 0)
    held = held.exclude(manifestation__status=Entity.DELETED)
    gone = _marked_as_deleted(deleted, recogniser, progress)
    gone |= recogniser.replaced_whole
    staying = recogniser.claimed | protected
    if options.complete:
        gone.update(held.values_list("pk", flat=True).iterator(10_000))
    for listing in held.in_bulk(recogniser.moved.keys() - staying - gone).values():
        if set(listing.copy_ids) <= recogniser.moved[listing.pk] and not listing.bib_ids:
            gone.add(listing.pk)
        else:
            _plan_loss(plan, listing, Loss(recogniser.moved[listing.pk], recogniser.weeded[listing.pk]))
    for ids in batches(sorted(gone - staying)):
        for listing in held.filter(pk__in=ids).select_related("manifestation").order_by("pk"):
            (plan.replaced if listing.pk in recogniser.replaced else plan.withdrawals).append(listing.pk)
            numbers, record = listing.copy_ids or listing.bib_ids, Record.from_stored(listing.description)
            plan.report.add("withdrawn", ", ".join(numbers), str(listing.manifestation), particulars(record))
    if plan.withdrawals and not options.force:
        _refuse_too_many(len(plan.withdrawals), held.count(), options, progress)


def _plan_loss(plan: Plan, listing: Listing, loss: Loss) -> None:
    lost, copies = sorted(loss.numbers), listing.stored_copies
    details = renumbering(lost, ()) + reshelving(moves(copies, remaining(copies, *loss), were_guessed=False))
    if details:
        plan.lost_copies[listing.pk] = loss
        plan.report.add(
            "changed", ", ".join(lost or listing.bib_ids), str(listing.manifestation), "; ".join(details)
        )


def losing_copies(deleted: list[Record], recogniser: Recogniser) -> set[int]:
    """Gives the listings that have a copy which the file weeds, perhaps with all their other rows unchanged."""
    weeded = (numbers_of(record) for record in deleted if record.absence == WEEDED)
    named = (each._replace(bib_ids=[]) if each.copy_ids else each for each in weeded)
    found = recogniser.listings_by_key({key for each in named for key in each.keys()})  # noqa: SIM118
    return {listing.pk for listings in found.values() for listing in listings}


def _marked_as_deleted(deleted: list[Record], recogniser: Recogniser, progress: Progress) -> set[int]:
    """A record that names copies takes those, and the book with its last one."""
    gone = set()
    for records in batches(deleted):
        numbers = [numbers_of(record) for record in records]
        # A weeded row's number of no stated kind is that of a copy, too.
        copies = [
            each.copy_ids if record.absence == WEEDED else []
            for record, each in zip(records, numbers, strict=True)
        ]
        keys = [
            (each._replace(bib_ids=[]) if of_record else each).keys()
            for each, of_record in zip(numbers, copies, strict=True)
        ]
        by_key = recogniser.listings_by_key({key for of_record in keys for key in of_record})
        for record, of_record, copy_ids in zip(records, keys, copies, strict=True):
            for listing in {listing for key in of_record for listing in by_key[key]}:
                before = Record.from_stored(listing.description)
                if is_plainly_another(before, record):
                    message = _("%(place)s: its id names a different book, “%(old)s”, which is not withdrawn")
                    progress.problem(message % {"place": record.place, "old": before.title})
                    continue
                recogniser.moved[listing.pk].update(copy_ids)
                if not copy_ids and record.absence == WEEDED and record.copies:
                    recogniser.weeded[listing.pk] += record.copies
                    if not remaining(listing.stored_copies, (), recogniser.weeded[listing.pk]):
                        gone.add(listing.pk)
                elif not copy_ids or set(listing.copy_ids) <= recogniser.moved[listing.pk]:
                    gone.add(listing.pk)
    return gone


def _refuse_too_many(count: int, total: int, options: Options, progress: Progress) -> None:
    if count * MOST_WITHDRAWN > total:
        message = _(
            "This would withdraw %(count)d of the source's %(total)d books, which is more than a fifth. "
            "Check that the file is whole and of this source."
        ) % {"count": count, "total": total}
        if not options.dry_run:
            raise TooManyWithdrawn(message)
        progress.problem(message)
