"""Turns text and queries into tokens of letters and digits.

Both back ends only split on spaces, so they find the same records, and no query syntax gets through.
"""

import hashlib
import re
from collections.abc import Iterable
from functools import lru_cache

from shared.base import text

# Thai, Hangul, kana and kanji: scripts in which words are not reliably set apart.
_UNSPACED = "\u0e01-\u0e4e\u1100-\u11ff\u3005-\u3007\u3041-\u3096\u309d-\u309f\u30fc\u3400-\u9fff\uac00-\ud7a3\U00020000-\U0003134f"  # noqa: E501
_RUN = re.compile(rf"([{_UNSPACED}]+)|((?:[^\W_{_UNSPACED}]|[{text.SIGNS}]){{1,60}})")
_GAP_INSIDE_UNSPACED = re.compile(rf"(?<=[{_UNSPACED}])(?:[^\w{text.SIGNS}]|_)+(?=[{_UNSPACED}])")
_APOSTROPHE = re.compile("['’ʼ`]")
_JOINING = re.compile("['’ʼ`&＆]")
_LITTLE_WORDS = re.compile(r"^\W*(?:the|an?)\s+(?=\w)|\sand(?=\s)")
_TOKEN = re.compile(r'[^\s"*]+')
MAX_QUERY_CHARACTERS = 500
# What a token of `whole_heading` is the whole of.
TITLE, OTHER, CODE = "x", "o", "c"


def _runs(value: str) -> list[tuple[str, str]]:
    return _RUN.findall(_GAP_INSIDE_UNSPACED.sub("", text.fold(value)))


def _bigrams(run: str) -> list[str]:
    return [run[start : start + 2] for start in range(len(run))]


def spellings(value: str) -> list[str]:
    """Gives the text as it is, and as it is typed without its apostrophes and ampersands."""
    if not _JOINING.search(value):
        return [value]
    return [value, _APOSTROPHE.sub("", value).replace("&", " and ").replace("＆", " and ")]


@lru_cache(maxsize=1 << 13)
def _indexed(value: str) -> str:
    tokens = []
    for spelling in spellings(value):
        for unspaced, word in _runs(spelling):
            tokens += _bigrams(unspaced) if unspaced else [word]
    return " ".join(tokens)


def indexed(values: Iterable[str]) -> str:
    """Words, and bigrams that end in their run's last character, so that every character starts a token."""
    return " ".join(filter(None, map(_indexed, dict.fromkeys(values))))


def of_sounds(sounds: Iterable[str]) -> str:
    """Gives tokens with a mark before each, since a sound may hold digits or letters that would pass for a word."""
    return " ".join(
        f"ヽ{bigram}" if bigram.isascii() else bigram
        for sound in dict.fromkeys(sounds)
        for bigram in _bigrams(sound)
    )


def sound_clause(sound: str) -> str:
    *bigrams, last = of_sounds([sound]).split()
    return f'"{" ".join(bigrams)}"' if bigrams else f"{last}*"


def as_details(tokens: str) -> str:
    """Marks the tokens of a text or of a clause, so that details share a field with the rest and still rank lower."""
    return _TOKEN.sub(r"ヾ\g<0>", tokens)


def is_unspaced(value: str) -> bool:
    return any(unspaced for unspaced, _word in _runs(value))


def clauses(query: str, *, words_may_be_unfinished: bool = False) -> list[str]:
    """Phrases and prefixes that must all match, in the syntax that FTS5 and Lucene share."""
    found = []
    for term in query.split():
        words: list[str] = []
        for unspaced, word in [*_runs(term), ("", "")]:
            if word:
                words.append(word)
                continue
            if len(words) == 1 and words_may_be_unfinished:
                found.append(f"{words[0]}*")
            elif words:
                found.append(f'"{" ".join(words)}"')
            words = []
            if len(unspaced) == 1:
                found.append(f"{unspaced}*")
            elif unspaced:
                found.append(f'"{" ".join(_bigrams(unspaced)[:-1])}"')
    return list(dict.fromkeys(found))


def loose_key(value: str) -> str:
    """Gives a key that is equal with and without a leading article, and for `and` and `&`."""
    return text.key(_LITTLE_WORDS.sub("", value.lower()))


def whole(kind: str, key: str) -> str:
    return kind + hashlib.blake2b(key.encode(), digest_size=8).hexdigest()


def exact(value: str) -> str:
    return whole(TITLE, text.key(value))


def start(key: str) -> str:
    return f"s{key[:2]}"


def keyword(value: str) -> str:
    return "k" + value.encode().hex()


def keyword_value(token: str) -> str:
    return bytes.fromhex(token[1:]).decode()
