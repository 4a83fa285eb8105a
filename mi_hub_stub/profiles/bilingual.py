"""A text held in both languages at once, as the rules' labels are, and as SHACL and OWL write them."""

import gettext
from pathlib import Path
from typing import NamedTuple

LANGUAGES = ("ja", "en")
# Read without Django, which `validate` and `profile` do not start.
_JAPANESE = gettext.translation("django", Path(__file__).parent / "locale", ["ja"], fallback=True)


class Words(NamedTuple):
    """One text in Japanese and in English."""

    ja: str = ""
    en: str = ""

    def __bool__(self) -> bool:
        return bool(self.ja or self.en)

    def say(self, language: str) -> str:
        return (self.ja or self.en) if language == "ja" else (self.en or self.ja)

    def fill(self, **values: object) -> "Words":
        def filled(language: str) -> str:
            said = {
                name: one.say(language) if isinstance(one, Words) else one for name, one in values.items()
            }
            return self.say(language).format(**said)

        return Words(filled("ja"), filled("en"))

    @classmethod
    def either(cls, text: str) -> "Words":
        return cls(text, text)


def translated(message: str) -> Words:
    return Words(_JAPANESE.gettext(message), message)
