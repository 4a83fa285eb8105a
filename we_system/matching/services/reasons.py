"""The matcher's reasons, in the reader's language."""

from collections.abc import Iterable

from django.utils.translation import gettext, gettext_noop

AT_PEER = gettext_noop("a peer has linked it to this book")
CONTAINED = gettext_noop("among the contents of this book")
CORRECTED = gettext_noop("a corrected record matches the other Work")
VOLUME_OF_THE_OTHER = gettext_noop("one is a volume of the other")
VOLUMES = gettext_noop("volumes of one title")
IN_THE_OMNIBUS = gettext_noop("an omnibus and its volumes")
FIRST_VOLUME = gettext_noop("the whole is itself the first volume")
NAMED_AFTER_A_VOLUME = gettext_noop("the whole has the title of one volume")
NOT_ITS_VOLUME = gettext_noop("today's rules would not make it the whole of these")
SAME_BOOK_URL = gettext_noop("a book with the same URL")
SAME_ISBN = gettext_noop("a book with the same ISBN and title")
IN_A_COLLECTION = gettext_noop("the book holds several texts")
SAME_VOLUMES = gettext_noop("the same title, and a volume in common")
MATCHED = gettext_noop("their descriptions match")
LINKED_BY_THE_PEER = gettext_noop("the other library has linked them")
GROUPED_OTHERWISE = gettext_noop("one of them matches a further Work too")
SAME_NAME = gettext_noop("the names differ only in spelling")
SIMILAR_NAMES = gettext_noop("similar names")
READ_ALIKE = gettext_noop("the names are read alike")


def translated(reasons: Iterable[str]) -> list[str]:
    return list(map(gettext, reasons))
