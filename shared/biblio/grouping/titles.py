"""A title taken apart for comparison."""

import re
from enum import IntEnum
from typing import NamedTuple

from shared.base import text
from shared.biblio.grouping.editions import without_edition_words, without_joined_words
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
    r"|(?<=[\u3040-\u9fff])[ /](?!\u3099)| (?=[\u3041-\u3096\u30a0-\u9fff])"
)
_GENERIC_SUBTITLE = re.compile(
    r"(?:an? |un |ein )?(?:new |historical |true )?"
    r"(?:novel|romance|tale|story|stories|poems|roman|recit|nouvelles|texte integral|小説|長編小説|長篇小説)"
    r"(?: in \w+ vol\w*)?|(?:in \w+ )?vol\w*|\w*(?:新装|改訂|増補|新|復刻|文庫|愛蔵)版"
)
_A_PART = re.compile(r"(?:(?<![\d一二三四五六七八九十短長中掌詩])[編篇]|の巻|外伝)$")
_NOT_A_WORD = re.compile(rf"(?:[^\w\u3099{text.SIGNS}]|_)+")
_LOST_LETTERS = re.compile(r"(?<=[a-z])(\?\?+|\?_?(?=[a-z]))")  # by a failed conversion
_DROPPED = re.compile("['ʹʺʻʼ]| (?=\u3099)")
_SYMBOL = re.compile(r"(?<=[a-z])(?:\+\+?|[#♯♭]|(?<=\b[a-z])\*(?!\*))(?![a-z\d])")  # C++, C# and B♭
_SYMBOL_NAMES = str.maketrans({"+": "plus", "#": "sharp", "♯": "sharp", "♭": "flat", "*": "star"})
# Spellings that the reform of 1946 changed, and that differ between orthographies of one title.
_HISTORICAL_KANA = str.maketrans("はひふへほをぢづっゃゅょ", "わいうえおおじずつやゆよ")
_KANA_KEY = _HISTORICAL_KANA | {code: _HISTORICAL_KANA.get(to, to) for code, to in text.HIRAGANA.items()}
_JAPANESE = re.compile("[\u3040-\u9fff]")


class Source(IntEnum):
    PROPER = 0
    UNIFORM = 1
    PARALLEL = 2  # or an original title in another script
    VARIANT = 3
    READING = 4  # in Latin letters
    SHORTENED = 5  # the title proper without its article, or a word about the edition


class Title(NamedTuple):
    main: str  # the words of the title proper
    rest: str  # the words of the subtitle
    numbering: str  # of a volume, with any word that marks a companion
    source: Source
    # Japanese sets a subtitle off with a space or a dash, but also the name of a part, a draft or a preface.
    rest_may_be_a_part: bool = False
    written: str = (
        ""  # of a Japanese title: `main`, a colon and `rest`, in the spelling that a dictionary knows
    )
    reading: str = ""  # the cataloguer's, as a kana_key

    @property
    def whole(self) -> str:
        return (self.main + self.rest).replace(" ", "")

    @property
    def is_spaced(self) -> bool:
        """Whether its script sets words apart, so that a space cannot be what begins the subtitle."""
        return self.main[-1:] < "\u3000"

    @property
    def written_main(self) -> str:
        return self.written.partition(":")[0]


def parse_title(title: str, source: Source = Source.PROPER) -> Title:
    plain, numbering = split_numbering(_trimmed(title))
    end = _SUBTITLE.search(plain, 1)
    main, rest = (_words(plain[: end.start()]), _words(plain[end.end() :])) if end else (_words(plain), "")
    if not main:
        main, rest = rest or title, ""
    if rest and _GENERIC_SUBTITLE.fullmatch(rest):
        rest = ""
    if rest and (companion := companion_word(rest)):
        numbering = f"{numbering} {companion}".strip()
    if plain.isascii() or not _JAPANESE.search(plain):
        return Title(main, rest, numbering, source)
    may_be_a_part = bool(rest) and main[-1] > "\u3000" and (":" not in plain or bool(_A_PART.search(rest)))
    written = f"{main}:{rest}" if rest else main
    return Title(kana_key(main), kana_key(rest), numbering, source, may_be_a_part, written)


def shortened_title(title: str) -> str:
    """Without a word about the edition that is written as one with it. Empty if it has none."""
    plain = "" if title.isascii() else text.plain(title[:MAX_TITLE_LENGTH])
    shortened = without_joined_words(plain)
    return shortened if shortened != plain else ""


def kana_key(plain: str) -> str:
    key = text.without_repeat_marks(plain.translate(_KANA_KEY))
    return plain if key == plain else key  # so that memory holds one string


def search_words(title: str) -> list[str]:
    """The words of the title proper as a search index has them."""
    plain = split_numbering(without_joined_words(_trimmed(title, names_symbols=False)))[0]
    end = _SUBTITLE.search(plain, 1)
    main = text.fold(plain[: end.start() if end else None])
    return [word for word in _NOT_A_WORD.split(main) if word not in ("", "and")]


def _trimmed(title: str, *, names_symbols: bool = True) -> str:
    plain = text.plain(title[:MAX_TITLE_LENGTH]).replace("’", "'").replace("&", " and ")
    if "?" in plain:
        plain = _LOST_LETTERS.sub("", plain)
    if names_symbols:
        plain = _SYMBOL.sub(lambda symbol: symbol[0].translate(_SYMBOL_NAMES), plain)
    plain = without_edition_words(_STATEMENT_OR_MEDIUM.sub("", plain))
    return _TRAILING_ARTICLE.sub("", _LEADING_ARTICLE.sub("", plain))


def _words(part: str) -> str:
    return (
        part
        if part.isalpha() and part[-1] > "\u3000"
        else _NOT_A_WORD.sub(" ", _DROPPED.sub("", part)).strip()
    )
