"""What the person who imports can choose, and how they hear of it."""

from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _

from shared.base.errors import InputError
from shared.base.text import without_controls

STEPS = {
    "reading": _("Reading the records"),
    "matching": _("Looking for Works in the catalogue"),
    "subjects": _("Looking up subjects"),
    "writing": _("Writing"),
    "undoing": _("Undoing"),
}
COUNTS = {
    "records": _("Records read"),
    "known": _("Records that were in the catalogue already"),
    "books": _("New Manifestations"),
    "works": _("New Works"),
    "joined": _("Existing Works that gain a book"),
    "expressions": _("New Expressions"),
    "changed": _("Changed Manifestations"),
    "withdrawn": _("Withdrawn Manifestations"),
    "subjects": _("Subjects given to Works"),
    "doubts": _("Questions for review"),
    "problems": _("Problems reported"),
    "removed": _("Works removed by the undo"),
    "kept": _("Works kept because a cataloguer has edited them"),
}


@dataclass(frozen=True)
class Options:
    dry_run: bool = False
    call_numbers: bool = False
    encoding: str | None = None
    stub: str | None = None  # the URL of the linked stub that has the records with no hub URL
    language: str = "en"  # of its messages
    source: str = ""  # the system that the file comes from, to which its numbers belong
    complete: bool = False  # the files hold all of the source's books
    force: bool = False
    opac_url: str | None = None  # None keeps the source's, and an empty one removes it
    columns: dict[str, str] = field(default_factory=dict)  # header to field, where "" passes it over
    no_header: bool | None = None  # None leaves it to the columns that the source remembers


class TooManyWithdrawn(InputError):
    """A file that was cut short looks like a great weeding, so that needs `force`."""


class Progress:
    """Hears of an import as it goes, and keeps the first of its problems."""

    MOST_PROBLEMS = 1000

    def __init__(self) -> None:
        self.problems: list[str] = []
        self.problem_count = 0

    def step(self, name: str, total: int = 0) -> None:
        """One of STEPS begins."""

    def advance(self, amount: int) -> None:
        """So much more of the step is done."""

    def problem(self, message: str) -> None:
        self.problem_count += 1
        if self.problem_count <= self.MOST_PROBLEMS:
            self.problems.append(without_controls(message))
