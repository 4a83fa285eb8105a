"""What can be known of an import's undo before anything is written: whether it can be whole, and what it will do."""

from collections.abc import Collection, Iterable, Iterator

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from shared.base.database import batches, id_batches
from shared.base.errors import Conflict
from shared.biblio.urls.canonical import url_key
from shared.changes.models import Change, Entity, Job, Revision
from shared.changes.types import EntityType
from shared.changes.undo import through_merges
from we_system.catalogue.models import Listing, ListingKey, Manifestation
from we_system.catalogue.queries.sql import holders_of
from we_system.catalogue.services.entity_types import EXPRESSION, MANIFESTATION, WORK
from we_system.imports.models import Import, ImportedText
from we_system.imports.queries import history
from we_system.imports.queries.history import StoredText
from we_system.matching.models import DecidedBook
from we_system.matching.queries.decisions import decided_texts

_STANDING = (Job.DONE, Job.RUNNING, Job.INTERRUPTED, Job.FAILED)


def require_undoable(job: Job | None, changes: QuerySet[Change]) -> None:
    """Raises Conflict if a later import, or a cataloguer's link, stands on what these changes did."""
    ids = list(changes.filter(undone_by=None).values_list("pk", flat=True))
    if not ids:
        return
    if later := max(set(_later_changes(ids)) - set(ids), default=None):
        if other := Change.objects.get(pk=later).job:
            message = _(
                "Import %(number)s (%(name)s) has since changed some of these books. Undo that first."
            )
            raise Conflict(message % {"number": other.pk, "name": other.name})
        raise Conflict(_("These books have been changed since."))
    if job and (other := _that_lists_them_too(job, ids)):
        message = _("Import %(number)s (%(name)s) lists some of these books too. Undo that first.")
        raise Conflict(message % {"number": other.pk, "name": other.name})
    _require_free_urls(ids)
    _require_no_later_decision(ids)


def _require_no_later_decision(ids: list[int]) -> None:
    """Putting a book back where it was would overrule what a person has said of it since."""
    later = DecidedBook.objects.filter(decision__status=Entity.ACTIVE, decision__last_change__gt=max(ids))
    updates = Revision.objects.filter(change__in=ids).exclude(activity__in=(Revision.CREATE, Revision.TOUCH))
    refilled = updates.filter(kind=MANIFESTATION.kind, diff__has_key="expressions").values("entity_id")
    moved = updates.filter(kind=EXPRESSION.kind, diff__has_key="work_id").values("entity_id")
    books = Manifestation.objects.active().filter(pk__in=later.values("book_id"))
    if book := books.filter(Q(pk__in=refilled) | Q(embodiments__expression__in=moved)).first():
        message = _(
            "This import moved or brought back “%(title)s”, and a cataloguer has decided about it since. Undo that first."
        )
        raise Conflict(message % {"title": book})


def _later_changes(ids: list[int]) -> Iterator[int]:
    ours = Q(change__in=ids)
    before = Listing.objects.filter(Q(replaced_by__in=ids) | Q(withdrawn_by__in=ids))
    after = Listing.objects.filter(change__gt=max(ids))
    of_the_same_book = before.filter(
        manifestation=OuterRef("manifestation"), source=OuterRef("source"), pk__lt=OuterRef("pk")
    )
    numbers = ListingKey.objects.filter(listing__in=before).values("key")
    for found in (
        ImportedText.objects.filter(ours, replaced_by__isnull=False).values_list("replaced_by"),
        Listing.objects.filter(ours, withdrawn_by__isnull=False).values_list("withdrawn_by"),
        after.filter(Exists(of_the_same_book)).values_list("change"),
        # Another book has taken the number of one that would come back.
        after.held().filter(keys__key__in=numbers, source__in=before.values("source")).values_list("change"),
    ):
        yield from (pk for (pk,) in found.distinct())


