"""The Japanese morphological analyser. Its dictionary is opened when it is first needed."""

import threading
from functools import cache, lru_cache
from typing import Any, NamedTuple

from sudachipy import Dictionary, SplitMode

LONGEST_TEXT = (
    1000  # Sudachi refuses a text that is 64 KB once normalised, and one character can grow to 33 bytes
)
_LOCK = threading.Lock()  # a tokenizer serves one thread at a time
_was_used = threading.Event()


class Word(NamedTuple):
    """One word of a text, as the analyser has understood it."""

    surface: str
    part_of_speech: tuple[str, ...]  # such as 名詞, 固有名詞, 人名, 姓
    reading: str  # in katakana
    is_known: bool
    usual_spelling: str  # of the uninflected word: 踊り子 for 踊子, and 固まり for 塊


@cache
def _opened() -> tuple[Any, Any]:
    dictionary = Dictionary(dict="core")
    return dictionary, dictionary.tokenizer(SplitMode.C)


def _dictionary() -> Any:
    _was_used.set()
    return _opened()[0]


def _tokenizer() -> Any:
    _was_used.set()
    return _opened()[1]


def close_if_idle() -> None:
    """Closes the dictionary unless it has been used since the last call. Indexing maps 160 MB of it into memory."""
    with _LOCK:
        if not _was_used.is_set():
            _opened.cache_clear()
        _was_used.clear()


@lru_cache(maxsize=16384)
def words(text: str) -> tuple[Word, ...]:
    """The likeliest division of the text into words."""
    with _LOCK:
        return tuple(
            Word(
                found.surface(),
                found.part_of_speech(),
                found.reading_form(),
                not found.is_oov(),
                found.normalized_form(),
            )
            for found in _tokenizer().tokenize(text[:LONGEST_TEXT])
        )


def readings(text: str) -> list[tuple[str, str]]:
    """Each word with its reading. It is quicker than `words`, for a text that is met once."""
    with _LOCK:
        return [
            (found.surface(), found.reading_form()) for found in _tokenizer().tokenize(text[:LONGEST_TEXT])
        ]


@lru_cache(maxsize=16384)
def parts_of_speech(word: str) -> frozenset[tuple[str, ...]]:
    """Gives every part of speech that the dictionary has for just this spelling."""
    with _LOCK:
        return frozenset(entry.part_of_speech() for entry in _dictionary().lookup(word[:LONGEST_TEXT]))


@lru_cache(maxsize=16384)
def all_readings(word: str) -> tuple[str, ...]:
    """Gives every reading that the dictionary has for just this spelling: アト, ノチ and ゴ for 後."""
    with _LOCK:
        return tuple(
            dict.fromkeys(entry.reading_form() for entry in _dictionary().lookup(word[:LONGEST_TEXT]))
        )
