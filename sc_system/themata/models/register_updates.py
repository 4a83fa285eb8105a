"""Brings the registers into line with Themata that have changed. It takes `apps`, so that a migration can too."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from django.apps import apps as installed_apps
from django.apps.registry import Apps

from sc_system.themata.models import Entry, Register, Thema, filing, notations, register_names, thema_items
from shared.base.database import batches, insert_rows
from shared.changes.models import Revision

Filed = tuple[str, str, int]  # a register, a key and a position
_COLUMNS = ("register", "key", "position", "thema_id")
_READING_SCRIPTS = ("Kana", "Hira", "Hrkt")


def refile(ids: Iterable[int], apps: Apps = installed_apps) -> None:
    entries, growth = apps.get_model("themata", "Entry"), Counter[str]()
    for batch in batches(sorted(ids)):
        stored = {row[1:]: row[0] for row in _of(entries, "thema", batch).values_list("pk", *_COLUMNS)}
        wanted = dict.fromkeys(_wanted(batch, apps))
        gone, new = [row for row in stored if row not in wanted], [row for row in wanted if row not in stored]
        for some in batches(gone):
            entries.objects.filter(pk__in=map(stored.get, some)).delete()
        insert_rows(entries, _COLUMNS, new)
        growth.update(row[0] for row in new)
        growth.subtract(row[0] for row in gone)
    _resize(apps.get_model("themata", "Register"), growth)


def entries_of_staged(ids: list[int]) -> list[tuple[str, str, int, int]]:
    """Working them out needs no lock. `add` stores them."""
    return sorted(set(_wanted(ids, installed_apps, Thema.STAGED)))


def add(entries: list[tuple[str, str, int, int]]) -> None:
    insert_rows(Entry, _COLUMNS, entries)
    _resize(Register, Counter(entry[0] for entry in entries))


def _of(model: Any, column: str, ids: list[int]) -> Any:
    """The ids of an import are a run, and a range is much quicker to ask for."""
    is_a_run = ids[-1] - ids[0] == len(ids) - 1
    wanted = {f"{column}__gte": ids[0], f"{column}__lte": ids[-1]} if is_a_run else {f"{column}__in": ids}
    return model._base_manager.filter(**wanted).order_by()


def _resize(model: Any, growth: Counter[str]) -> None:
    for names in batches(name for name in growth if growth[name]):
        held = model.objects.filter(pk__in=names)
        sizes = Counter(dict(held.values_list("name", "size")))
        held.delete()
        rows = [(name, name.rpartition(":")[0], sizes[name] + growth[name]) for name in names]
        insert_rows(model, ("name", "family", "size"), [row for row in rows if row[2]])


def _wanted(ids: list[int], apps: Apps, status: str = Thema.ACTIVE) -> Iterator[tuple[str, str, int, int]]:
    def rows(model: str, *columns: str) -> dict[int, list[Any]]:
        found = _of(apps.get_model("themata", model), "thema", ids).values_list(
            "thema_id", *columns, named=True
        )
        by_thema = defaultdict(list)
        for row in found:
            by_thema[row.thema_id].append(row)
        return by_thema

    nomens = rows("Nomen", "position", "type", "text", "reading", "language", "script")
    parents = rows("Broader", "target_id", "target__scheme_id", "target__withdrawn")
    mappings = rows("Mapping", "position")
    revisions = _of(apps.get_model("changes", "Revision"), "entity_id", ids)
    edits = revisions.filter(kind="thema", activity=Revision.UPDATE).values_list("entity_id", "change_id")
    last_edits = dict(sorted(edits))
    themata = _of(apps.get_model("themata", "Thema"), "pk", ids).filter(status=status)
    for thema in themata.values_list(
        "pk", "scheme_id", "kind", "withdrawn", "notation", "captions", named=True
    ):
        pk, scheme = thema.pk, thema.scheme_id
        filed = [(register_names.name(register_names.ALL, scheme), "", 0), *_in_the_tree(thema, parents[pk])]
        filed += [
            (register_names.name(register_names.MAPPINGS, scheme), "", each.position) for each in mappings[pk]
        ]
        if pk in last_edits:
            filed.append((register_names.name(register_names.CHANGED, scheme), f"{last_edits[pk]:012x}", 0))
        if not thema.withdrawn:
            filed += _by_label(thema, nomens[pk])
        yield from ((*each, pk) for each in filed)


def _in_the_tree(thema: Any, parents: list[Any]) -> Iterator[Filed]:
    """A withdrawn Thema leaves the tree, and what is still in force below it comes to the top."""
    if thema.notation:
        key = "0" + filing.key(filing.naturally(notations.normalised(thema.notation).casefold()))
    else:
        language, caption, reading = next(iter(thema.captions), ("", "", ""))
        key = "1" + filing.key(filing.naturally(filing.form(filing.reading_of(caption, reading, language))))
    if thema.withdrawn:
        yield register_names.name(register_names.WITHDRAWN, thema.scheme_id), key, 0
        return
    yield from ((register_names.name(register_names.UNDER, parent.target_id), key, 0) for parent in parents)
    if all(parent.target__withdrawn or parent.target__scheme_id != thema.scheme_id for parent in parents):
        yield register_names.name(register_names.TOP, thema.scheme_id), key, 0


def _by_label(thema: Any, nomens: list[Any]) -> Iterator[Filed]:
    labels = [nomen for nomen in nomens if nomen.type != thema_items.NOTATION]
    main_language = thema.captions[0][0] if thema.captions else ""
    # Some publishers give the reading of a Japanese label as a second label, in another script.
    spelt_out = {n.type: n.text for n in labels if n.language == "ja" and n.script in _READING_SCRIPTS}
    has_plain = any(nomen.language == "ja" and not nomen.script for nomen in labels)
    preferred = {(nomen.text, nomen.language) for nomen in labels if nomen.type == thema_items.PREFERRED}
    for nomen in labels:
        yield (
            register_names.name(register_names.LABELS, thema.scheme_id),
            filing.label_key(nomen.text),
            nomen.position,
        )
        is_a_reading = has_plain and nomen.language == "ja" and nomen.script in (*_READING_SCRIPTS, "Latn")
        leads_to_itself = nomen.type != thema_items.PREFERRED and (nomen.text, nomen.language) in preferred
        is_listed = not (nomen.type == thema_items.HIDDEN or is_a_reading or leads_to_itself)
        if is_listed and thema.kind != Thema.COLLECTION:
            language = (nomen.language or main_language).partition("-")[0]
            is_read = nomen.type == thema_items.PREFERRED and language == "ja"
            reading = nomen.reading or (spelt_out.get(nomen.type, "") if is_read else "")
            form = filing.form(filing.reading_of(nomen.text, reading, language))
            register = register_names.index_name(thema.scheme_id, language, filing.letter(form))
            yield register, filing.key(filing.naturally(form)), nomen.position
