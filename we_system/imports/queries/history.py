"""What earlier imports did, and what cataloguers have done since."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta
from typing import NamedTuple

from django.db.models import Exists, Min, OuterRef, Q
from django.utils import timezone

from shared.base import text
from shared.base.database import batches, values_among
from shared.biblio.grouping.forms import PROSE
from shared.biblio.grouping.profiles import Profile, expression_key
from shared.biblio.grouping.titles import TitleOrigin
from shared.biblio.records.record import Record
from shared.changes.models import Change, Entity, Revision
from shared.changes.types import Diff, EntityType
from we_system.catalogue.models import Agent, Embodiment, Expression
from we_system.imports.models import ImportedText
from we_system.matching.queries import peer_links

ACTION = "import"
TAKEN_FROM_FILE = "file-changed"  # the note of a change in which a cataloguer took a file's value
_BY_MACHINE = (ACTION, "identify")
_CHANGES_IN_A_MINUTE = 300  # of an import's, at most


class StoredText(NamedTuple):
    """An entry as an earlier import wrote it."""

    id: int
    key: int
    identity: int
    record: Record | None  # the first release did not keep it
    manifestation_id: int
    source_id: int
    expression_id: int
    work_id: int
    is_active: bool  # its Expression


def cataloguers_are_at_work() -> bool:
    """Whether one of them has changed something in the last minute."""
    latest = Change.objects.filter(pk__in=Change.objects.order_by("-pk").values("pk")[:_CHANGES_IN_A_MINUTE])
    recent = latest.filter(made_at__gt=timezone.now() - timedelta(minutes=1))
    return recent.exclude(action__in=(*_BY_MACHINE, peer_links.ACTION, Change.REFRESH)).exists()


def _digest(*parts: object) -> int:
    return int.from_bytes(hashlib.blake2b(repr(parts).encode(), digest_size=8).digest(), signed=True)


def text_key(record: Record) -> int:
    """Identifies a text by its id if it has one, so that a corrected title is not a second text."""
    if record.id and record.id != record.manifestation_id:
        return _digest(record.id)
    names = [text.key(credit.name) for credit in record.creators]
    return _digest(record.id, text.key(record.full_title), names, expression_key(record))


def identity_of(profile: Profile, *, is_bare: bool = False) -> int:
    """It is equal for texts that nothing tells apart. A bare one, as the first release stored, has only titles and names."""
    title, credits, book = profile.titles[0], profile.credits, profile.publication
    if profile.work_number or profile.work_uri:
        return _digest(profile.work_number or (profile.work_uri, title.numbering))
    uniform = [each.whole for each in profile.titles[1:2] if each.source is TitleOrigin.UNIFORM]
    parts = (title.whole, title.numbering, uniform, credits.creators, credits.adapters, profile.family)
    marks = [sorted(each) if isinstance(each, frozenset) else each for each in credits.marks]
    genre = profile.genre if profile.genre != PROSE else ""  # that is too often left unsaid
    of_makers = (any(marks) and marks, credits.stated, genre, credits.supervisors)
    of_the_book = (
        book.issn,
        book.series,
        book.number_in_series,
        book.publisher and (book.publisher, book.year),
        book.isbns,
    )
    return _digest(*parts, *(() if is_bare else filter(None, of_makers + of_the_book)))


def stored_texts(lookup: str, ids: Iterable[int], *, replaced_too: bool = False) -> list[StoredText]:
    """The entries whose `lookup`, such as manifestation_id, is one of `ids`, oldest first."""
    texts = ImportedText.objects.all() if replaced_too else ImportedText.objects.filter(replaced_by=None)
    columns = ("pk", "key", "identity", "record", "listing__description", "manifestation_id")
    columns += (
        "listing__source_id",
        "expression_id",
        "expression__work_id",
        "expression__status",
        "is_in_its_book",
    )  # type: ignore[assignment]
    in_its_book = Embodiment.objects.filter(
        manifestation=OuterRef("manifestation"), expression=OuterRef("expression")
    )
    rows = values_among(texts.annotate(is_in_its_book=Exists(in_its_book)), lookup, ids, *columns)
    successors = _successors({row[5] for row in rows if not row[-1]})
    found = []
    for pk, key, identity, own, whole, book, source, *expression, _is_in_its_book in rows:
        stored = whole if own is None else own
        record = Record.from_stored(stored) if stored else None
        expression_id, work_id, status = successors.get((book, expression[0]), expression)
        found.append(
            StoredText(
                pk, key, identity, record, book, source, expression_id, work_id, status == Entity.ACTIVE
            )
        )
    return sorted(found, key=lambda former: former.id)


def _successors(book_ids: set[int]) -> dict[tuple[int, int], tuple[int, int, str]]:
    """Gives the Expression, with its Work and status, that a split or a merge has put in another's place in a book."""
    moves = Revision.objects.filter(kind="manifestation", diff__has_key="expressions").order_by("pk")
    moves = moves.filter(change__action__in=("split", "merge"), change__undone_by=None) | moves.filter(
        change__action="undo", change__undone_by=None, change__undoes__undoes__action__in=("split", "merge")
    )
    now: dict[int, dict[int, int]] = defaultdict(dict)
    for book, diff in values_among(moves, "entity_id", book_ids, "entity_id", "diff"):
        before, after = diff["expressions"]
        gone, come = (
            [pk for pk in one if pk not in other] for one, other in ((before, after), (after, before))
        )
        replaced = dict(zip(gone, come, strict=False))
        now[book] = {old: replaced.get(pk, pk) for old, pk in now[book].items()} | replaced
    facts = values_among(
        Expression.objects.all(),
        "pk",
        {pk for each in now.values() for pk in each.values()},
        "pk",
        "work_id",
        "status",
    )
    by_id = {row[0]: row for row in facts}
    return {(book, old): by_id[pk] for book in now for old, pk in now[book].items()}


