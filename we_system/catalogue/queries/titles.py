"""The title by which a reader knows a Work, which for a translation is not the original one."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.utils.translation import get_language

from shared.services.search.sounds import is_japanese
from we_system.catalogue.models import Work
from we_system.catalogue.queries import sql
from we_system.catalogue.queries.loading import View, load

LANGUAGES = {"ja": "jpn", "en": "eng"}  # of the pages


class DisplayTitle(NamedTuple):
    """A Work's title in the reader's language, and another one to show beside it."""

    text: str
    beside: str = ""
    is_translated: bool = False  # so `beside` is the original


def _is_in(language: str, title: str, stated: str) -> bool:
    """A record that states no language is judged by its script."""
    return stated in ("", language) and is_japanese(title) == (language == "jpn")


def display_title(work: View, of_expressions: Iterable[tuple[str, str]], tag: str = "") -> DisplayTitle:
    """`of_expressions` are titles with their languages. `tag` is the page's language unless it is given."""
    language, (own, *variants) = LANGUAGES.get(tag or get_language() or "en", "eng"), work.names()
    translated = [each for each in of_expressions if each[0] not in ("", work.title)]
    if own["language"] != language and not _is_in(language, own["text"], own["language"]):
        # Japanese titles written in Latin letters abound, so only a stated language makes a title English.
        stated = [each for each in translated if each[1] or language == "jpn"]
        stated += [(each["text"], each["language"]) for each in variants if each["language"]]
        for title, its_language in stated:
            if _is_in(language, title, its_language):
                return DisplayTitle(title, work.title, True)
    in_another_script = (
        title for title, _language in translated if is_japanese(title) != is_japanese(work.title)
    )
    return DisplayTitle(work.title, next(in_another_script, variants[0]["text"] if variants else ""))


def display_titles(works: Sequence[View]) -> dict[int, DisplayTitle]:
    translated = sql.expression_titles([work.id for work in works])
    return {work.id: display_title(work, translated[work.id]) for work in works}


def titles_by_id(ids: Iterable[int]) -> dict[int, str]:
    return {pk: title.text for pk, title in display_titles(load(Work, list(ids))).items()}
