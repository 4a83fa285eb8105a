"""Gives each book the credits of its records that neither its Works nor its Expressions carry."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from shared.base import text
from shared.base.database import values_among
from shared.base.sequences import distinct
from shared.biblio.grouping.names import is_read_alike, may_be_transcriptions, name_form, same_person
from shared.biblio.grouping.profiles import realisers
from shared.biblio.records.record import Credit, Record
from shared.changes.editing import Editor, editing
from shared.changes.models import Entity
from shared.changes.types import State
from shared.changes.undo import through_merges
from we_system.catalogue.models import Agent, Listing, Manifestation
from we_system.catalogue.queries import sql
from we_system.catalogue.services.entity_types import AGENT, MANIFESTATION, WORK
from we_system.imports.queries import history
from we_system.imports.services import states
from we_system.imports.services.agents import Agents
from we_system.imports.services.writing.batch_size import BatchSizer
from we_system.imports.services.writing.spellings import join_spellings
from we_system.imports.services.writing.tidying import delete_unused

Records = Mapping[int, Sequence[Record]]  # by book


class _Creator(NamedTuple):
    work_id: int
    is_first: bool
    names: list[str]

    def may_be(self, credit: Credit) -> bool:
        if credit.name in self.names:
            return True
        form, forms = name_form(credit.name), list(map(name_form, self.names))
        return any(
            rule(form, each) for rule in (same_person, is_read_alike, may_be_transcriptions) for each in forms
        )


def records_of(members: Mapping[int, int]) -> dict[int, list[Record]]:
    """Gives what the sources now say of each book. `members` leads from a Manifestation to the one that it is now."""
    records = defaultdict(list)
    for former in history.stored_texts("manifestation_id", members):
        if former.record:
            records[members[former.manifestation_id]].append(former.record)
    return dict(records)


def credit_books(editor: Editor, agents: Agents, records: Records, earlier: Records) -> None:
    """Adds and removes only what has changed since the `earlier` records, so a cataloguer's edits stay."""
    works = {pk: distinct(work for _text, work in pairs) for pk, pairs in sql.contents(records).items()}
    creators = _creators({work for each in works.values() for work in each})
    wanted = {
        pk: _uncarried(records[pk], [each for work in works[pk] for each in creators[work]]) for pk in works
    }
    present = MANIFESTATION.read([pk for pk in wanted if wanted[pk] or pk in earlier])
    bare = history.provenance(
        MANIFESTATION, [pk for pk in earlier if wanted.get(pk) and not present[pk]["credits"]]
    )
    # These have never had their credits, or lost them when they were withdrawn.
    earlier = {pk: each for pk, each in earlier.items() if pk not in bare or "credits" in bare[pk].edited}
    names = _names({row["agent_id"] for state in present.values() for row in state["credits"]})
    added, kept = {}, {}
    for pk, state in present.items():
        before = _stated(earlier.get(pk, ()))
        gone = before - _stated(records[pk]) if before else before
        added[pk] = [credit for credit in wanted[pk] if _key(credit) not in before]
        kept[pk] = [
            row
            for row in state["credits"]
            if gone.isdisjoint((text.key(name), row["role"]) for name in names[row["agent_id"]])
        ]
    agents.resolve(editor, (credit for each in added.values() for credit in each))
    credits: dict[int, State] = {
        pk: {"credits": distinct(kept[pk] + agents.rows(added[pk], ""))} for pk in present
    }
    editor.update_many(Manifestation, credits, present)
    delete_unused(
        editor,
        AGENT,
        {row["agent_id"] for pk in present for row in present[pk]["credits"] if row not in kept[pk]},
    )
    join_spellings(editor, ((work, _credits(records[pk])) for pk in works for work in works[pk]))


def credit_earlier_books() -> None:
    """Credits the books that were imported before books had credits, from the records that were kept then."""
    waiting = Listing.objects.held().filter(lacks_credits=True).exclude(manifestation__status=Entity.DELETED)
    books, agents = dict(waiting.order_by("pk").values_list("pk", "manifestation_id")), Agents()
    for ids in BatchSizer().batches(books):
        with editing("", history.ACTION) as editor:
            survivor = through_merges()
            members = {books[pk]: survivor(Manifestation, books[pk]) or 0 for pk in ids}
            records = records_of(members)
            credit_books(editor, agents, records, {})
            # The first release kept no records, so its books wait until a file gives them again.
            done = [pk for pk in ids if members[books[pk]] in records]
            Listing.objects.filter(pk__in=done).update(lacks_credits=False)


def _names(agent_ids: Iterable[int]) -> dict[int, list[str]]:
    found = values_among(Agent.objects.all(), "pk", agent_ids, "pk", "name", "variant_names")
    return {pk: [name, *variants] for pk, name, variants in found}


def _creators(work_ids: set[int]) -> dict[int, list[_Creator]]:
    credited = sql.credits("work", work_ids, lambda agent_id, *_others: agent_id)
    names = _names({pk for each in credited.values() for pk in each})
    return {
        work: [_Creator(work, not place, names[pk]) for place, pk in enumerate(credited[work])]
        for work in work_ids
    }


def _with_role(credit: Credit, default: str) -> Credit:
    return credit if credit.role else replace(credit, role=default)


def _credits(records: Iterable[Record]) -> list[Credit]:
    return [credit for record in records for credit in (*record.creators, *record.contributors)]


def _key(credit: Credit) -> tuple[str, str]:
    return text.key(credit.name), credit.role


def _stated(records: Sequence[Record]) -> set[tuple[str, str]]:
    creators = (_with_role(credit, "author") for record in records for credit in record.creators)
    others = (_with_role(credit, "contributor") for record in records for credit in record.contributors)
    return set(map(_key, (*creators, *others)))


def _uncarried(records: Sequence[Record], creators: list[_Creator]) -> list[Credit]:
    found = _other_creators(records, creators)
    for record in records:
        carried = [*states.work_credits(record), *realisers(record)]
        found += (_with_role(credit, "contributor") for credit in _credits([record]) if credit not in carried)
    return found


def _other_creators(records: Sequence[Record], creators: list[_Creator]) -> list[Credit]:
    """Gives the creators whom this book names and its Works do not, such as a later edition's second author."""
    known = {name for creator in creators for name in creator.names}
    stated = [
        (place, credit) for record in records for place, credit in enumerate(states.work_credits(record))
    ]
    others = [
        (place, credit)
        for place, credit in stated
        if credit.name not in known and not any(creator.may_be(credit) for creator in creators)
    ]
    if not others:
        return []
    # A cataloguer who has edited a Work's creators has said who they are.
    works = history.provenance(WORK, {creator.work_id for creator in creators})
    if any("credits" in work.edited for work in works.values()):
        return []
    # The book joined the Work, so a main creator whom it seems not to name is there under another name.
    is_renamed = any(
        creator.is_first and not any(creator.may_be(credit) for _place, credit in stated)
        for creator in creators
    )
    return [_with_role(credit, "author") for place, credit in others if place or not is_renamed]