def _that_lists_them_too(job: Job, ids: list[int]) -> Job | None:
    """A book that a later file lists unchanged still belongs to the import that brought it."""
    if not _added(Listing.objects.held().filter(change__in=ids)).exists():
        return None
    for later in Import.objects.filter(pk__gt=job.pk, state__in=_STANDING).only("name", "options", "effects"):
        # One of an earlier release has noted no effects, but a complete list has all that is still held.
        was_complete = later.options.get("complete") and later.options.get("source") == job.options.get(
            "source"
        )
        lists_them = str(job.pk) in later.effects["relisted"] if later.effects else was_complete
        if lists_them and later.changes.filter(undone_by=None).exists():
            return later
    return None


def _require_free_urls(ids: list[int]) -> None:
    revisions = Revision.objects.filter(change__in=ids, kind=MANIFESTATION.kind).exclude(
        activity=Revision.TOUCH
    )
    written = set(revisions.values_list("entity_id", flat=True))
    for batch in id_batches(revisions.exclude(activity=Revision.CREATE)):
        diffs = dict(Revision.objects.filter(pk__in=batch).values_list("entity_id", "diff"))
        urls: set[str] = set()
        for pk, state in MANIFESTATION.read(diffs).items():
            state |= {name: before for name, (before, _after) in diffs[pk].items()}
            if state["status"] == Entity.ACTIVE:
                urls.update(map(url_key, (state["remote_url"], *state["other_urls"])))
        for key, (holder, status) in holders_of(urls).items():
            if status == Entity.ACTIVE and holder not in written:
                book = Manifestation.objects.get(pk=holder)
                if key in map(url_key, [book.remote_url, *book.other_urls]):
                    message = _(
                        "“%(title)s” has since taken the address of a book that would come back: %(url)s"
                    )
                    raise Conflict(message % {"title": book, "url": key})


def _added(listings: QuerySet[Listing]) -> QuerySet[Listing]:
    """Leaves out the listings that corrected an earlier one."""
    earlier = Listing.objects.filter(manifestation=OuterRef("manifestation"), replaced_by=OuterRef("change"))
    return listings.filter(~Exists(earlier.filter(withdrawn_by=None)))


def spared(texts: Collection[StoredText], change_id: int) -> list[StoredText]:
    """Gives the texts that stay, because a person has edited them or decided about them since this change."""
    survivor = through_merges()
    books = {text.manifestation_id: survivor(Manifestation, text.manifestation_id) or 0 for text in texts}

    def edited(entity_type: EntityType, ids: Iterable[int]) -> set[int]:
        found = history.provenance(entity_type, set(ids))
        return {pk for pk in found if found[pk].is_imported and found[pk].last_edit > change_id}

    expressions = edited(EXPRESSION, (text.expression_id for text in texts))
    works, links = (
        edited(WORK, (text.work_id for text in texts)),
        edited(MANIFESTATION, [*books, *books.values()]),
    )
    decided = decided_texts(books, {text.work_id for text in texts}, since=change_id)
    return [
        text
        for text in texts
        if text.expression_id in expressions
        or text.work_id in works
        or not links.isdisjoint((text.manifestation_id, books[text.manifestation_id]))
        or (books[text.manifestation_id], text.work_id) in decided
    ]


def forecast(job: Job) -> list[tuple[str, int]]:
    """Counts the books that an undo would remove, keep, change back and bring back."""
    changes = job.changes.filter(undone_by=None)
    listings = Listing.objects.filter(change__in=changes)
    added = set(_added(listings).values_list("manifestation_id", flat=True))
    staying: set[int] = set()
    for pk in changes.values_list("pk", flat=True):
        staying.update(text.manifestation_id for text in spared(history.stored_texts("change_id", [pk]), pk))
    for some in batches(added):
        elsewhere = Listing.objects.held().filter(manifestation__in=some).exclude(change__in=changes)
        staying.update(elsewhere.values_list("manifestation_id", flat=True))
    return [
        (_("Books that will be removed"), len(added - staying)),
        (
            _("Books that stay, because a cataloguer or another source has a say in them"),
            len(added & staying),
        ),
        (_("Books whose corrections will be taken back"), listings.count() - _added(listings).count()),
        (_("Withdrawn books that will come back"), Listing.objects.filter(withdrawn_by__in=changes).count()),
    ]
