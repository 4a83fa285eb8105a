"""Finds the few Works that a record is worth comparing with, through the search index."""

from collections import defaultdict
from collections.abc import Sequence

from shared.base import text
from shared.base.database import batches
from shared.biblio.grouping.names import name_form, sorting_names, surname_of
from shared.biblio.grouping.titles import search_words
from shared.biblio.records.record import Record
from shared.services.search.hits import search
from we_system.catalogue.models import Agent, Work, WorkCredit

_HITS = 25
_MOST_WORDS = 8
_FEW_WORKS = 100  # of one surname: loading them all costs less than searching among them


def title_queries(record: Record) -> list[str]:
    """The title proper of each title that the record gives, the most telling first."""
    titles = [record.uniform_title, *record.title.split(" = "), *record.variant_titles]
    queries = (" ".join(search_words(title)[:_MOST_WORDS])[:100] for title in titles if title)
    return list(dict.fromkeys(filter(None, queries)))[:3]


def surname(record: Record) -> str:
    name = record.creators[0].name if record.creators else ""
    form = surname_of(name_form(name))
    # An index holds a name in kanji with the space or comma that it was written with.
    return (form if form.isascii() else text.fold(name).replace(",", " ").split()[0])[:40] if form else ""


def candidate_ids(record: Record) -> list[int]:
    creator = surname(record)
    queries = []
    for title in title_queries(record):
        words = title.split()
        # Either end of a title is enough beside the creator, so that one misspelling does not hide a Work.
        ends = (
            (words[0][:2], words[-1][-2:])
            if not title.isascii() and len(words) == 1
            else (max(words, key=len), words[-1], words[0])
        )
        queries += [title, *(f"{part} {creator}" for part in (title, *ends) if creator)]
    queries.append(creator)
    found = (pk for query in dict.fromkeys(queries) if query for pk in search(Work, query)[:_HITS])
    return list(dict.fromkeys(found))


def candidates_of_many(records: Sequence[Record]) -> set[int]:
    """The same for an import's records, with far fewer searches for each."""
    surnames = [sorting_names(name_form(each.creators[0].name)) if each.creators else () for each in records]
    by_surname = _works_by_surname(set().union(*surnames) - {""})
    found: set[int] = set()
    for record, names in zip(records, surnames, strict=True):
        of_creator = set[int]().union(*(by_surname[name] for name in names))
        if len(of_creator) > _FEW_WORKS:
            found.update(candidate_ids(record))
        else:
            found |= of_creator
            found.update(pk for title in title_queries(record) for pk in search(Work, title)[:_HITS])
    return found


def _works_by_surname(wanted: set[str]) -> dict[str, set[int]]:
    agents: dict[int, set[str]] = defaultdict(set)
    named = Agent.objects.active().values_list("pk", "name", "reading", "variant_names")
    for pk, name, reading, variants in named.iterator(10_000):
        for each in filter(None, (name, reading, *variants)):
            if forms := wanted.intersection(sorting_names(name_form(each))):
                agents[pk] |= forms
    works = defaultdict(set)
    for ids in batches(agents):
        for agent, work in WorkCredit.objects.filter(agent_id__in=ids).values_list("agent_id", "work_id"):
            for form in agents[agent]:
                works[form].add(work)
    return works
