"""Carries a record's corrections into its Work, Expression and Agents. What a cataloguer wrote stays."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from shared.biblio.grouping.profiles import realisers
from shared.biblio.records.record import Credit, Record
from shared.changes.editing import Editor
from shared.changes.types import EntityType, State
from we_system.catalogue.models import Agent, Work
from we_system.catalogue.services.entity_types import AGENT, EXPRESSION, WORK
from we_system.imports.queries import history
from we_system.imports.queries.history import StoredText
from we_system.imports.services import differences, states
from we_system.imports.services.agents import Agents
from we_system.imports.services.planning.pairing import is_same_work
from we_system.imports.services.reading.books import Entry
from we_system.imports.services.subjects import Themata, subjects_of
from we_system.imports.services.writing.work_texts import Place, WorkTexts, texts_of_works

_TITLE = ("title", "title_language", "title_reading")


class Correction(NamedTuple):
    """A record as an earlier import wrote it, beside what the file now says."""

    former: StoredText
    entry: Entry
    work_id: int  # where it is now
    expression_id: int
    is_pinned: bool

    @property
    def place(self) -> Place:
        return self.former.manifestation_id, self.entry.key, self.expression_id

    @property
    def before(self) -> Record:
        """Gives the earlier record. Where that is unknown, everything counts as corrected unless the Work is the same."""
        return self.former.record or (
            self.entry.record if is_same_work(self.entry, self.former) else Record("")
        )


class Corrector:
    """Updates Works, Expressions and Agents from corrected records."""

    def __init__(self, editor: Editor, agents: Agents, themata: Themata) -> None:
        self.editor, self.agents, self.themata = editor, agents, themata
        self._uncredited: set[int] = set()

    def correct(self, corrections: Sequence[Correction]) -> set[int]:
        """Gives the Agents that have lost a credit."""
        work_ids = {each.former.work_id for each in corrections} | {each.work_id for each in corrections}
        self._texts = texts_of_works(work_ids)
        expression_ids = {text.expression_id for texts in self._texts.values() for text in texts.all}
        self._states: dict[EntityType, dict[int, State]] = {
            WORK: WORK.read(work_ids),
            EXPRESSION: EXPRESSION.read(expression_ids),
        }
        # What this very change made has no history yet.
        self._edited = {
            kind: dict.fromkeys(of_kind, frozenset[str]())
            | {pk: found.edited for pk, found in history.provenance(kind, of_kind).items()}
            for kind, of_kind in self._states.items()
        }
        for each in corrections:
            self._correct_agents(each.before, each.entry.record)
            self._correct_work(each) if each.work_id == each.former.work_id else self._leave_work(each)
            if each.expression_id == each.former.expression_id:
                self._correct_expression(each)
        for entity_type, of_type in self._states.items():
            self.editor.update_many(entity_type.model, of_type)
        return self._uncredited

    def _correct_work(self, each: Correction) -> None:
        before, after = _work_values(each.before), _work_values(each.entry.record)
        texts, own = self._texts[each.work_id], each.place
        has_others = texts.places.holds_other_than(own)
        # Held in a Work by a cataloguer's choice, it does not speak for that Work's other books.
        is_outvoted = each.is_pinned and any(
            not is_same_work(each.entry, other) for other in texts.unlike_ones(but=own)
        )
        rank = states.rank_as_head(each.entry.record)
        has_a_better_name = any(
            its_rank < rank and places.holds_other_than(own)
            for its_rank, places in texts.by_title[before["title"]].items()
        )
        named_it = self._states[WORK][each.work_id]["title"] == before["title"] and not has_a_better_name
        for name in after:
            is_its_own = not has_others or (named_it if name in _TITLE else None)
            self._correct(each, WORK, name, before[name], after[name], is_its_own, is_outvoted)
        self._correct_subjects(each, texts, own, each.entry.record)

    def _leave_work(self, each: Correction) -> None:
        """A Work that was named after the record is named after those that remain."""
        pk = each.former.work_id
        texts, title = self._texts[pk], _work_values(each.before)["title"]
        if self._states[WORK][pk]["title"] == title and texts.head and not texts.by_title[title]:
            for name, value in _work_values(texts.head).items():
                if name not in self._edited[WORK][pk]:
                    self._set(WORK, pk, name, value)
        self._correct_subjects(each, texts, None, None)

    def _correct_expression(self, each: Correction) -> None:
        title, former_title = (self._states[WORK][pk]["title"] for pk in (each.work_id, each.former.work_id))
        before, after = (
            _expression_values(each.before, former_title),
            _expression_values(each.entry.record, title),
        )
        pk = each.expression_id
        is_alone = not self._texts[each.work_id].by_expression[pk].holds_other_than(each.place)
        is_outvoted, edited = each.is_pinned and not is_alone, self._edited[EXPRESSION][pk]
        titles_it = is_alone and "title" not in self._edited[WORK][each.work_id]
        for name in after:
            if name in _TITLE and name not in edited and titles_it:
                self._set(EXPRESSION, pk, name, after[name])
            elif name not in _TITLE or name in edited or self._states[EXPRESSION][pk]["title"]:
                self._correct(
                    each, EXPRESSION, name, before[name], after[name], is_alone or None, is_outvoted
                )

    def _correct(
        self,
        each: Correction,
        kind: EntityType,
        name: str,
        before: Any,
        after: Any,
        is_its_own: bool | None,
        is_outvoted: bool,
    ) -> None:
        """Corrects one field. With `is_its_own` unknown, the field is the record's if it has its former value, or none."""
        if before == after:
            return
        pk = each.work_id if kind is WORK else each.expression_id
        present = self._states[kind][pk][name]
        differences.forget(each.former, kind, name)
        if name in self._edited[kind][pk] or is_outvoted:
            if not differences.agree(name, present, after):
                differences.note(
                    self.editor, each.former.manifestation_id, each.expression_id, kind, name, before, after
                )
                self.editor.touch(Work, [each.work_id])
        elif is_its_own or (is_its_own is None and (not present or differences.agree(name, present, before))):
            self._set(kind, pk, name, after)

    def _set(self, kind: EntityType, pk: int, name: str, value: Any) -> None:
        state = self._states[kind][pk]
        if name == "credits":
            self._uncredited.update(row["agent_id"] for row in state["credits"])
            self.agents.resolve(self.editor, value)
            value = self.agents.rows(value, "author" if kind is WORK else "contributor")
        if kind is WORK and name == "title":
            self._retitle_expressions(pk, value)
        state[name] = value

    def _retitle_expressions(self, work_id: int, title: str) -> None:
        """An Expression has a title of its own only where that is not its Work's."""
        texts = {text.expression_id: text.record for text in reversed(self._texts[work_id].all)}
        for pk, record in texts.items():
            state = self._states[EXPRESSION][pk]
            if record and state["title"] in ("", title) and not self._edited[EXPRESSION][pk] & set(_TITLE):
                wanted = states.expression_state(record, title)
                state |= {name: wanted[name] for name in _TITLE if name in wanted}

    def _correct_subjects(
        self, each: Correction, texts: WorkTexts, own: Place | None, after: Record | None
    ) -> None:
        """Takes away the subjects that no record has any more. New ones come with those of every other record."""
        before, now = (subjects_of(record) if record else [] for record in (each.before, after))
        pk = each.former.work_id
        if before == now or texts.unrecorded.holds_other_than(own):
            return
        held = {term for term, places in texts.by_subject.items() if places.holds_other_than(own)}
        lost = {number.term for number in before} - {number.term for number in now} - held
        present = self._states[WORK][pk]["subjects"]
        gone = self.themata.ids_named(lost, present, held | {each.term for each in now})
        if "subjects" not in self._edited[WORK][pk]:
            self._states[WORK][pk]["subjects"] = [thema for thema in present if thema not in gone]
        elif after:
            differences.forget(each.former, WORK, "subjects")
            differences.note(
                self.editor,
                each.former.manifestation_id,
                each.expression_id,
                WORK,
                "subjects",
                gone,
                self.themata.ids(now),
            )
            self.editor.touch(Work, [pk])

    def _correct_agents(self, before: Record, after: Record) -> None:
        """A name that gains or changes its reading."""
        readings = {credit.name: credit.reading for credit in _credited(before)}
        for credit in _credited(after):
            if credit.reading and readings.get(credit.name, credit.reading) != credit.reading:
                self.agents.resolve(self.editor, [credit])
                pk = self.agents.rows([credit], "")[0]["agent_id"]
                is_ours = "reading" not in history.provenance(AGENT, [pk])[pk].edited
                if is_ours and AGENT.read([pk])[pk]["reading"] in ("", readings[credit.name]):
                    self.editor.update_many(Agent, {pk: {"reading": credit.reading}})


def _credited(record: Record) -> list[Credit]:
    return states.work_credits(record) + realisers(record)


def _work_values(record: Record) -> State:
    return states.work_state(record) | {"credits": states.work_credits(record)}


def _expression_values(record: Record, work_title: str) -> State:
    return states.expression_state(record, work_title) | {"credits": realisers(record)}
