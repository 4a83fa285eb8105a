"""What the person who imports can choose, and how they hear of it."""

from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _

from shared.base.errors import InputError
from shared.base.text import without_controls

COUNTS = {
    "records": _("Records read"),
    "known": _("Records that were in the catalogue already"),
    "books": _("New Manifestations"),
    "works": _("New Works"),
    "joined": _("Existing Works that gain a book"),
    "expressions": _("New Expressions"),
    "changed": _("Changed Manifestations"),
    "withdrawn": _("Withdrawn Manifestations"),
    "reused": _("Numbers that now name another book"),
    "subjects": _("Subjects given to Works"),
    "unclassed": _("New Works with no subject, since their records have no class number or heading"),
    "unknown_class": _("New Works with no subject, since no linked scheme has their class number or heading"),
    "doubts": _("Questions for review"),
    "problems": _("Problems reported"),
    "removed": _("Works removed by the undo"),
    "kept": _("Works kept because a cataloguer has edited them"),
}


@dataclass(frozen=True)
class Options:
    """The choices of the person who imports a catalogue."""

    dry_run: bool = False
    call_numbers: bool = False
    encoding: str | None = None
    stub: str | None = None  # the URL of the linked stub that has the records with no hub URL
    language: str = "en"  # of its messages
    source: str = ""  # the system that the file comes from, to which its numbers belong
    complete: bool = False  # the files hold all of the source's books
    force: bool = False
    replace_reused: bool = False  # a number that now names another book withdraws the old one
    opac_url: str | None = None  # None keeps the source's, and an empty one removes it
    columns: dict[str, str] = field(default_factory=dict)  # header to field, where "" passes it over
    no_header: bool | None = None  # None leaves it to the columns that the source remembers


def source_name(given: str) -> str:
    return without_controls(given).strip()


class TooManyWithdrawn(InputError):
    """A file that was cut short looks like a great weeding, so that needs `force`."""
