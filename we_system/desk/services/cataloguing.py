"""What the desk's buttons do. Each is one change."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext as _

from shared.base import text
from shared.base.errors import InputError
from shared.base.vocabulary import WORK_ROLES
from shared.biblio.records.record import Record
from shared.changes.editing import Editor
from we_system.catalogue.models import Manifestation, Work
from we_system.catalogue.models.relation_types import HAS_PART
from we_system.catalogue.queries.loading import work_ids_in
from we_system.catalogue.services.agents import credit_rows
from we_system.catalogue.services.entity_types import WORK
from we_system.catalogue.services.expressions import realise
from we_system.catalogue.services.relations import add_relations
from we_system.catalogue.services.works import save_work

# The desk's form once it is checked: `languages` is a list of codes, `contents` one of titles with their creators,
# and `work` holds the attributes of a new Work.
Entered = Mapping[str, Any]


def _credits(rows: Sequence[Mapping[str, str]], record: Record | None) -> list[dict[str, Any]]:
    """A name that is still as the hub gave it brings its reading and authority URI."""
    known = {
        credit.name: asdict(credit) for credit in (record.creators + record.contributors if record else [])
    }
    return [{**known.get(row["name"], {}), **row} for row in rows]


def expressions_in(given: Entered, record: Record | None, *, titled: bool = True) -> list[dict[str, Any]]:
    common = {"content_type": given["content_type"], "version": given["version"]}
    common["credits"] = _credits(given["contributors"], record)
    first, *others = given["languages"]
    # The book's title, and its translator, cannot be right for every language in it.
    untranslated = [credit for credit in common["credits"] if credit["role"] != "translator"]
    return [
        {**common, "language": first, "title": given["expression_title"] if titled else ""},
        *({**common, "language": language, "credits": untranslated} for language in others),
    ]


def add_subjects(editor: Editor, work: Work, subjects: Sequence[int]) -> None:
    save_work(editor, work, {"subjects": [*WORK.state(work)["subjects"], *subjects]})


def new_work(editor: Editor, given: Entered, record: Record | None) -> Work:
    return save_work(editor, None, given["work"] | {"credits": _credits(given["creators"], record)})


def enter_contents(editor: Editor, given: Entered, record: Record | None, link: Manifestation) -> list[Work]:
    """Returns the Works that the book's subjects belong to: the whole if there is one, else every part."""
    if not given["contents"]:
        raise InputError(_("Enter at least one title."), field="contents")
    in_book = list(Work.objects.filter(pk__in=work_ids_in(link.pk)))
    titles_by_creator: dict[int, dict[str, Work]] = {}
    parts = []
    for title, names in given["contents"]:
        credits = _credits([{"name": name} for name in names] or given["creators"], record)
        rows = credit_rows(editor, credits, WORK_ROLES)
        creator_id = rows[0]["agent_id"] if rows else 0
        if creator_id not in titles_by_creator:
            # Without a creator, an equal title proves nothing unless it is in this very book.
            known = (
                Work.objects.active().filter(credits__agent=creator_id).order_by("-pk") if rows else in_book
            )
            titles_by_creator[creator_id] = {text.key(work.title) or work.title: work for work in known}
        titles, key = titles_by_creator[creator_id], text.key(title) or title
        if key not in titles:
            titles[key] = save_work(editor, None, {"title": title, "credits": credits})
        realise(editor, titles[key], link, expressions_in(given, record, titled=False))
        parts.append(titles[key])
    if not given["with_whole"]:
        return parts
    whole = new_work(editor, given, record)
    add_relations(editor, whole, *((HAS_PART, part.url) for part in parts))
    realise(editor, whole, link, expressions_in(given, record))
    return [whole]
