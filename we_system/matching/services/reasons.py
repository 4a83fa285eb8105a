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
SAME_NAME = gettext_noop("the names differ only in spelling")
SIMILAR_NAMES = gettext_noop("similar names")
READ_ALIKE = gettext_noop("the names are read alike")
# shared.biblio.grouping loads no Django, so its reasons are marked for translation here.
OF_THE_MATCHER = (
    gettext_noop("same title"),
    gettext_noop("same uniform title"),
    gettext_noop("same variant title"),
    gettext_noop("same reading"),
    gettext_noop("same translator or editor"),
    gettext_noop("only one has a subtitle"),
    gettext_noop("similar subtitles"),
    gettext_noop("different subtitles"),
    gettext_noop("titles differ only in spelling"),
    gettext_noop("similar titles"),
    gettext_noop("different titles"),
    gettext_noop("different uniform titles"),
    gettext_noop("different volumes"),
    gettext_noop("only one is a part or a collection"),
    gettext_noop("no real title"),
    gettext_noop("a very common title"),
    gettext_noop("same creator"),
    gettext_noop("similar creators"),
    gettext_noop("one creator in common"),
    gettext_noop("neither names a creator"),
    gettext_noop("only one names a creator"),
    gettext_noop("creators in different scripts"),
    gettext_noop("different creators"),
    gettext_noop("one is an adaptation"),
    gettext_noop("different kinds of content"),
    gettext_noop("same ISBN"),
    gettext_noop("same Work identifier"),
    gettext_noop("same call number"),
    gettext_noop("different call numbers"),
    gettext_noop("creators sound alike"),
    gettext_noop("same authority record"),
    gettext_noop("same statement of responsibility"),
    gettext_noop("one's creator is the other's translator"),
    gettext_noop("namesakes"),
    gettext_noop("creators' names are read alike"),
    gettext_noop("perhaps namesakes"),
    gettext_noop("a rare title"),
    gettext_noop("one text under different editors"),
    gettext_noop("different editors"),
    gettext_noop("same title but for a word about the edition"),
    gettext_noop("a name in the title is transcribed in two ways"),
    gettext_noop("likely the same reading"),
    gettext_noop("different words that sound alike"),
    gettext_noop("one title holds the other"),
    gettext_noop("one may be a sequel"),
    gettext_noop("one may be about the other"),
    gettext_noop("same title but for the creator's name"),
    gettext_noop("different ISSNs"),
    gettext_noop("perhaps another selection"),
    gettext_noop("different genres"),
    gettext_noop("different numbers in a series"),
    gettext_noop("twice in one book"),
    gettext_noop("also matches another Work"),
)


def translated(reasons: Iterable[str]) -> list[str]:
    return list(map(gettext, reasons))
