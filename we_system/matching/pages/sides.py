"""The sides of a doubt, fact by fact, with their differences marked."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from shared.base.sequences import distinct
from we_system.catalogue.models import Agent, Manifestation, RemoteWork, Work
from we_system.catalogue.models.expressions import telling_kind
from we_system.catalogue.pages.summaries import summaries
from we_system.catalogue.services.descriptions import cache_columns
from we_system.matching.models import DoubtfulAgents, DoubtfulPair, DoubtfulPeerWork
from we_system.matching.queries.questions import STAYING, Member, members_of

_SHOWN = 3  # books of a Work, or Works of an Agent
_LONGEST = 300
_LEAST_LIKENESS = 0.4  # of two lines whose shared letters are not chance
_PIECES = re.compile(r"[0-9A-Za-zÀ-ɏ]+|.", re.DOTALL)
Marked = list[tuple[str, bool]]  # runs of text, and whether the other side lacks them


class Side(NamedTuple):
    """One record in a question, with its facts."""

    key: int  # names it in an answer
    href: str
    facts: dict[str, list[str]]  # the lines under each label. The first is the heading


class Fact(NamedTuple):
    """One row of a comparison, with each side's value."""

    label: str
    sides: list[list[Marked]]


def compared(sides: Sequence[Side]) -> list[Fact]:
    """Marks where each side differs from the first, and the first from the second."""
    facts = []
    for label in sides[0].facts:
        lines = [side.facts[label] for side in sides]
        if any(lines):
            facts.append(Fact(label, [_marked(each, lines[0 if at else 1]) for at, each in enumerate(lines)]))
    return facts


def of_works(questions: Sequence[Sequence[DoubtfulPair]]) -> list[list[Side]]:
    return _of_members(list(map(members_of, questions)))


def of_peers_works(questions: Sequence[Sequence[DoubtfulPeerWork]]) -> list[list[Side]]:
    ours = _of_members([[Member(pair.left_id, pair.left_id)] for (pair,) in questions])
    return [[*side, _of_a_peer(pair.right)] for side, (pair,) in zip(ours, questions, strict=True)]


def _of_members(asked: list[list[Member]]) -> list[list[Side]]:
    works = {
        each.work.id: each for each in summaries({member.work_id for members in asked for member in members})
    }
    doubted = {(member.work_id, pk) for members in asked for member in members for pk in member.book_ids}
    own = {
        pk: distinct(book.id for text in each.expressions for book in text.books)
        for pk, each in works.items()
    }
    undoubted = {work: [pk for pk in ids if (work, pk) not in doubted] for work, ids in own.items()}
    wanted = {pk for books in (*own.values(), *undoubted.values()) for pk in books[:_SHOWN]}
    books = Manifestation.objects.in_bulk(wanted.union(pk for _work, pk in doubted))
    agents = Agent.objects.in_bulk(
        [credit.agent_id for each in works.values() for credit in each.work.credits]
    )

    def side(member: Member) -> Side:
        if member.book_ids:
            return _of_books(member.key, [books[pk] for pk in member.book_ids])
        summary = works[member.work_id]
        ids = (undoubted if member.key == STAYING else own)[member.work_id]
        creators = [agents[credit.agent_id].full_name for credit in summary.work.credits]
        kinds = (
            ", ".join(
                filter(None, [each.telling_kind, each.version, *(credit.name for credit in each.credits)])
            )
            for each in summary.expressions
            if member.key != STAYING
        )
        shown = [books[pk] for pk in ids[:_SHOWN]]
        facts = _facts(summary.work.title, creators, distinct(filter(None, kinds)), shown, len(ids))
        return Side(member.key, reverse("work", args=[member.work_id]), facts)

    return [list(map(side, members)) for members in asked]


def of_agents(questions: Sequence[Sequence[DoubtfulAgents]]) -> list[list[Side]]:
    return [[_of_agent(pair.left), _of_agent(pair.right)] for (pair,) in questions]


def _of_a_peer(work: RemoteWork) -> Side:
    held, state = work.held_books, work.state
    books = [
        Manifestation(remote_url=each.urls[0] if each.urls else "", **cache_columns(each.record))
        for each in held
    ]
    kinds = (
        ", ".join(filter(None, [kind, each["version"], *(credit["name"] for credit in each["credits"])]))
        for each in state.get("expressions", {}).values()
        for kind in [telling_kind(each["language"], each["content_type"])]
    )
    facts = _facts(str(work), state["creators"], distinct(kinds), books[:_SHOWN], len(books))
    return Side(work.pk, work.remote_url, facts)


def _of_books(key: int, books: list[Manifestation]) -> Side:
    first = books[0]
    credits = first.record.creators if first.record else []
    creators = [" ".join(filter(None, [each.name, each.dates, each.qualifier])) for each in credits]
    return Side(key, first.get_absolute_url(), _facts(str(first), creators, [], books[:_SHOWN], len(books)))


def _facts(
    title: str, creators: list[str], kinds: list[str], books: list[Manifestation], count: int
) -> dict[str, list[str]]:
    lines = [
        " / ".join(filter(None, [str(book) if str(book) != title else "", book.imprint])) for book in books
    ]
    records = [book.record for book in books if book.record]
    return {
        _("Title"): [title],
        _("Creators"): ["; ".join(creators)] if creators else [],
        _("Responsibility"): distinct(each.responsibility for each in records if each.responsibility),
        _("Expressions"): kinds[:_SHOWN],
        _("Editions"): distinct(filter(None, lines)),
        _("Series"): distinct(series for each in records for series in each.series[:1]),
        "ISBN": distinct(isbn for each in records for isbn in each.isbns[:1]),
        _("Call number"): distinct(each.call_number for each in records if each.call_number),
        _("Books"): [str(count)],
    }


def _of_agent(agent: Agent) -> Side:
    works = Work.objects.active().order_by("pk").values_list("title", flat=True)
    titles = [
        *works.filter(credits__agent=agent)[:_SHOWN],
        *works.filter(expressions__credits__agent=agent)[:_SHOWN],
        *works.filter(expressions__embodiments__manifestation__credits__agent=agent)[:_SHOWN],
    ]
    facts = {
        _("Name"): [agent.full_name],
        _("Variant names"): agent.other_names[:_SHOWN],
        _("Authority URIs"): agent.authority_uris[:_SHOWN],
        _("Works"): distinct(titles)[:_SHOWN],
    }
    return Side(agent.pk, agent.get_absolute_url(), facts)


def _marked(lines: list[str], others: list[str]) -> list[Marked]:
    return [_marked_line(line[:_LONGEST], [each[:_LONGEST] for each in others]) for line in lines]


def _marked_line(line: str, others: list[str]) -> Marked:
    """Against the other side's nearest line: word by word in Latin letters, and else letter by letter."""
    pieces = _PIECES.findall(line)
    matchers = [SequenceMatcher(None, pieces, _PIECES.findall(other), autojunk=False) for other in others]
    nearest = max(matchers, key=SequenceMatcher.ratio, default=None)
    if nearest is None or nearest.ratio() < _LEAST_LIKENESS:
        return [(line, True)]
    steps = nearest.get_opcodes()
    return [
        ("".join(pieces[start:end]), step != "equal") for step, start, end, *_theirs in steps if start < end
    ]
