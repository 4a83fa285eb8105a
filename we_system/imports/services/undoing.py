"""Takes a whole import back, except for what cataloguers have worked on since. The caller holds the lock."""

from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress

from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext as _

from shared.base.database import batches
from shared.base.errors import Conflict
from shared.biblio.records.record import Record
from shared.changes.editing import Editor
from shared.changes.models import Change, Entity, Job, Revision
from shared.changes.types import Diff, EntityType, State
from shared.changes.undo import Overwritten, Undoer, diffs_by_type, taken_back, through_merges
from we_system.catalogue.models import Listing, Manifestation, Source, Work
from we_system.catalogue.services.entity_types import AGENT, EXPRESSION, MANIFESTATION, WORK
from we_system.imports.models import Difference, ImportedText
from we_system.imports.queries import history
from we_system.imports.services.confinement import require_own_import
from we_system.imports.services.undo_checks import require_undoable, spared
from we_system.imports.services.writing import listings
from we_system.imports.services.writing.tidying import delete_unused, remove_unused, restore_needed


class ImportUndoer(Undoer):
    """Takes a whole import back. It keeps the Works that a cataloguer has edited since, with their books."""

    def __init__(self, job: Job) -> None:
        require_undoable(job, job.changes.all())
        self._job, self._removed, self._kept = job, 0, set[int]()

    def write(self, editor: Editor, change: Change) -> None:
        self._removed += _undo_change(editor, change, self._kept)
        if not self._job.changes.filter(pk__lt=change.pk, undone_by=None).exists():
            self._removed += _remove_needless_wholes(editor, self._job)
            _restore_source(editor, self._job)

    def counts(self) -> dict[str, int]:
        return {"removed": self._removed, "kept": len(self._kept)}


class ImportBatchUndoer(Undoer):
    """Takes back one change of an import, and refuses if anything in it has been edited or decided since."""

    def write(self, editor: Editor, change: Change) -> None:
        require_own_import(editor.change.user_name, change.job)
        require_undoable(change.job, Change.objects.filter(pk=change.pk))
        for text in spared(history.stored_texts("change_id", [change.pk]), change.pk)[:1]:
            message = _(
                "“%(title)s” has been edited or merged since it was made. Undo that first, or delete it."
            )
            raise Conflict(message % {"title": Work.objects.get(pk=text.work_id)})
        super().write(editor, change)
        _forget(editor, change)
        if change.job and not change.job.changes.filter(undone_by=None).exclude(pk=change.pk).exists():
            _restore_source(editor, change.job)


def require_no_undo_of_an_import(change: Change) -> None:
    """Refuses to undo an import's undo, which has forgotten what the source said and cannot bring that back."""
    while change.undoes:
        change = change.undoes
        if change.action == history.ACTION:
            raise Conflict(_("To bring back what an undone import had written, import its file again."))


def _restore_source(editor: Editor, job: Job) -> None:
    """Takes back the columns and the OPAC address that the import chose, unless a later one has chosen others."""
    settings = job.effects.get("source")
    if settings and (source := Source.objects.filter(name=settings["name"]).first()):
        (old_url, old_columns), (new_url, new_columns) = settings["before"], settings["after"]
        ours = {header for header in new_columns if source.columns.get(header) == new_columns[header]}
        source.columns = {header: field for header, field in source.columns.items() if header not in ours} | {
            header: old_columns[header] for header in ours & old_columns.keys()
        }
        source.opac_url = old_url if source.opac_url == new_url else source.opac_url
        source.save()
        editor.change.save()


def _remove_needless_wholes(editor: Editor, job: Job) -> int:
    """Removes the wholes that the import made and that are left with one volume or none. Gives how many."""
    made = Revision.objects.filter(change__job=job, kind=WORK.kind, activity=Revision.CREATE).values(
        "entity_id"
    )
    in_no_book = Work.objects.active().filter(pk__in=made).exclude(expressions__status=Entity.ACTIVE)
    wholes = WORK.read(history.untouched(WORK, in_no_book.values_list("pk", flat=True)))
    needless = [
        pk for pk, state in wholes.items() if sum(bool(row["target_id"]) for row in state["relations"]) < 2
    ]
    editor.update_many(Work, {pk: {"relations": []} for pk in needless})
    return len(remove_unused(editor, (), needless))