def works_by_identity(identities: Iterable[int]) -> dict[int, int]:
    """The Work that such texts now belong to, after any merge, move or change of title."""
    texts = ImportedText.objects.filter(replaced_by=None, expression__status=Entity.ACTIVE)
    in_its_book = Embodiment.objects.filter(
        manifestation=OuterRef("manifestation"), expression=OuterRef("expression")
    )
    texts = texts.filter(Exists(in_its_book) | ~Q(manifestation__status=Entity.ACTIVE))
    found: dict[int, int] = {}
    for batch in batches(identities) if ImportedText.objects.exists() else ():
        of_batch = texts.filter(identity__in=batch).values_list("identity")
        found.update(of_batch.annotate(Min("expression__work_id")))
    return found


class Provenance(NamedTuple):
    """Says whether an import made an entity, and what people have done to it since."""

    is_imported: bool  # made by an import
    last_edit: int  # the last change to it that a person made; 0 for none
    edited: frozenset[str]  # the fields whose present value is a person's


def provenance(
    entity_type: EntityType, ids: Iterable[int], by_machine: tuple[str, ...] = _BY_MACHINE
) -> dict[int, Provenance]:
    logged = Revision.objects.filter(kind=entity_type.kind).exclude(activity=Revision.TOUCH).order_by("pk")
    columns = (
        "entity_id",
        "activity",
        "diff",
        "change",
        "change__action",
        "change__note",
        "change__undoes__action",
    )
    revisions = defaultdict(list)
    for pk, activity, diff, change, action, note, undone in values_among(logged, "entity_id", ids, *columns):
        if peer_links.ACTION in (action, undone):
            continue
        is_machines = (
            action in by_machine or undone in by_machine or (action, note) == ("remedy", TAKEN_FROM_FILE)
        )
        revisions[pk].append((activity, diff, 0 if is_machines else change))
    every_field = frozenset([*entity_type.columns, *entity_type.lists])
    return {pk: _provenance(of_entity, every_field) for pk, of_entity in revisions.items()}


def _provenance(revisions: list[tuple[str, Diff, int]], every_field: frozenset[str]) -> Provenance:
    last_edit = max(edit for _activity, _diff, edit in revisions)
    is_imported = any(activity == Revision.CREATE and not edit for activity, _diff, edit in revisions)
    if not is_imported or not last_edit:
        return Provenance(is_imported, last_edit, frozenset() if is_imported else every_field)
    imported: dict[str, object] = {}  # the value that each edited field had before
    for _activity, diff, edit in revisions:
        for name, (before, after) in diff.items():
            if not edit or imported.setdefault(name, before) == after:
                imported.pop(name, None)
    return Provenance(is_imported, last_edit, frozenset(imported))


def untouched(entity_type: EntityType, ids: Iterable[int]) -> set[int]:
    """Gives the entities that hold nothing of a person's. What a split decided of a Work is kept by its Decision."""
    if entity_type.model is Agent:
        return {pk for pk, found in provenance(entity_type, ids).items() if not found.last_edit}
    found = provenance(entity_type, ids, (*_BY_MACHINE, "split"))
    return {pk for pk, each in found.items() if not each.last_edit or not each.edited}
