"""The words in a title that speak of the edition, the format, the series or a seller's offer, in plain text."""

import re

from shared.base import text
from shared.biblio.grouping.rules.active import cached_for_the_words, pattern, words
from shared.biblio.records.numerals import WESTERN_NUMBER, value_of

_LONGEST = 80
_LONGEST_JOINED = 16
_BEFORE_A_TITLE = r"(?![のとをにはがで])(?=\w\w)"
_OF_AN_EDITION = pattern(r"<formats>|<editions>|<edition_kinds>|<edition_nouns>|[\W_]")
_NAMES_AN_EDITION = pattern(r"<formats>|<editions>|(?<=.)<edition_nouns>")
_AFTER_A_REVISION = re.compile(r"(?<=[訂補r])\.? ?[\d.]{1,4}$")
_REVISION_OF_SOME_KIND = pattern(r"\D*<editions>\D{0,4}<edition_nouns>\W*")
_NUMBER_OF_AN_EDITION = re.compile(r"(?<!\d)\d\d?(?![\d刷周年])")
_REVISION = pattern("<revisions>")
_CALLED_NEW = pattern("(?:<revisions>|新)版?")
_FORMAT = pattern(r"[^ -~]{0,6}<formats>|<sizes>")
_OFFER = pattern(r"<offers>(?:版|品|あり| <edition_nouns>)?\W*$")
_SERIES = pattern(r"(?P<name>.*?[^ ].*?<series>)(?:[ ,;]+(?:<before_a_number>\.? ?)?#?(?P<number>\S{1,8}))?")
# `(いろのえほん)` may be all that tells a book from its sibling, so such a name needs a number.
_SERIES_IN_BRACKETS = pattern(r"<series>|(?<=.)<series_endings>\W+(?:<before_a_number>\W*)?\d")
_LIKE_A_SERIES = pattern(r"(?:<series>|<series_endings>|[^ -~]{3} \d{1,3})$")
_NUMBERED_SERIES = pattern(r"(?P<name>[a-z].*?[a-z])[ ,;]+(?:<before_a_number>\.? ?#?|#)\w{1,6}")
_NUMBER_OF_A_SERIES = pattern(r"<before_a_number>\.? ?(?P<number>\w{1,6}) (?:of|in) (?P<name>.*)")
_CALLED_A_SERIES = re.compile(" ?(?:シリーズ|series)$")
_NUMBER_IN_A_SERIES = pattern(
    r"(.*?)(?:[ ,;]*(?:<before_a_number>\W*|#)?(\d{1,6}|\b(?:"
    + WESTERN_NUMBER
    + r"))\W*<after_a_number>?\W*)?"
)
_JOINED_BEFORE = pattern(
    r"(?:(?:<formats>|<sizes> |<editions>版?|<edition_kinds>{1,3}版)[ /・]?){1,3}" + _BEFORE_A_TITLE
)
_JOINED_AFTER = pattern(r"(?:<formats>|<sizes>|<editions>{1,3}版?|(?:<editions>|<edition_kinds>){1,4}版)$")
_PREFIXED = pattern(r"^(?:(?:<prefixes>|<editions>|【[^】]*】)[ /・]?){1,3}" + _BEFORE_A_TITLE)
_EARLY_PREFIXED = pattern(
    r"^(?:(?:<prefixes>|<early_prefixes>|<editions>|[^ /]{2}[新再]刻)[ /・]?){1,3}" + _BEFORE_A_TITLE
)
_OMNIBUS = pattern(r"\W*(?:<omnibuses>|\d[- ]in[- ]1)(?: <edition_nouns>)?\W*")


def is_edition(piece: str, *, is_set_apart: bool = False) -> bool:
    """Whether every word is about the edition. Between brackets or commas, a revision may say why it was made."""
    if len(piece) > _LONGEST or not _NAMES_AN_EDITION().search(piece):
        return False
    is_known = not _OF_AN_EDITION().sub("", _AFTER_A_REVISION.sub("", piece))
    return is_known or bool(
        is_set_apart and not piece.isascii() and _REVISION_OF_SOME_KIND().fullmatch(piece)
    )


def number_of_edition(edition: str) -> int:
    """Gives 3 for `改訂第3版` and `3rd ed.`, and 0 if it has no number."""
    found = _NUMBER_OF_AN_EDITION.search(edition)
    return int(found[0]) if found else 0


def is_called_new(edition: str) -> bool:
    """Whether it says that the text is revised, and gives no number."""
    return _CALLED_NEW().fullmatch(edition) is not None


def is_format(piece: str) -> bool:
    return _FORMAT().fullmatch(piece) is not None


def is_revision(edition: str) -> bool:
    """A revised or abridged edition has a text of its own, which a reprint has not."""
    return _REVISION().search(edition) is not None


def is_offer(piece: str) -> bool:
    return len(piece) <= _LONGEST and _OFFER().search(piece) is not None


def is_omnibus(piece: str) -> bool:
    return _OMNIBUS().fullmatch(piece) is not None


def is_series(piece: str, *, in_brackets: bool) -> bool:
    """Whether it names a series, as `岩波文庫`, `Harbour mystery series, book 4` and `(Moon tailor, #2)` do."""
    if len(piece) > _LONGEST:
        return False
    if numbered := _NUMBERED_SERIES().fullmatch(piece):
        return in_brackets or "#" in piece or may_be_a_series(numbered["name"])
    if numbered := _NUMBER_OF_A_SERIES().fullmatch(piece):
        return may_be_a_series(numbered["name"])
    if in_brackets:
        return _SERIES_IN_BRACKETS().search(piece) is not None
    return not piece.isascii() and _SERIES().fullmatch(piece) is not None


def may_be_a_series(name: str) -> bool:
    return _LIKE_A_SERIES().search(name) is not None


def series_and_number(statement: str) -> tuple[str, int]:
    """Gives the key of a series' name, and the book's number in it, which is 0 if it has none."""
    plain = text.plain(statement[-200:]).strip()
    if inverted := _NUMBER_OF_A_SERIES().fullmatch(plain):
        plain = f"{inverted['name']} ; {inverted['number']}"
    name, number = found.groups("0") if (found := _NUMBER_IN_A_SERIES().fullmatch(plain)) else (plain, "0")
    number = value_of(number)
    return text.key(name.partition(" ; ")[0]), int(number) if number.isdecimal() else 0


def own_name_of_series(statement: str) -> str:
    """Gives the name that other records may put before the title. A publisher's series, such as 岩波文庫, has none."""
    name = _CALLED_A_SERIES.sub("", text.plain(statement[:_LONGEST]).partition(" ; ")[0])
    return "" if may_be_a_series(name) else name


def without_joined_edition(title: str) -> str:
    """Gives `緋文字` for `完訳緋文字`. Such words also begin titles that are about them, so both forms are compared."""
    before = _JOINED_BEFORE().match(title)
    rest = title[before.end() :] if before else title
    after = (
        _JOINED_AFTER().search(rest, max(2, len(rest) - _LONGEST_JOINED))
        if rest[-1:] in _last_letters()
        else None
    )
    return rest[: after.start()] if after else rest


def without_prefix(title: str, *, may_be_early: bool) -> str:
    """Gives `地学基礎` for `新編地学基礎`, which may be an edition of it and may be another book."""
    return _PREFIXED().sub("", _EARLY_PREFIXED().sub("", title) if may_be_early else title)


@cached_for_the_words(1)
def _last_letters() -> frozenset[str]:
    """Most titles are spared the search for a joined word by how they end."""
    return frozenset(word[-1] for word in ("版", *words("formats"), *words("sizes"), *words("editions")))
