"""All that an import is going to write."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from shared.biblio.grouping.grouper import Doubt, Grouper
from shared.biblio.records.record import Copy, Record, Subject
from we_system.catalogue.models import Source
from we_system.imports.services.reading.book_urls import BookUrls
from we_system.imports.services.reading.books import Book, Numbers, Rows, book_of
from we_system.imports.services.reading.spool import Spool, SpooledList
from we_system.imports.services.report import Report
from we_system.imports.services.states import rank_as_head
from we_system.imports.services.subjects import subjects_of

STAYS = -1  # in place of a node: the entry keeps its Expression


class Step(NamedTuple):
    """What becomes of one entry."""

    node: int
    expression_key: str
    stored_text_id: int = 0
    is_written: bool = True
    is_pinned: bool = False  # it would be regrouped, had a cataloguer not had a say
    title: str = ""  # see states.own_title; empty where the plan has not needed it


@dataclass(slots=True)
class Update:
    """What the catalogue has of a book, and what the book loses."""

    manifestation_id: int
    listing_id: int
    numbers: Numbers  # all that it will have
    copies: list[Copy]  # likewise
    absorbed: list[int] = field(default_factory=list)  # listings that turn out to be its copies
    dropped: list[int] = field(default_factory=list)  # entries that it no longer has
    is_in_part: bool = False  # the file has only some of its texts
    is_unsettled: bool = False  # something of it was refused, and will be looked at again
    lacks_copies: bool = False  # see Listing
    call_number: str = ""  # that its description keeps, where the file does not name that copy


class Loss(NamedTuple):
    """The copies that go from a listing whose book the file does not have."""

    numbers: set[str]
    weeded: list[Copy]  # with no number


class PlannedBook(NamedTuple):
    """One book of a file, with what is to become of it."""

    rows: Rows
    steps: tuple[Step, ...]  # one for each entry; none where others have said what is in the book
    update: Update | None = None


class Head(NamedTuple):
    """The entry that names a Work."""

    rank: int
    first_offset: int
    position: int
    later_offsets: tuple[int, ...]


@lru_cache(maxsize=50_000)
def _shared_subjects(*values: tuple[str, str, str]) -> tuple[Subject, ...]:
    """Thousands of books have the same few, so memory holds them once."""
    return tuple(Subject(*each) for each in values)


@dataclass
class Plan:
    """Everything that an import has decided to write."""

    source: Source
    book_urls: BookUrls
    spool: Spool
    grouper: Grouper
    report: Report
    books: SpooledList[PlannedBook] = field(init=False)
    unchanged: list[PlannedBook] = field(default_factory=list)  # only what we remember of them is renewed
    withdrawals: list[int] = field(default_factory=list)  # of listings
    # How many books of each earlier import the file lists again, by the id of that job.
    relisted: Counter[str] = field(default_factory=Counter)
    replaced: list[int] = field(
        default_factory=list
    )  # listings that go first, since new books take their numbers
    lost_copies: dict[int, Loss] = field(default_factory=dict)  # of listings that the file does not have
    # A Work is named by the node that stands for it. Those of the catalogue, and those written, have ids.
    work_ids: dict[int, int] = field(default_factory=dict)
    heads: dict[int, Head] = field(default_factory=dict)
    # The Work that each corrected node was in, and the one that a cataloguer keeps it in.
    former_works: dict[int, int] = field(default_factory=dict)
    pinned_works: dict[int, int] = field(default_factory=dict)
    leaving: Counter[int] = field(default_factory=Counter)  # how many books leave each Expression
    inherited_works: set[int] = field(default_factory=set)  # they stand for a node, though unlike it
    vacated_expressions: set[int] = field(default_factory=set)
    subjects: dict[int, tuple[Subject, ...]] = field(default_factory=dict)  # by node
    # For Works of earlier imports, which get their subjects now if no SC system knew them then.
    earlier_subjects: dict[int, list[Subject]] = field(default_factory=lambda: defaultdict(list))
    doubts: list[Doubt] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.books = SpooledList(self.spool)

    @property
    def counts(self) -> Counter[str]:
        return self.report.counts

    def book(self, rows: Rows) -> Book:
        return book_of(rows, self.spool)

    def book_to_write(self, planned: PlannedBook) -> Book:
        book = self.book(planned.rows)
        book.keep_call_number(planned.update.call_number if planned.update else "")
        return book

    def head_of(self, node: int) -> Record:
        head = self.heads[node]
        rows = Rows((head.first_offset, *head.later_offsets), digest=0)
        return list(self.book(rows).entries())[head.position].text

    def add_text(self, rows: Rows, position: int, text: Record, title: str = "") -> int:
        """Adds a text to those that are grouped, and gives its node."""
        node = self.grouper.add(text)
        is_plain, length = rank_as_head(text, title)
        head = Head(is_plain * 10_000 + length, rows.offsets[0], position, tuple(rows.offsets[1:]))
        if node not in self.heads or head.rank < self.heads[node].rank:
            self.heads[node] = head
        if numbers := subjects_of(text):
            self.add_subjects(node, numbers)
        return node

    def add_subjects(self, node: int, subjects: Iterable[Subject]) -> None:
        every = (*self.subjects.get(node, ()), *subjects)
        self.subjects[node] = _shared_subjects(
            *dict.fromkeys((each.term, each.scheme, each.uri) for each in every)
        )