def _undo_change(editor: Editor, change: Change, kept: set[int]) -> int:
    """Returns how many Works went, and adds those that stay to `kept`."""
    diffs, survivor = diffs_by_type(change), through_merges()
    listed_before = Listing.objects.filter(Q(replaced_by=change) | Q(withdrawn_by=change))
    corrected = {
        survivor(Manifestation, pk) for pk in listed_before.values_list("manifestation_id", flat=True)
    }
    texts = history.stored_texts("change_id", [change.pk])
    new = [text for text in texts if survivor(Manifestation, text.manifestation_id) not in corrected]
    leaving = _spare_the_edited(change, new, kept)
    with_kept_works = {text.manifestation_id for text in new if text.work_id in kept}
    for entity_type, of_type in diffs.items():
        # A new book's contents go one by one, since some may have to stay.
        aside = {"expressions", "status"} if entity_type is MANIFESTATION else set()
        wanted = {
            pk: {
                name: pair
                for name, pair in diff.items()
                if pk in corrected or name not in aside or Entity.MERGED in diff.get("status", ())
                if not (entity_type is MANIFESTATION and name == "credits" and pk in with_kept_works)
            }
            for pk, diff in of_type.items()
        }
        _take_back(editor, entity_type, wanted)
    books = MANIFESTATION.read(leaving.keys())
    remaining = {
        pk: [each for each in state["expressions"] if each not in leaving[pk]] for pk, state in books.items()
    }
    editor.update_many(Manifestation, {pk: {"expressions": each} for pk, each in remaining.items()})
    delete_unused(editor, MANIFESTATION, [pk for pk in remaining if not remaining[pk]])
    for entity_type, of_type in diffs.items():
        restore_needed(editor, entity_type.model, [pk for pk, diff in of_type.items() if diff])
    _forget(editor, change)
    expressions, works, agents = (set(_brought_in(change, kind)) for kind in (EXPRESSION, WORK, AGENT))
    expressions.update(text.expression_id for text in texts)
    agents.update(row["agent_id"] for state in books.values() for row in state["credits"])
    return len(remove_unused(editor, expressions, works | {text.work_id for text in texts}, agents))


def _brought_in(change: Change, entity_type: EntityType) -> Collection[int]:
    made = change.revisions.filter(kind=entity_type.kind, activity__in=(Revision.CREATE, Revision.RESTORE))
    return made.values_list("entity_id", flat=True)


def _take_back(editor: Editor, entity_type: EntityType, diffs: dict[int, Diff]) -> None:
    """Field by field, where nobody has written it again. What was brought back goes later, if it is unused."""
    values: dict[int, State] = defaultdict(dict)
    for pk, state in entity_type.read([pk for pk in diffs if diffs[pk]]).items():
        for name, (before, after) in diffs[pk].items():
            if entity_type is MANIFESTATION or (name, before) != ("status", Entity.DELETED):
                with suppress(Overwritten):
                    values[pk][name] = taken_back(before, after, state[name])
    # A Manifestation gives up the URLs of those merged into it before they come back.
    returning = {pk: values.pop(pk) for pk in list(values) if values[pk].get("status") == Entity.ACTIVE}
    editor.update_many(entity_type.model, values)
    editor.update_many(entity_type.model, returning)


def _spare_the_edited(change: Change, texts: list[history.StoredText], kept: set[int]) -> dict[int, set[int]]:
    """Gives the Expressions that leave each book. Entries that stay belong to no import from now on."""
    stay = {text.id for text in spared(texts, change.pk)}
    new_links = set(ImportedText.objects.filter(change=change, is_new_link=True).values_list("pk", flat=True))
    leaving: dict[int, set[int]] = defaultdict(set)
    staying, survivor = [], through_merges()
    for text in texts:
        if text.id in stay:
            staying.append(text.id)
            kept.add(text.work_id)
        elif text.id in new_links:
            leaving[survivor(Manifestation, text.manifestation_id) or 0].add(text.expression_id)
    for ids in batches(staying):
        ImportedText.objects.filter(pk__in=ids).update(change=None)
    return leaving


def _forget(editor: Editor, change: Change) -> None:
    """Goes back to what the source had said before."""
    texts, noted = ImportedText.objects.filter(change=change), Difference.objects.filter(change=change)
    books = set(texts.values_list("manifestation_id", flat=True))
    editor.touch(Work, noted.values_list("expression__work_id", flat=True))
    noted.delete()
    texts.delete()
    ImportedText.objects.filter(replaced_by=change).update(replaced_by=None)
    ours, earlier = Listing.objects.filter(change=change), Listing.objects.filter(replaced_by=change)
    in_use = Exists(ImportedText.objects.filter(listing=OuterRef("pk")))
    editor.touch(Manifestation, ours.values_list("manifestation_id", flat=True))  # they lose these copies
    # A listing stays for the entries that were spared, and the next import looks at its book again.
    ours.filter(in_use).update(change=None, digest=Listing.STALE)
    ours.delete()
    Listing.objects.current().filter(manifestation_id__in=books).update(digest=Listing.STALE)
    Listing.objects.filter(
        manifestation_id__in=books, manifestation__status=Entity.DELETED, withdrawn_by=None
    ).filter(~in_use).delete()
    moved = {pk for pk, diff in diffs_by_type(change)[MANIFESTATION].items() if "remote_url" in diff}
    restored = {
        pk: (Record.from_stored(stored), pk in moved)
        for pk, stored in earlier.values_list("manifestation_id", "description")
    }
    withdrawn = Listing.objects.filter(withdrawn_by=change)
    editor.touch(Manifestation, [*restored, *withdrawn.values_list("manifestation_id", flat=True)])
    earlier.update(replaced_by=None)
    withdrawn.update(withdrawn_by=None)
    listings.describe(restored)
