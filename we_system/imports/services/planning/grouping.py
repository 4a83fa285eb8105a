"""Groups an import's texts with each other and with the Works that the catalogue already has."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from shared.base.database import batches, id_batches, values_among
from shared.biblio.grouping.comparison import identifies_a_work
from shared.biblio.grouping.evidence import Match
from shared.biblio.grouping.grouper import Doubt
from shared.biblio.grouping.profiles import expression_key
from shared.biblio.records.record import Credit, Record
from shared.services.search import indexing
from we_system.catalogue.models import Agent, Embodiment, Expression, Work
from we_system.catalogue.queries.loading import load_expressions
from we_system.catalogue.services.entity_types import EXPRESSION
from we_system.imports.models import ImportedText
from we_system.imports.queries import history
from we_system.imports.services.planning.plan import STAYS, Plan
from we_system.matching.models import DoubtfulPair
from we_system.matching.queries.candidates import candidates_of_many
from we_system.matching.queries.questions import connected
from we_system.matching.queries.work_profiles import work_profiles
from we_system.matching.services import reasons

# Searching for one text's candidates takes about as long as loading this many Works.
_WORKS_PER_SEARCH = 40


def group(plan: Plan) -> None:
    grouper, nodes = plan.grouper, list(plan.heads)
    compared = nodes + list(plan.pinned_works.keys() - plan.heads.keys())
    # These come first, and so win a tie: they follow whatever cataloguers did with the same texts before.
    for batch in batches(compared if ImportedText.objects.exists() else ()):
        profiles = (grouper.profiles[node] for node in batch)
        identities = {history.identity_of(each): each for each in profiles if identifies_a_work(each)}
        for identity, pk in history.works_by_identity(identities).items():
            plan.work_ids[grouper.add_existing(identities[identity], pk)] = pk
    for ids in _works_to_compare(plan, compared) if compared else ():
        for pk, profile in work_profiles(ids):
            plan.work_ids[grouper.add_existing(profile, pk)] = pk
    doubts = grouper.group()
    for node in nodes:
        if (work := grouper.work_of(node)) != node:
            head = plan.heads.pop(node)
            plan.heads[work] = min(head, plan.heads.get(work, head))
            if node in plan.subjects:
                plan.add_subjects(work, plan.subjects.pop(node))
    _inherit(plan)
    plan.doubts = _between_works(plan, doubts + list(_about_pinned_texts(plan)))
    _count(plan)


def _inherit(plan: Plan) -> None:
    """A Work that a correction would leave empty is corrected instead, and so keeps its URL."""
    works = set(plan.former_works.values())
    in_books = Counter[int]()
    staying = {plan.work_ids[work] for work in plan.heads.keys() & plan.work_ids.keys()}
    for ids in batches(plan.leaving):
        in_books.update(
            Embodiment.objects.filter(expression_id__in=ids).values_list("expression_id", flat=True)
        )
    plan.vacated_expressions = {pk for pk, count in plan.leaving.items() if count >= in_books[pk]}
    for ids in batches(works):
        present = Expression.objects.active().filter(work_id__in=ids).values_list("pk", "work_id")
        staying |= {work for pk, work in present if pk not in plan.vacated_expressions}
    for node, pk in plan.former_works.items():
        if pk not in staying and (work := plan.grouper.work_of(node)) not in plan.work_ids:
            plan.work_ids[work] = pk
            plan.inherited_works.add(pk)
            staying.add(pk)


def _about_pinned_texts(plan: Plan) -> Iterator[Doubt]:
    for node, pk in plan.pinned_works.items():
        stand_in = len(plan.grouper.profiles) + node
        plan.work_ids[stand_in] = pk
        yield Doubt(node, stand_in, Match(0.85, (reasons.CORRECTED,)))


def _between_works(plan: Plan, doubts: list[Doubt]) -> list[Doubt]:
    """Two Works of the catalogue are in doubt too, once a record has come that could be either."""
    kept: dict[frozenset[tuple[bool, int]], Doubt] = {}
    for doubt in doubts:
        works = [node if node in plan.work_ids else plan.grouper.work_of(node) for node in doubt[:2]]
        # Several nodes may stand for one Work of the catalogue.
        pair = frozenset((work in plan.work_ids, plan.work_ids.get(work, work)) for work in works)
        if len(pair) == 2 and all(work in plan.work_ids or work in plan.heads for work in works):
            kept.setdefault(pair, Doubt(works[0], works[1], doubt.match))
    for ids in batches({pk for pair in kept for is_known, pk in pair if is_known}):
        for queued in DoubtfulPair.objects.filter(right_id__in=ids).values_list("left_id", "right_id"):
            kept.pop(frozenset((True, pk) for pk in queued), None)
    return list(kept.values())


def _works_to_compare(plan: Plan, nodes: list[int]) -> Iterable[list[int]]:
    works = Work.objects.active()
    if works.count() <= len(nodes) * _WORKS_PER_SEARCH:
        return id_batches(works)
    indexing.catch_up()
    records = [plan.head_of(node) for node in nodes if node in plan.heads]
    return batches(sorted(candidates_of_many(records)))


def expressions_by_key(work_ids: Iterable[int]) -> dict[tuple[int, str], int]:
    """The Works' present Expressions, under the keys that texts of the same Expression have."""
    works: dict[int, int] = {}
    for ids in batches(work_ids):
        works.update(Expression.objects.active().filter(work_id__in=ids).values_list("pk", "work_id"))
    found: dict[tuple[int, str], int] = {}
    for pk, key in keys_of_expressions(sorted(works)).items():
        found.setdefault((works[pk], key), pk)
    # What a cataloguer has merged leads to its survivor.
    merged = Expression.objects.filter(status=Expression.MERGED)
    survivors = dict(values_among(merged, "merged_into_id", works, "pk", "merged_into_id"))
    for pk, state in EXPRESSION.read(survivors).items():
        names = Agent.objects.in_bulk([row["agent_id"] for row in state["credits"]])
        credits = [(names[row["agent_id"]].name, row["role"]) for row in state["credits"]]
        found.setdefault((works[survivors[pk]], _key_of(state, credits)), survivors[pk])
    return found


