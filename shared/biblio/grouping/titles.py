"""A title in the form in which it is compared, and in the form in which a Work bears it."""

import re
import sys
from collections.abc import Collection, Iterable
from enum import IntEnum
from typing import NamedTuple

from shared.base import text
from shared.biblio.grouping.notes import without_joined_edition
from shared.biblio.grouping.numbering import of_an_omnibus, year_of_issue
from shared.biblio.grouping.rules.active import pattern
from shared.biblio.grouping.segments import Kind, Segment, as_written, segments_of

_ARTICLE = pattern(r"^\W*(?:<articles> +|(?=\w')<articles>)(?=\W*\w)|, <articles>$")
_ONLY_AN_ARTICLE = pattern("(?=..)<articles> ?")
_GENRE = pattern(r"(?:<articles> )?(?:new |historical |true )?<genres>(?: in \w+ vol\w*)?|(?:in \w+ )?vol\w*")
_COMPANION = pattern(r"<companions>|\b(?:level|grade|stage|step|unit) [a-z]\d?\b|^<comic>$")
_NOT_A_WORD = re.compile(rf"(?:[^\w\u3099{text.SIGNS}]|_)+")
_LOST_LETTERS = re.compile(r"(?<=[a-z])(\?\?+|\?_?(?=[a-z]))")  # by a failed conversion
_DROPPED = re.compile("['ʹʺʻʼ]| (?=\u3099)")
_WAVE = re.compile("(?<=[ぁ-ヺ])[~〜]+(?=[ぁ-ヺ])")  # a long vowel in picture books
_SYMBOL = re.compile(r"(?<=[a-z])(?:\+\+?|[#♯♭]|(?<=\b[a-z])\*(?!\*))(?![a-z\d])")  # C++, C# and B♭
_SYMBOL_NAMES = str.maketrans({"+": "plus", "#": "sharp", "♯": "sharp", "♭": "flat", "*": "star"})
# Spellings that the reform of 1946 changed, and that differ between orthographies of one title.
_HISTORICAL_KANA = str.maketrans("はひふへほをぢづっゃゅょ", "わいうえおおじずつやゆよ")
_KANA_KEY = _HISTORICAL_KANA | {code: _HISTORICAL_KANA.get(to, to) for code, to in text.HIRAGANA.items()}
_JAPANESE = re.compile("[\u3040-\u9fff]")
_NUMBERS = (Kind.NUMBER, Kind.UNSURE_NUMBER)
_OF_THE_BOOK = (Kind.PARALLEL, Kind.EDITION, Kind.SERIES, Kind.STATEMENT)
_LOOSE_ENDS = " \u3000.,:;/・．：，―─—-"


class TitleOrigin(IntEnum):
    """Says where a title was found, from the surest to the least sure."""

    PROPER = 0
    UNIFORM = 1
    RESPELT = 2  # without its article, or with ue for ü
    SHORTENED = 3  # without a word about the edition that is written as one with it
    PARALLEL = 4  # or an original title in another script
    READING = 5  # in Latin letters
    OF_A_VOLUME = 6  # its own, which follows its number
    IN_A_SERIES = 7  # after the name of its series
    UNPREFIXED = 8
    VARIANT = 9
    COLLECTIVE = 10  # a uniform title such as `Poems`, which names one Work only for a classic collection


class Title(NamedTuple):
    """The words of a title that speak of the Work, folded."""

    main: str  # the title proper
    subtitles: tuple[str, ...] = ()  # with the names of parts
    numbering: str = ""  # of a volume, with any word that marks a companion
    source: TitleOrigin = TitleOrigin.PROPER
    part: str = ""  # those of the subtitles that name a part
    written: str = ""  # of a Japanese title: `main`, a colon and `rest`, as a dictionary would know them
    reading: str = ""  # the cataloguer's, as a kana_key
    subtitles_of_the_volume: int = 0  # how many of them follow the number
    is_surely_numbered: bool = True
    has_a_quotation: bool = False  # so that it may be about another title

    @property
    def rest(self) -> str:
        return " ".join(self.subtitles)

    @property
    def whole(self) -> str:
        return (self.main + "".join(self.subtitles)).replace(" ", "")

    @property
    def is_spaced(self) -> bool:
        """Whether its script sets words apart."""
        return self.main[-1:] < "\u3000"

    @property
    def written_main(self) -> str:
        return self.written.partition(":")[0]


