"""A title taken apart for comparison."""

import re
from enum import IntEnum
from typing import NamedTuple

from shared.base import text
from shared.biblio.grouping.numbering import companion_word, split_numbering
from shared.biblio.records.limits import MAX_TITLE_LENGTH

_ARTICLES = "the|an?|les?|la|l|une?|der|die|das|eine?|el|los|las|il"
_LEADING_ARTICLE = re.compile(rf"^\W*(?:(?:{_ARTICLES}) +|l')(?=\W*\w)")
_TRAILING_ARTICLE = re.compile(rf" ?\((?:{_ARTICLES})'? ?\)|, (?:the|an?|les?|la)$")
_STATEMENT_OR_MEDIUM = re.compile(
    r" / .*|, by .*|(?<=\w) ?\[(?:microform|sound|electronic|video|text|by |sic).*?\]"
)
# Where the title proper ends. A stop after an initial or a short abbreviation does not end it.
_SUBTITLE = re.compile(
    r"[:;=(]|[?!]+ |(?<=\w\w\w)(?<!\bmrs)\.+ |--|[―─—]"
    r"|, (?=or\b|an? |being |with |from the |translated |ou )| ou (?=l[ea']|les )"
    r"|(?<=[\u3040-\u9fff]) | (?=[\u3040-\u9fff])"
)
_GENERIC_SUBTITLE = re.compile(
    r"(?:an? |un |ein )?(?:new |historical |true )?"
    r"(?:novel|romance|tale|story|stories|poems|roman|recit|nouvelles|texte integral|小説|長編小説|長篇小説)"
    r"(?: in \w+ vol\w*)?|(?:in \w+ )?vol\w*|\w*(?:新装|改訂|増補|新|復刻|文庫|愛蔵)版"
)
_NOT_A_WORD = re.compile(r"[\W_]+")
_LOST_LETTERS = re.compile(r"(?<=[a-z])(\?\?+|\?_?(?=[a-z]))")  # by a failed conversion
_DROPPED = re.compile("['ʹʺʻʼ]")
# Spellings that the reform of 1946 changed, and that differ between orthographies of one title.
_HISTORICAL_KANA = str.maketrans("はひふへほをぢづっゃゅょ", "わいうえおおじずつやゆよ")


class Source(IntEnum):
    PROPER = 0
    UNIFORM = 1
    PARALLEL = 2  # or an original title in another script
    VARIANT = 3
    READING = 4


class Title(NamedTuple):
    main: str  # the words of the title proper
    rest: str  # the words of the subtitle
    numbering: str  # of a volume, with any word that marks a companion
    source: Source
    # Japanese sets a subtitle off with a space or a dash, but also the name of a part, a draft or a preface.
    rest_may_be_a_part: bool = False

    @property
    def whole(self) -> str:
        return (self.main + self.rest).replace(" ", "")

    @property
    def is_spaced(self) -> bool:
        """Whether its script sets words apart, so that a space cannot be what begins the subtitle."""
        return self.main[-1:] < "\u3000"


def parse_title(title: str, source: Source = Source.PROPER) -> Title:
    folded = _without_articles(title)
    if not folded.isascii():
        folded = folded.translate(_HISTORICAL_KANA)
    folded, numbering = split_numbering(folded)
    end = _SUBTITLE.search(folded, 1)
    main, rest = (_words(folded[: end.start()]), _words(folded[end.end() :])) if end else (_words(folded), "")
    if not main:
        main, rest = rest or title, ""
    if rest and _GENERIC_SUBTITLE.fullmatch(rest):
        rest = ""
    if rest and (companion := companion_word(rest)):
        numbering = f"{numbering} {companion}".strip()
    return Title(main, rest, numbering, source, bool(rest) and main[-1] > "\u3000" and ":" not in folded)


def search_words(title: str) -> list[str]:
    """The words of the title proper as a search index has them."""
    folded = split_numbering(_without_articles(title))[0]
    end = _SUBTITLE.search(folded, 1)
    return [
        word for word in _NOT_A_WORD.split(folded[: end.start() if end else None]) if word not in ("", "and")
    ]


def _without_articles(title: str) -> str:
    folded = text.fold(title[:MAX_TITLE_LENGTH]).replace("’", "'").replace("&", " and ")
    if "?" in folded:
        folded = _LOST_LETTERS.sub("", folded)
    return _TRAILING_ARTICLE.sub("", _LEADING_ARTICLE.sub("", _STATEMENT_OR_MEDIUM.sub("", folded)))


def _words(part: str) -> str:
    return _NOT_A_WORD.sub(" ", _DROPPED.sub("", part)).strip()
