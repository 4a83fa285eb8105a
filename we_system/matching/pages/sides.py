"""The two sides of a doubt, fact by fact, with their differences marked."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from shared.base.sequences import distinct
from we_system.catalogue.models import Agent, Manifestation, Work
from we_system.catalogue.pages.summaries import WorkSummary, summaries
from we_system.matching.models import DoubtfulAgents, DoubtfulPair

_SHOWN = 3  # books of a Work, or Works of an Agent
_LONGEST = 300
_LEAST_LIKENESS = 0.4  # of two lines whose shared letters are not chance
_PIECES = re.compile(r"[0-9A-Za-zÀ-ɏ]+|.", re.DOTALL)
Marked = list[tuple[str, bool]]  # runs of text, and whether the other side lacks them


class Side(NamedTuple):
    href: str
    facts: dict[str, list[str]]  # the lines under each label. The first is the heading


class Fact(NamedTuple):
    label: str
    sides: tuple[list[Marked], list[Marked]]


def compared(left: Side, right: Side) -> list[Fact]:
    return [
        Fact(label, (_marked(ours, theirs), _marked(theirs, ours)))
        for (label, ours), theirs in zip(left.facts.items(), right.facts.values(), strict=True)
        if ours or theirs
    ]


def of_works(pairs: Sequence[DoubtfulPair]) -> list[tuple[Side, Side]]:
    works = {
        each.work.id: each
        for each in summaries({pk for pair in pairs for pk in (pair.left_id, pair.right_id)})
    }
    wanted = [book.id for each in works.values() for book in each.books[: _SHOWN + 1]]
    books = Manifestation.objects.in_bulk([*wanted, *(pair.book_id for pair in pairs if pair.book_id)])
    agents = Agent.objects.in_bulk(
        [credit.agent_id for each in works.values() for credit in each.work.credits]
    )

    def side(summary: WorkSummary, without: int | None = None) -> Side:
        ids = [book.id for book in summary.books if book.id != without]
        creators = [agents[credit.agent_id].full_name for credit in summary.work.credits]
        kinds = (
            ", ".join(filter(None, [each.kind, each.version, *(credit.name for credit in each.credits)]))
            for each in summary.expressions
        )
        facts = _facts(
            summary.work.title, creators, distinct(kinds), [books[pk] for pk in ids[:_SHOWN]], len(ids)
        )
        return Side(reverse("work", args=[summary.work.id]), facts)

    return [
        (
            side(works[pair.left_id], pair.book_id),
            _of_book(books[pair.book_id]) if pair.book_id else side(works[pair.right_id]),
        )
        for pair in pairs
    ]


def of_agents(pairs: Sequence[DoubtfulAgents]) -> list[tuple[Side, Side]]:
    return [(_of_agent(pair.left), _of_agent(pair.right)) for pair in pairs]


def _of_book(book: Manifestation) -> Side:
    credits = book.record.creators if book.record else []
    creators = [" ".join(filter(None, [each.name, each.dates, each.qualifier])) for each in credits]
    return Side(book.get_absolute_url(), _facts(str(book), creators, [], [book], 1))


def _facts(
    title: str, creators: list[str], kinds: list[str], books: list[Manifestation], count: int
) -> dict[str, list[str]]:
    lines = [
        " / ".join(filter(None, [str(book) if str(book) != title else "", book.imprint])) for book in books
    ]
    return {
        _("Title"): [title],
        _("Creators"): ["; ".join(creators)] if creators else [],
        _("Expressions"): kinds[:_SHOWN],
        _("Editions"): distinct(filter(None, lines)),
        _("Books"): [str(count)],
    }


def _of_agent(agent: Agent) -> Side:
    works = Work.objects.active().order_by("pk").values_list("title", flat=True)
    titles = [
        *works.filter(credits__agent=agent)[:_SHOWN],
        *works.filter(expressions__credits__agent=agent)[:_SHOWN],
    ]
    facts = {
        _("Name"): [agent.full_name],
        _("Variant names"): agent.other_names[:_SHOWN],
        _("Authority URIs"): agent.authority_uris[:_SHOWN],
        _("Works"): distinct(titles)[:_SHOWN],
    }
    return Side(agent.get_absolute_url(), facts)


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