def parse_title(title: str, source: TitleOrigin = TitleOrigin.PROPER) -> Title:
    segments = segments_of(_LOST_LETTERS.sub("", title) if "?" in title else title)
    proper = " ".join([each.words for each in segments if each.kind is Kind.TITLE])
    main = _words(_ARTICLE().sub("", proper)) or title
    rest, parts, numbers, companions = list[str](), list[str](), list[str](), list[str]()
    before_the_number = 0
    for kind, words, *_span in segments:
        if kind in _NUMBERS:
            before_the_number = before_the_number if numbers else len(rest)
            numbers.append(words)
        elif kind in (Kind.SUBTITLE, Kind.PART):
            companions += companion_words(words)[:1]
            if subtitle := _subtitle(words):
                rest.append(subtitle)
                parts += [subtitle] * (kind is Kind.PART)
    after_the_number = len(rest) - before_the_number if numbers else 0
    for each in _of_kinds(segments, [Kind.OMNIBUS]):
        numbers = of_an_omnibus(each.words, numbers)
    numbering = sys.intern(" ".join(numbers + companions))
    is_sure = not _of_kinds(segments, [Kind.UNSURE_NUMBER])
    written = f"{main}:{' '.join(rest)}" if rest else main
    if written.isascii() or not _JAPANESE.search(written):
        return Title(main, tuple(rest), numbering, source, "", "", "", after_the_number, is_sure)
    keys, part = tuple(map(kana_key, rest)), kana_key("".join(parts)).replace(" ", "")
    quotes = "「" in proper or "『" in proper
    return Title(
        kana_key(main), keys, numbering, source, part, written, "", after_the_number, is_sure, quotes
    )


def companion_words(plain: str) -> list[str]:
    """Gives the words that mark a workbook, a level or an adaptation of the title proper."""
    return _COMPANION().findall(plain)


def words_of_kind(title: str, kind: Kind) -> list[str]:
    return [each.words for each in segments_of(title) if each.kind is kind]


def written_of_kind(title: str, kind: Kind) -> list[str]:
    """Gives the stretches of one kind as the record has them, without the marks before them."""
    spans: list[list[int]] = []
    for each in _of_kinds(segments_of(title), [kind]):
        if spans and spans[-1][1] == each.start:
            spans[-1][1] = each.end
        else:
            spans.append([each.start, each.end])
    return [as_written(title, *span).strip(_LOOSE_ENDS + "=＝／") for span in spans]


def title_of_work(title: str) -> str:
    """Gives the title as written, without what speaks only of one book: `燃えよ剣(上巻)` for `燃えよ剣(上巻)改版`."""
    segments = segments_of(title)
    kept = [each for each in segments if each.kind not in _OF_THE_BOOK]
    return title if len(kept) == len(segments) else _written(title, kept)


def title_before_the_number(title: str, *, with_subtitles: bool) -> str:
    segments = segments_of(title)
    numbers = (
        at for at, each in enumerate(segments) if each.kind in _NUMBERS and not year_of_issue(each.words)
    )
    end = next(numbers, len(segments))
    kinds = [Kind.TITLE, Kind.NUMBER, *([Kind.SUBTITLE, Kind.PART] if with_subtitles else [])]
    return _written(title, _of_kinds(segments[:end], kinds))


def kana_key(plain: str) -> str:
    key = text.without_repeat_marks(plain.translate(_KANA_KEY))
    return plain if key == plain else key  # so that memory holds one string


def search_words(title: str) -> list[str]:
    """Gives the words of the title proper as a search index has them."""
    proper = without_joined_edition(" ".join(words_of_kind(title, Kind.TITLE)))
    found = _NOT_A_WORD.split(text.fold(_ARTICLE().sub("", proper)))
    return [word for word in found if word not in ("", "and")]


def _of_kinds(segments: Iterable[Segment], kinds: Collection[Kind]) -> list[Segment]:
    return [each for each in segments if each.kind in kinds]


def _written(title: str, segments: list[Segment]) -> str:
    joined = "".join(as_written(title, each.start, each.end) for each in segments)
    return joined.strip(_LOOSE_ENDS) or title


def _subtitle(plain: str) -> str:
    words = _words(plain)
    return "" if _GENRE().fullmatch(words) or _ONLY_AN_ARTICLE().fullmatch(plain) else words


def _words(plain: str) -> str:
    if plain.isalpha() and plain[-1] > "\u3000":
        return plain
    named = _SYMBOL.sub(
        lambda symbol: symbol[0].translate(_SYMBOL_NAMES), _WAVE.sub("ー", plain).replace("&", " and ")
    )
    return _NOT_A_WORD.sub(" ", _DROPPED.sub("", named)).strip()