def keys_of_expressions(ids: list[int]) -> dict[int, str]:
    return {
        each.id: _key_of(vars(each), [(credit.name, credit.role) for credit in each.credits])
        for each in load_expressions(ids)
    }


def _key_of(state: Mapping[str, Any], credits: list[tuple[str, str]]) -> str:
    as_text = Record(
        "",
        languages=[state["language"]] if state["language"] else [],
        content_type=state["content_type"],
        version=state["version"],
        contributors=[Credit(name, "" if role == "contributor" else role) for name, role in credits],
    )
    return expression_key(as_text)


def _count(plan: Plan) -> None:
    work_of = plan.grouper.work_of
    steps = (step for book in plan.books for step in book.steps if step.node != STAYS)
    new, wanted, joined = set(), set(), set()
    for step in steps:
        if (work := work_of(step.node)) not in plan.work_ids:
            new.add(hash((work, step.expression_key)))
        elif not step.stored_text_id:
            wanted.add((plan.work_ids[work], step.expression_key))
        elif plan.former_works.get(step.node, plan.work_ids[work]) != plan.work_ids[work]:
            joined.add(plan.work_ids[work])

    def named(work: int) -> tuple[bool, int]:
        return work in plan.work_ids, plan.work_ids.get(work, work)

    plan.counts.update(
        works=len(plan.heads.keys() - plan.work_ids.keys()),
        joined=len(joined | {pk for pk, _key in wanted}),
        expressions=len(new) + len(wanted - expressions_by_key({pk for pk, _key in wanted}).keys()),
        doubts=len(connected((named(one), named(other)) for one, other, _match in plan.doubts)),
    )
