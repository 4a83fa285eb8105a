"""Messages about files, in the user's language. Their readers also run where Django has not been started."""

import ctypes
import gettext
import os
import sys
from functools import cache
from pathlib import Path

from django.apps import apps
from django.utils import translation

_JAPANESE_ON_WINDOWS = 0x0411


def locale_language() -> str:
    """Gives the language of the terminal, or on Windows that of the user's menus."""
    locale = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), "")
    if sys.platform == "win32" and not locale:
        return "ja" if ctypes.windll.kernel32.GetUserDefaultUILanguage() == _JAPANESE_ON_WINDOWS else "en"
    return "ja" if locale.startswith("ja") else "en"


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    return gettext.translation("django", Path(__file__).parents[1] / "locale", [language], fallback=True)


def phrase(message: str, /, **values: object) -> str:
    """Translates a message in the language of the request or the upload, or else of the terminal."""
    text = translation.gettext(message) if apps.ready else _catalogue(locale_language()).gettext(message)
    return text % values if values else text
