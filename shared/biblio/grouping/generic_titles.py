"""Titles that name a kind of book. A large catalogue shows which they are, but a small file cannot."""

import re

from shared.base import text
from shared.biblio.grouping.western_spelling import holds_a_name

_UNTITLED = frozenset(["無題", "失題", "題名なし", "untitled", "no title", "sans titre", "ohne titel"])
_GATHERED = (
    "works|selections|poems|poetry|plays|novels|stories|tales|essays|letters|correspondence|papers|speeches|writings"
    "|sermons|lectures|interviews|novellas|diaries|journals|notebooks|dramas|comedies|tragedies|operas|songs|fragments|oeuvres|poesies|poemes|theatre|nouvelles|contes|lettres|werke|gedichte|briefe|erzahlungen|obras"
    "|romans|dramen|schriften|opere|poesie|racconti|poesias|cuentos|(?:全?詩|句|歌|作品|著作|短[編篇](?:小説)?|随筆|童話|戯曲|書簡|画|写真|全|選)集"
)
_COLLECTION = re.compile(
    rf"(?:(?:selected|collected|complete|short|prose|poetical|new) )*(?:{_GATHERED})(?: choisie?s| completes)?"
)
_SERIAL = re.compile(
    r"(?:annual )?(?:reports?|bulletin|newsletter|proceedings|journal|catalog(?:ue)?|yearbook|transactions)"
    r"|年報|紀要|会報|報告書?|研究紀要|目録|要覧|論文集|会誌|研究報告|事業報告書?|記念誌"
)
_NO_ONE_WORK = re.compile(
    r"sonatas|symphonies|concertos|quartets|trios|suites|[\w ]+ music|(?:laws|treaties),? etc\b.*"
)
_MADE_BY_AN_EDITOR = re.compile(
    rf"\b(?:{_GATHERED}|antholog\w+|handbook|companion|readings|reader|dictionar\w+|dictionnaire|encyclop\w+|guide|manual"
    r"|introduction|studies|perspectives|history|advances|treasury|book|best|verse|drama|literature|histoires|recits|legendes|textbook)\b"
    r"|[集選]$|[辞事図]典|入門|概[論説]|講座|研究|便覧|白書|年鑑|図鑑|傑作|名作|読本|[学史論]$|ぶつく|あんそろじ|がいど"
)
_A_SUBJECT = re.compile(r"\w(?:log(?:y|ie)|graph(?:y|ie)|ics|isme?|ation)\b")
_AN_OLD_GENRE = re.compile(
    r"(?:lay|saga|song|epic|romance|legend|tale|voyage|quest|chanson|roman|farce|lai|conte|quete|cantar) (?:of|de|du|d|del) "
)


def is_untitled(main: str) -> bool:
    return main in _UNTITLED


def is_collective(main: str) -> bool:
    """One author's `Poems` may be any choice of them."""
    return _COLLECTION.fullmatch(main) is not None


def is_generic(main: str) -> bool:
    return is_collective(main) or _SERIAL.fullmatch(main) is not None


def is_an_editors_own(main: str) -> bool:
    """Whether each editor of such a title has made another book, and has not edited the same text."""
    return _MADE_BY_AN_EDITOR.search(main) is not None


def is_like_a_classic(main: str) -> bool:
    """An old text is as a rule named after its genre or its hero, and a new collection after its subject."""
    return _AN_OLD_GENRE.match(main) is not None or (holds_a_name(main) and not _A_SUBJECT.search(main))


def names_one_work(uniform_title: str) -> bool:
    first = text.fold(uniform_title).partition(". ")[0]
    return bool(first) and not is_collective(first) and not _NO_ONE_WORK.fullmatch(text.fold(uniform_title))
