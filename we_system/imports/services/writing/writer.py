"""The last pass of an import. Whole books go in, a batch to a change, so a kill loses none in part."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from shared.biblio.grouping.grouper import Doubt
from shared.biblio.grouping.profiles import realisers
from shared.biblio.records.record import Record
from shared.changes.editing import Editor
from shared.changes.models import Entity
from shared.changes.types import State
from we_system.catalogue.models import Expression, Work
from we_system.imports.queries import history
from we_system.imports.queries.history import StoredText
from we_system.imports.services import states
from we_system.imports.services.agents import Agents
from we_system.imports.services.planning.grouping import expressions_by_key
from we_system.imports.services.planning.plan import STAYS, Plan
from we_system.imports.services.subjects import Themata
from we_system.imports.services.writing import crediting, own_values
from we_system.imports.services.writing.batch_size import BatchSizer
from we_system.imports.services.writing.correcting import Correction, Corrector
from we_system.imports.services.writing.manifestations import ManifestationWriter, PendingBook, PendingText
from we_system.imports.services.writing.tidying import remove_unused
from we_system.matching.services.queueing import queue_pairs


class Batch(NamedTuple):
    """The books that go into one change."""

    books: list[PendingBook]
    heads: dict[int, Record]  # the record that names each Work that has no id yet
    head_titles: dict[int, str]  # the titles of those records, where the plan has them


def prepared_batches(plan: Plan, sizer: BatchSizer) -> Iterator[Batch]:
    """Loads the books of each batch. That needs no lock, so others can write meanwhile."""
    batch, size = Batch([], {}, {}), 0
    for planned in plan.books:
        book = plan.book_to_write(planned)
        entries = list(book.entries()) if planned.steps else []
        placed = [PendingText(*pair) for pair in zip(entries, planned.steps, strict=True)]
        for each in placed:
            if each.step.node != STAYS:
                each.work = work = plan.grouper.work_of(each.step.node)
                if work not in plan.work_ids and work not in batch.heads:
                    head = plan.heads[work]
                    is_here = head.first_offset == planned.rows.offsets[0]
                    batch.heads[work] = entries[head.position].text if is_here else plan.head_of(work)
                    batch.head_titles[work] = planned.steps[head.position].title if is_here else ""
        batch.books.append(PendingBook(planned, book, placed))
        size += len(placed) or 1
        if size >= sizer.size:
            yield batch
            batch, size = Batch([], {}, {}), 0
    if batch.books:
        yield batch


class Writer:
    """Writes an import's plan, one batch at a time."""

    def __init__(self, plan: Plan, themata: Themata, on_problem: Callable[[str], None]) -> None:
        self.on_problem = on_problem
        self.plan, self.themata, self.agents = plan, themata, Agents()
        self._reused: set[int] = set()
        self._doubts: dict[int, list[Doubt]] = defaultdict(list)
        self._doubts_about_known = []
        for doubt in plan.doubts:
            for work in (new := set(doubt[:2]) - plan.work_ids.keys()):
                self._doubts[work].append(doubt)
            self._doubts_about_known += [] if new else [doubt]

    def write(self, editor: Editor, batch: Batch) -> None:
        placed = [each for book in batch.books for each in book.placed]
        dropped = [pk for book in batch.books if book.planned.update for pk in book.planned.update.dropped]
        stored_text_ids = [each.step.stored_text_id for each in placed if each.step.stored_text_id] + dropped
        stored_texts = {each.id: each for each in history.stored_texts("pk", stored_text_ids)}
        for each in placed:
            each.former = stored_texts.get(each.step.stored_text_id)
            each.expression_id = each.former.expression_id if each.former else 0
        moving = [each for each in placed if each.step.node != STAYS]
        titles = self._follow_existing(batch, moving)
        credits = [credit for record in batch.heads.values() for credit in record.creators]
        self.agents.resolve(
            editor, credits + [credit for each in moving for credit in realisers(each.entry.record)]
        )
        present = expressions_by_key(titles)
        titles |= self._create_works(editor, batch)
        self._give_expressions(editor, moving, present, titles)
        books = ManifestationWriter(self.plan, editor, self.themata, batch.books, stored_texts)
        earlier = crediting.records_of(books.stored_books.members)
        new = books.write()
        if stored_texts:
            self._correct(editor, batch, stored_texts)
        crediting.credit_books(
            editor, self.agents, new | crediting.records_of(books.stored_books.members), earlier
        )
        if stated := [
            self._stated(each) for each in placed if each.entry.record.attributes and each.step.is_written
        ]:
            own_values.fill(editor, stated, self.on_problem)
        self.themata.add_to(
            editor,
            {self.plan.work_ids[each.work] for each in moving}
            | {each.work_id for each in stored_texts.values()},
        )

    def _follow_existing(self, batch: Batch, moving: list[PendingText]) -> dict[int, str]:
        """Gives existing Works' titles by id. A cataloguer may have merged or deleted one since the plan was made."""
        ids, works = self.plan.work_ids, {each.work: each for each in moving}
        found = Work.objects.only("title", "status").in_bulk({ids[work] for work in works if work in ids})
        titles = {}
        for work in works.keys() & ids.keys():
            survivor = found[ids.pop(work)].survivor()
            if survivor.status == Entity.ACTIVE or survivor.pk in self.plan.inherited_works:
                ids[work], titles[survivor.pk] = survivor.pk, survivor.title
            else:
                batch.heads[work] = works[work].entry.text
        return titles

    def _create_works(self, editor: Editor, batch: Batch) -> dict[int, str]:
        plan, ids, heads = self.plan, self.plan.work_ids, batch.heads
        new_states: list[State] = [
            states.work_state(record, batch.head_titles.get(work, ""))
            | {
                "credits": self.agents.rows(states.work_credits(record), "author"),
                "subjects": self.themata.ids(plan.subjects.get(work, ())),
            }
            for work, record in heads.items()
        ]
        made = editor.insert(Work, new_states) if heads else []
        ids |= zip(heads, made, strict=True)
        doubts = [doubt for work in heads for doubt in self._doubts.pop(work, ())] + self._doubts_about_known
        self._doubts_about_known = []
        queue_pairs(
            (ids[one], ids[other], match) for one, other, match in doubts if one in ids and other in ids
        )
        return {pk: state["title"] for pk, state in zip(made, new_states, strict=True)}

    def _give_expressions(
        self,
        editor: Editor,
        moving: list[PendingText],
        present: dict[tuple[int, str], int],
        titles: dict[int, str],
    ) -> None:
        """An Expression that a correction would leave empty follows its book, with whatever was noted on it."""
        keys = [(self.plan.work_ids[each.work], each.step.expression_key) for each in moving]
        following: dict[int, State] = {}
        for each, key in zip(moving, keys, strict=True):
            pk = each.expression_id
            if key not in present and pk in self.plan.vacated_expressions and pk not in self._reused:
                present = {other: its for other, its in present.items() if its != pk} | {key: pk}
                following[pk] = {"work_id": key[0]}
                self._reused.add(pk)
        editor.update_many(Expression, following)
        new: dict[tuple[int, str], State] = {}
        for each, key in zip(moving, keys, strict=True):
            if key not in present and key not in new:
                credits = self.agents.rows(realisers(each.entry.record), "contributor")
                state = states.expression_state(each.entry.record, titles[key[0]], each.step.title)
                new[key] = state | {"work_id": key[0], "credits": credits}
        present |= zip(new, editor.insert(Expression, list(new.values())) if new else [], strict=True)
        for each, key in zip(moving, keys, strict=True):
            each.expression_id = present[key]

    def _correct(self, editor: Editor, batch: Batch, stored_texts: dict[int, StoredText]) -> None:
        corrections, heirs = [], {}
        for book in batch.books:
            works = {self._work_id(each) for each in book.placed}
            for each in book.placed:
                if each.former and each.step.is_written:
                    work_id = heirs[each.former.work_id] = self._work_id(each)
                    corrections.append(
                        Correction(each.former, each.entry, work_id, each.expression_id, each.step.is_pinned)
                    )
            if (update := book.planned.update) and update.absorbed and len(works) == 1:
                heirs |= {stored_texts[pk].work_id: min(works) for pk in update.dropped}
        credited = Corrector(editor, self.agents, self.themata).correct(corrections)
        expressions = {each.expression_id for each in stored_texts.values()}
        remove_unused(editor, expressions, {each.work_id for each in stored_texts.values()}, credited, heirs)

    def _work_id(self, placed: PendingText) -> int:
        if placed.step.node != STAYS:
            return self.plan.work_ids[placed.work]
        return placed.former.work_id if placed.former else 0

    def _stated(self, placed: PendingText) -> own_values.OwnValueSource:
        former, ids = placed.former, {"work": self._work_id(placed), "expression": placed.expression_id}
        stays = former and (former.work_id, former.expression_id) == tuple(ids.values())
        return own_values.OwnValueSource(
            placed.entry.record, former.record if former and stays else None, ids
        )
