"""What checking a row can come to."""

from typing import NamedTuple

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from we_system.catalogue.models import Work

UNREAD = gettext_noop("the row could not be read")
ISBN_OF_ANOTHER = gettext_noop("this ISBN is on a book with another title or author")
ISBN_OF_SEVERAL = gettext_noop("several Works have this ISBN")
SEVERAL_WORKS = gettext_noop("several Works fit this row")
TOO_BRIEF = gettext_noop("the title agrees, and nothing else shows that it is this Work")
TITLE_OF_ITS_BOOK = gettext_noop("this Work is in a book that has the row’s title")
SOME_VOLUMES = gettext_noop("only some volumes are held")
IN_ONE_VOLUME = gettext_noop("it is held in a book that has several volumes in one")
WITHOUT_A_NUMBER = gettext_noop("a book of this title is held, with no volume number")


class Holding(TextChoices):
    """The mark that a row is given."""

    HELD = "held", _("Held")
    OTHER_EDITION = "other-edition", _("Held in another edition")
    AT_PEER = "at-peer", _("Held at another library")
    DOUBTFUL = "doubtful", _("Doubtful")
    NOT_HELD = "not-held", _("Not held")


class Finding(NamedTuple):
    """A row's mark, with the Work that it rests on."""

    holding: str
    work_id: int | None = None  # ours. Unless the row is held in some edition, it is only the likeliest
    reasons: tuple[str, ...] = ()  # messages, not yet translated
    peer_url: str = ""

    @property
    def is_ours(self) -> bool:
        return self.holding in (Holding.HELD, Holding.OTHER_EDITION)

    @property
    def work_url(self) -> str:
        return self.peer_url or (Work.url_of(self.work_id) if self.work_id else "")
