"""Finds the books that an earlier import put into a Work, and that today's rules would not."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from shared.base import text
from shared.base.database import values_among
from shared.biblio.grouping.aggregates import texts_of
from shared.biblio.grouping.comparison import compare
from shared.biblio.grouping.evidence import SAME, Match
from shared.biblio.grouping.frequencies import Frequencies
from shared.biblio.grouping.grouper import Grouper
from shared.biblio.grouping.titles import title_of_work
from shared.biblio.records.record import Record
from we_system.catalogue.models import Embodiment, Manifestation, Work
from we_system.catalogue.queries import sql
from we_system.matching.models import DoubtfulPair
from we_system.matching.queries import decisions


class Strays(NamedTuple):
    """Books that are alike, and unlike those that their Work is named after."""

    work_id: int
    book_ids: list[int]
    match: Match


def stray_books(work_ids: Collection[int], frequencies: Frequencies) -> Iterator[Strays]:
    """A book that a person has put into its Work, or has confirmed there, is left alone with all that are like it."""
    in_books = Embodiment.objects.filter(expression__status=Work.ACTIVE)
    columns = ("expression__work_id", "manifestation_id", "expression_id")
    texts = defaultdict(list)
    for work, book, expression in values_among(in_books, "expression__work_id", work_ids, *columns):
        texts[work].append((book, expression))
    several = {work: each for work, each in texts.items() if len({book for book, _text in each}) > 1}
    wanted = {book for each in several.values() for book, _text in each}
    described = dict(values_among(Manifestation.objects.all(), "pk", wanted, "pk", "description"))
    placed = decisions.placed_by_people([pair for each in several.values() for pair in each])
    answered = DoubtfulPair.objects.exclude(book=None).exclude(kept_apart_at=None)
    confirmed = set(values_among(answered, "left_id", several, "left_id", "book_id"))
    titles, creators = sql.titles(several), sql.credits("work", several, lambda _pk, _role, name, _type: name)
    for work, pairs in sorted(several.items()):
        records = {
            book: Record.from_stored(described[book]) for book, _text in sorted(pairs) if described[book]
        }
        # An anthology's own title says nothing of the texts in it.
        single = {
            book: each for book, each in records.items() if not each.contents and len(texts_of(each)) == 1
        }
        fixed = {
            book for book, expression in pairs if (book, expression) in placed or (work, book) in confirmed
        }
        for books, match in _other_groups(single, fixed, titles[work], creators[work], frequencies):
            yield Strays(work, books, match)


def _other_groups(
    records: dict[int, Record], fixed: set[int], title: str, creators: list[str], frequencies: Frequencies
) -> Iterator[tuple[list[int], Match]]:
    """The group that stays is the one that gave the Work its title and creators, or else the largest."""
    grouper = Grouper(frequencies=frequencies)
    nodes = {book: grouper.add(record) for book, record in records.items()}
    grouper.group()
    groups = defaultdict(list)
    for book, node in nodes.items():
        groups[grouper.work_of(node)].append(book)

    def names_the_work(book: int) -> tuple[bool, bool]:
        record = records[book]
        names = [text.key(credit.name) for credit in record.creators]
        return title in (
            record.full_title,
            title_of_work(record.full_title),
            record.uniform_title,
        ), names == list(map(text.key, creators))

    def claim(books: list[int]) -> tuple[bool, tuple[bool, bool], int]:
        return not fixed.issuperset(books), max(map(names_the_work, books)), len(books)

    staying = max(groups.values(), key=claim, default=[])
    for books in groups.values():
        if books is not staying and fixed.isdisjoint(books):
            match = compare(
                grouper.profiles[nodes[staying[0]]],
                grouper.profiles[nodes[books[0]]],
                frequencies=frequencies,
            )
            yield from [(books, match)] if match.score < SAME else ()
