"""Titles that name a kind of book. A large catalogue shows which they are, but a small file cannot."""

import re

from shared.base import text
from shared.biblio.grouping.rules.active import pattern, words
from shared.biblio.grouping.titles import Title
from shared.biblio.grouping.western_spelling import holds_a_name

_COLLECTIVE = pattern(r"(?:(?:<kinds_of_collection>|<collections>|<selections>) ?){1,4}")
_NAMES_A_COLLECTION = pattern("<collections>|<selections>")
_SELECTION = pattern("<selections>")
_RECURRING = pattern(r"<recurring>(?:ほか|他)?$")
_ONLY_RECURRING = pattern(r"(?:研究|事業)?<recurring>")
_NO_ONE_WORK = pattern(r"(?:[\w ]+ (?=music))?<musical_and_legal_forms>(?:(?<=etc).*)?")
_MADE_BY_AN_EDITOR = pattern(r"(?=[a-z])(?:<made_by_editors>|<collections>|<selections>)|<made_by_editors>$")
_A_SUBJECT = re.compile(r"\w(?:log(?:y|ie)|graph(?:y|ie)|ics|isme?|ation)\b")
_OLD_GENRE = pattern(r"^(?=[a-z])<old_genres>|(?<=\w)<old_genres>$")


def is_untitled(title: Title) -> bool:
    return _proper(title) in words("untitled")


def is_collective(proper: str) -> bool:
    """One author's `Poems` may be any choice of them."""
    return len(proper) < 50 and bool(_COLLECTIVE().fullmatch(proper) and _NAMES_A_COLLECTION().search(proper))


def collective_part(title: Title, creator: str) -> str:
    """Gives `詩集` for that title and for the poet's `青柳春夫詩集`, and nothing for a title that is not collective."""
    proper, names = _proper(title), creator.split()
    if title.is_spaced:
        before, _of, after = proper.partition(" of ")
        is_named = after and set(after.split()) <= set(names) and is_a_selection(before)
        proper = before if is_named else proper
    else:
        proper = proper.replace(" ", "")
        name = max((each for each in names if text.fold(proper).startswith(each)), key=len, default="")
        proper = proper[len(name) :]
    return proper if is_collective(proper) else ""


def is_a_selection(proper: str) -> bool:
    """Says whether the title names a selection, as `Selected poems` and 詩集 do. `Fables` may name one book."""
    return _SELECTION().search(proper) is not None


def is_generic(title: Title) -> bool:
    return is_collective(_proper(title)) or _ONLY_RECURRING().fullmatch(_proper(title)) is not None


def is_recurring(title: Title) -> bool:
    """Whether a body may issue another book under the same title each year, as with a report."""
    return any(map(_RECURRING().search, (title.written or f"{title.main}:{title.rest}").split(":")))


def is_an_editors_own(title: Title) -> bool:
    """Whether each editor of such a title has made another book, and has not edited the same text."""
    return _MADE_BY_AN_EDITOR().search(_proper(title)) is not None


def is_of_an_old_genre(title: Title) -> bool:
    return _OLD_GENRE().search(_proper(title)) is not None


def is_named_after_a_hero(title: Title) -> bool:
    """An old text often is, while a new collection is named after its subject."""
    return title.main.isascii() and holds_a_name(title.main) and not _A_SUBJECT.search(title.main)


def names_one_work(uniform_title: str) -> bool:
    plain = text.plain(uniform_title)
    first = plain.partition(". ")[0]
    return bool(first) and not is_collective(first) and not _NO_ONE_WORK().fullmatch(plain)


def _proper(title: Title) -> str:
    return title.written_main or title.main
