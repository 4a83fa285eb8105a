"""The rules in force. A process serves one library, so it has one set, and all that is built from it is cached."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, TypeVar, cast

from shared.biblio.grouping.rules.rulebook import Rules, built_in_rules
from shared.biblio.records.numerals import KANJI_NUMBER

_Function = TypeVar("_Function", bound=Callable[..., Any])
_PLACEHOLDER = re.compile(r"(?<!\?P)<([a-z_]+)>")
_ANY_NUMBER = rf"(?:第?(?:(?<!\d)\d{{1,3}}(?!\d)|{KANJI_NUMBER.replace('+', '{1,4}')}))"
_caches: list[Any] = []
_chosen: Rules | None = None


def rules() -> Rules:
    return _chosen or built_in_rules()


def use_rules(chosen: Rules | None) -> None:
    """Puts these rules in force. None stands for the built-in ones."""
    global _chosen
    words_before, _chosen = rules().words, chosen
    for each in _caches if rules().words != words_before else ():
        each.cache_clear()


@contextmanager
def using_rules(chosen: Rules) -> Iterator[None]:
    before = _chosen
    use_rules(chosen)
    try:
        yield
    finally:
        use_rules(before)


def cached_for_the_words(size: int) -> Callable[[_Function], _Function]:
    """Works as lru_cache, and is emptied when other words come into force."""

    def cached(function: _Function) -> _Function:
        _caches.append(wrapper := lru_cache(size)(function))
        return cast(_Function, wrapper)

    return cached


@cached_for_the_words(256)
def words(name: str) -> frozenset[str]:
    """One list's words in all languages, since a record seldom says which its title is in."""
    return frozenset().union(*rules().words[name].values())


def pattern(template: str) -> Callable[[], re.Pattern[str]]:
    """Gives a function that compiles the template, in which `<editions>` is any word of that list."""

    @cached_for_the_words(1)
    def compiled() -> re.Pattern[str]:
        return re.compile(_PLACEHOLDER.sub(lambda name: _any_of(words(name[1])), template))

    return compiled


def _any_of(listed: frozenset[str]) -> str:
    """A word in Latin letters is not found inside another. The longest is tried first."""
    latin, others = list[str](), list[str]()
    for word in sorted(listed, key=lambda each: (-len(each), each)):
        escaped = _ANY_NUMBER.join(map(re.escape, word.split("{n}")))
        if word.isascii():
            latin.append(escaped + "(?![a-z])" * word[-1].isalnum())
        else:
            others.append(escaped)
    choices = others + ([f"(?<![a-z])(?:{'|'.join(latin)})"] if latin else [])
    return f"(?:{'|'.join(choices)})" if choices else "(?!)"
