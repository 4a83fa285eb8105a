"""A list of titles, each with its language and its reading."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.utils.translation import get_language
from pyoxigraph import Literal, NamedNode, Triple

from shared.base.limits import MAX_ITEMS
from shared.base.rdf_terms import DCNDL, DCTERMS, RDF, literal
from shared.base.sequences import distinct
from shared.base.text import without_controls
from shared.base.vocabulary import language_code, language_name, language_tag
from shared.changes.attributes import checks
from shared.changes.attributes.attribute import Attribute, Shown
from shared.changes.attributes.terms import About, Describe, Node, Term, part

Title = dict[str, str]
PARTS = ("text", "language", "reading")


class Titles(Attribute[list[Title]]):
    """An attribute that holds a list of titles."""

    several = True

    def checked_item(self, item: Mapping[str, str]) -> Title | None:
        text, language, reading = (without_controls(item.get(name, "")).strip() for name in PARTS)
        if not text:
            return None
        return {"text": text, "language": checks.language(language, self.name), "reading": reading}

    def salvaged(self, said: Sequence[Any]) -> list[Title]:
        titles = [
            {name: value[: self.limit] for name in PARTS if isinstance(value := item.get(name), str)}
            for item in said[:MAX_ITEMS]
            if isinstance(item, dict)
        ]
        return self.checked(
            [each | {"language": language_code(each.get("language", "")) or ""} for each in titles]
        )

    def shown(self, item: Title) -> Shown:
        language = language_name(item["language"], get_language() or "en")
        return Shown(item["text"], aside=f"{item['reading']} {language}".strip())


class AlternativeTitles(Term):
    """A title with a reading also gets a numbered IRI, as NDL gives them."""

    def write(self, this: NamedNode, items: Sequence[Title], node: Node, record: Any) -> Iterable[Triple]:
        for number, title in enumerate(items, 1):
            text = literal(title["text"], language_tag(title["language"]))
            yield Triple(this, DCTERMS.alternative, text)
            if title["reading"]:
                with_reading = part(this, f"variant-title-{number}")
                yield Triple(this, DCNDL.alternative, with_reading)
                yield Triple(with_reading, RDF.value, text)
                yield Triple(with_reading, DCNDL.transcription, Literal(title["reading"]))

    def read(self, about: About, describe: Describe) -> list[Title]:
        """Reads the titles. Those with a number get that number again."""
        numbered = {}
        for url in (each.text for each in about.get(DCNDL.alternative.value, ())):
            said = describe(url)
            reading = next((each.text for each in said.get(DCNDL.transcription.value, ())), "")
            for each in said.get(RDF.value.value, ()):
                numbered[len(url), url] = each.text, each.language, reading
        with_reading = {title[:2] for title in numbered.values()}
        plain = distinct((each.text, each.language) for each in about.get(DCTERMS.alternative.value, ()))
        titles = [(*title, "") for title in plain if title not in with_reading]
        for (_length, url), title in sorted(numbered.items()):
            number = url.rpartition("-")[2]
            titles.insert(int(number) - 1 if number.isdecimal() else len(titles), title)
        return [dict(zip(PARTS, title, strict=True)) for title in titles]
