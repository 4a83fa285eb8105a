"""JSKOS: concepts, schemes and mappings, as one object, an array, or a line each."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from sc_system.exchange.services.readers.intake import Intake
from sc_system.skos.statements import Statement, iri_term, text_term
from sc_system.skos.vocabulary import DCTERMS, MAPPINGS, OWL, RDF, SKOS, TRUE
from sc_system.themata.models import thema_items
from shared.base.errors import InputError
from shared.base.rdf_terms import is_iri
from shared.biblio.readers.entries import Head
from shared.biblio.readers.json_files import Cutter, has_keys, objects_at, text_at
from shared.biblio.records.decoding import open_text

MAX_DEPTH = 100
_BY_LANGUAGE = {
    name: getattr(SKOS, name) for name in ("prefLabel", "altLabel", "hiddenLabel", *thema_items.NOTE_TYPES)
}
_TEXTS = {
    "notation": SKOS.notation,
    **{name: getattr(DCTERMS, name) for name in ("identifier", "created", "modified", "issued")},
}
_LINKS = {
    **{name: getattr(SKOS, name) for name in ("broader", "narrower", "related", "inScheme", "topConceptOf")},
    "topConcepts": SKOS.hasTopConcept,
    "replacedBy": DCTERMS.isReplacedBy,
    "license": DCTERMS.license,
}
_KNOWN = {*_BY_LANGUAGE, *_TEXTS, *_LINKS, "uri", "type", "@context", "deprecated", "mappings", "concepts"}
_OF_A_SCHEME = ("topConcepts", "concepts")


def recognises(head: Head) -> bool:
    """JSON-LD may have the same keys, by a context of its own."""
    has_its_keys = any(
        has_keys(head, "uri", key) for key in ("prefLabel", "notation", "memberSet", *_OF_A_SCHEME)
    )
    return has_its_keys and ("jskos" in head.text.lower() or '"@' not in head.text)


def read(path: Path, intake: Intake) -> None:
    reader = _Reader()
    intake.add_to_graph(
        path, (list(reader.statements(place, value)) for place, value in _values(path, intake))
    )
    if reader.unread:
        message = _("%(name)s: these fields are not kept: %(fields)s")
        intake.warn(message, name=path.name, fields=", ".join(sorted(reader.unread)[:30]))


def _values(path: Path, intake: Intake) -> Iterator[tuple[str, Any]]:
    with open_text(path, intake.options.encoding) as file:
        cutter = Cutter(file, "uri|@context|type|prefLabel|notation|from", unwraps=False)
        for line, value in cutter.values():
            if isinstance(value, InputError):
                raise InputError(f"{path.name}, line {line}: {value}")
            yield f"{path.name}, line {line}", value
    if cutter.open_arrays > 0:
        raise InputError(
            _("%(name)s: its array is never closed. Was the file cut short?") % {"name": path.name}
        )


def _texts(value: Any) -> list[str]:
    return [text for each in (value if isinstance(value, list) else [value]) if (text := text_at(each))]


class _Reader:
    def __init__(self) -> None:
        self.unread: set[str] = set()
        self._place = ""

    def statements(self, place: str, record: Any) -> Iterator[Statement]:
        self._place = place
        for each in objects_at(record):
            if "from" in each and "to" in each:
                yield from self._mapping(each)
            elif "uri" not in each and "concepts" in each:
                yield from self.statements(place, each["concepts"])
            else:
                kinds = " ".join(_texts(each.get("type")))
                is_scheme = "ConceptScheme" in kinds or any(key in each for key in _OF_A_SCHEME)
                yield self._term(each), RDF.type, SKOS.ConceptScheme if is_scheme else SKOS.Concept
                yield from self._item(each, 0, "")

    def _term(self, item: dict[str, Any]) -> str:
        if not is_iri(uri := text_at(item, "uri")):
            message = _("%(place)s: a concept needs a “uri” that is a URI, and has “%(value)s”.")
            raise InputError(message % {"place": self._place, "value": uri[:200]})
        return iri_term(uri)

    def _item(self, item: dict[str, Any], depth: int, scheme: str) -> Iterator[Statement]:
        """`scheme` is that in whose record it is written out."""
        if depth > MAX_DEPTH:
            raise InputError(
                _("%(name)s is nested more than %(limit)d deep.") % {"name": self._place, "limit": MAX_DEPTH}
            )
        term = self._term(item)
        self.unread |= {key for key in item.keys() - _KNOWN if not key.startswith("_")}
        yield from self._values(term, item)
        yield from [(term, SKOS.inScheme, scheme)] if scheme and "prefLabel" in item else []
        for key in (*_LINKS, "concepts"):
            inside = term if key in _OF_A_SCHEME else scheme if key == "narrower" else ""
            for other in objects_at(item, key):
                yield from [(term, _LINKS[key], self._term(other))] if key in _LINKS else []
                yield from self._item(other, depth + 1, inside)
        for mapping in objects_at(item, "mappings"):
            yield from self._mapping({"from": {"memberSet": [{"uri": item["uri"]}]}} | mapping)

    def _values(self, term: str, item: dict[str, Any]) -> Iterator[Statement]:
        for key, predicate in _BY_LANGUAGE.items():
            given = item.get(key)
            for tag, texts in given.items() if isinstance(given, dict) else [("", given)]:
                # A tag that ends in a hyphen only says that there are more.
                for text in () if tag.endswith("-") else _texts(texts):
                    yield term, predicate, text_term(text, "" if tag == "und" else tag)
        yield from (
            (term, predicate, text_term(text))
            for key, predicate in _TEXTS.items()
            for text in _texts(item.get(key))
        )
        yield from ((term, RDF.type, iri_term(kind)) for kind in _texts(item.get("type")) if is_iri(kind))
        if item.get("deprecated") is True:
            yield term, OWL.deprecated, TRUE

    def _mapping(self, mapping: dict[str, Any]) -> Iterator[Statement]:
        kinds = [kind for kind in map("<{}>".format, _texts(mapping.get("type"))) if kind in MAPPINGS]
        ours, theirs = (objects_at(mapping, side, "memberSet") for side in ("from", "to"))
        if kinds and len(ours) == len(theirs) == 1:
            yield self._term(ours[0]), kinds[0], self._term(theirs[0])
        else:
            self.unread.add(_("mappings that are not a SKOS match between two concepts"))
