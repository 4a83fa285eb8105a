"""Turns text and queries into tokens of letters and digits.

Both back ends only split on spaces, so they find the same records, and no query syntax gets through.
"""

import hashlib
import re
from collections.abc import Iterable

from shared.base import text

# Thai, Hangul, kana and kanji: scripts in which words are not reliably set apart.
_UNSPACED = "\u0e01-\u0e4e\u1100-\u11ff\u3005-\u3007\u3041-\u3096\u309d-\u309f\u30fc\u3400-\u9fff\uac00-\ud7a3\U00020000-\U0003134f"  # noqa: E501
_RUN = re.compile(rf"([{_UNSPACED}]+)|((?:[^\W_{_UNSPACED}]|[{text.SIGNS}]){{1,60}})")
_GAP_INSIDE_UNSPACED = re.compile(rf"(?<=[{_UNSPACED}])(?:[^\w{text.SIGNS}]|_)+(?=[{_UNSPACED}])")
MAX_QUERY_CHARACTERS = 500


def _runs(value: str) -> list[tuple[str, str]]:
    return _RUN.findall(_GAP_INSIDE_UNSPACED.sub("", text.fold(value)))


def _bigrams(run: str) -> list[str]:
    return [run[start : start + 2] for start in range(len(run))]


def indexed(values: Iterable[str]) -> str:
    """Words, and bigrams that end in their run's last character, so that every character starts a token."""
    tokens = []
    for value in dict.fromkeys(values):
        for unspaced, word in _runs(value):
            tokens += _bigrams(unspaced) if unspaced else [word]
    return " ".join(tokens)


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


def exact(value: str) -> str:
    return "x" + hashlib.blake2b(text.key(value).encode(), digest_size=8).hexdigest()


def keyword(value: str) -> str:
    return "k" + value.encode().hex()


def keyword_value(token: str) -> str:
    return bytes.fromhex(token[1:]).decode()
