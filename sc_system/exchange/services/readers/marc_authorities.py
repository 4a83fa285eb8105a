"""MARC 21 authority records, in any syntax that a catalogue may have."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from sc_system.exchange.services.readers.intake import Intake, NoVocabulary, row_iri
from sc_system.skos import writing
from sc_system.skos.claims import state_of
from sc_system.skos.spool import Tape
from sc_system.skos.statements import text_term
from sc_system.skos.vocabulary import DCTERMS
from sc_system.themata.models import thema_items
from shared.base import text, vocabulary
from shared.base.errors import InputError
from shared.base.rdf_terms import is_iri
from shared.biblio.readers.entries import Reader
from shared.biblio.readers.marc_fields import Field, Fields
from shared.biblio.records.read_options import ReadOptions

Heading = dict[str, Any]
# The last two digits of a heading's tag, and the type of Thema that they mean. A topic has none.
_TYPES = {
    **{"00": "person", "10": "corporate body", "11": "meeting", "30": "title", "47": "event", "48": "period"},
    **{"50": "", "51": "place", "55": "form", "62": "medium"},
    **dict.fromkeys(("80", "81", "82", "85"), "subdivision"),
}
_NOTES = {
    **{"680": "scopeNote", "677": "definition", "681": "example", "667": "editorialNote"},
    **{"682": "changeNote", "678": "historyNote", "688": "historyNote", "260": "note", "360": "note"},
}
_HEADING_TAGS = {first: [first + rest for rest in _TYPES] for first in "1457"}
_READ = {*_NOTES, "670", "880", *(tag for tags in _HEADING_TAGS.values() for tag in tags)}
_LC = {"sh": "subjects", "sj": "childrensSubjects", "gf": "genreForms"}
_RELATIONS = {"g": "broader", "h": "narrower", "b": "replaced_by"}
_GONE = "dsxo"
_KANA, _JAPANESE = re.compile("[ぁ-んァ-ヶ]"), re.compile("[ぁ-ヿ一-鿿]")
_LETTERS = "abcdefghjklmnopqrstuvxyz"


def read(path: Path, intake: Intake, reader: Reader) -> None:
    headings, unread = Tape[Heading](), set[str]()
    for fields in _records(path, intake, reader):
        headings.append(_heading(fields))
        unread.update(tag for tag in fields.tags() if "041" <= tag <= "999" and tag not in _READ)
    source = intake.new_list(path, lambda: (("", each["state"]["nomens"][0]["text"]) for each in headings))
    links, narrower = _Links(headings, source.code, intake), []
    for heading in headings:
        iri, state = links.iri_of(heading), heading["state"]
        for name, number, label in heading["links"]:
            other = links.named(number, label, heading["place"])
            narrower += [(other, iri)] if name == "narrower" else []
            state.get(name, []).append(other)
        cited = [(f"<{iri}>", DCTERMS.source, text_term(each)) for each in heading["sources"]]
        source.themata[iri] = intake.counted(path, writing.whole(iri, state) + cited)
    for child, parent in narrower:
        source.put_under(child, parent)
    if unread:
        intake.warn(
            _("%(name)s: these fields are not kept: %(fields)s"),
            name=path.name,
            fields=", ".join(sorted(unread)),
        )


def _records(path: Path, intake: Intake, reader: Reader) -> Iterator[Fields]:
    def refuse(problem: str) -> None:
        # Passing over a faulty record would withdraw its Thema.
        raise InputError(problem)

    for number, entry in enumerate(reader(path, refuse, ReadOptions(intake.options.encoding))):
        kind = entry.leader[6] if isinstance(entry, Fields) else "a"
        if isinstance(entry, Fields) and kind in "z " and not entry.tagged("245"):
            yield entry
        elif kind == "w":
            raise NoVocabulary(
                _("%(name)s: this is MARC 21 for classification data, which is not read.")
                % {"name": path.name}
            )
        else:
            message = _(
                "%(name)s: this is a catalogue's record of a book, not an authority record. Import it into a WE system."
            )
            raise (InputError if number else NoVocabulary)(message % {"name": entry.place})


def _text(one: Field) -> str:
    """Gives the heading with its subdivisions after two hyphens, as NDL and the Library of Congress write them."""
    parts = (
        ("--" if code in "vxyz" else " ") + value
        for code, value in one.subfields
        if code in _LETTERS and value
    )
    return "".join(parts).removeprefix("--").strip()


def _nomen(fields: Fields, one: Field, nomen_type: str, language: str) -> Iterator[thema_items.Item]:
    """A linked 880 field has the reading, or the same name in another script."""
    label, link = _text(one), f"{one.tag}-{one.first('6')[4:6]}"
    others = [
        _text(each) for each in fields.tagged("880") if one.first("6") and each.first("6").startswith(link)
    ]
    reading = next((each for each in others if _KANA.search(each) and not re.search("[一-鿿]", each)), "")
    for at, name in enumerate(filter(None, [label, *(each for each in others if each != reading)])):
        own = "ja" if (reading and not at) or _KANA.search(name) else language
        values = {
            "type": thema_items.HIDDEN if at else nomen_type,
            "text": name,
            "reading": "" if at else reading,
        }
        yield thema_items.BLANK_NOMEN | values | {"language": own}


def _heading(fields: Fields) -> Heading:
    main = next((one for one in fields.tagged(*_HEADING_TAGS["1"]) if _text(one)), None)
    if main is None:
        raise InputError(_("%(place)s: the record has no heading.") % {"place": fields.place})
    code = vocabulary.language_code("".join(fields.each("040", "b")[:1]))
    language = vocabulary.language_tag(code) if code else "ja" if _JAPANESE.search(_text(main)) else ""
    nomens = list(_nomen(fields, main, thema_items.PREFERRED, language))
    for one in fields.tagged(*_HEADING_TAGS["4"]):
        is_hidden = one.first("w")[3:4] not in ("", "n", "|", " ")  # the reference is not to be displayed
        nomens += _nomen(fields, one, thema_items.HIDDEN if is_hidden else thema_items.ALTERNATIVE, language)
    notes = ((kind, one.joined("ai")) for tag, kind in _NOTES.items() for one in fields.tagged(tag))
    matches = (url for one in fields.tagged(*_HEADING_TAGS["7"]) for url in one.each("01") if _is_url(url))
    state = state_of([]) | {
        "type": _TYPES[main.tag[1:]],
        "withdrawn": fields.leader[5] in _GONE,
        "nomens": nomens,
        "notes": [{"type": kind, "text": said, "language": language} for kind, said in notes if said],
        "mappings": [{"type": "closeMatch", "url": url} for url in matches],
    }
    links = [
        (_RELATIONS.get(one.first("w")[:1], "related"), one.first("0"), _text(one))
        for one in fields.tagged(*_HEADING_TAGS["5"])
    ]
    return {
        "place": fields.place,
        "number": fields.control("001").strip(),
        "iri": _own_iri(fields),
        "state": state,
        "links": [
            (name if name != "replaced_by" or state["withdrawn"] else "related", *rest)
            for name, *rest in links
        ],
        "sources": [one.joined("ab") for one in fields.tagged("670")],
    }


def _is_url(value: str) -> bool:
    return value.startswith(("http://", "https://")) and len(value) < 500 and is_iri(value)


def _own_iri(fields: Fields) -> str:
    if stated := next(filter(_is_url, fields.each("024", "a0")), ""):
        return stated
    number = "".join(fields.each("010", "a")[:1]).replace(" ", "")
    is_lc_s = number[:2] in _LC and number[2:].isdigit()
    return f"http://id.loc.gov/authorities/{_LC[number[:2]]}/{number}" if is_lc_s else ""


class _Links:
    """A 5XX field names the other record by its number or URI in $0, or else by its heading."""

    def __init__(self, headings: Tape[Heading], code: str, intake: Intake) -> None:
        self.code, self.intake = code, intake
        wanted = {
            name
            for each in headings
            for _kind, number, label in each["links"]
            for name in self._names(number, label)
        }
        self.iris: dict[str, list[str]] = defaultdict(list)
        for each in headings:
            names = {each["iri"], *self._names(each["number"], each["state"]["nomens"][0]["text"])}
            for name in names & wanted:
                # One in force comes before a deleted one of the same heading.
                self.iris[name].insert(
                    len(self.iris[name]) if each["state"]["withdrawn"] else 0, self.iri_of(each)
                )

    @staticmethod
    def _names(number: str, label: str) -> list[str]:
        bare = re.sub(r"^\(.*?\)| ", "", number)
        return [name for name in (bare, label and f"={label}", label and f"~{text.key(label)}") if name]

    def iri_of(self, heading: Heading) -> str:
        return heading["iri"] or row_iri(
            self.code, heading["number"] or heading["state"]["nomens"][0]["text"]
        )

    def named(self, number: str, label: str, place: str) -> str:
        for name in self._names(number, label):
            if name in self.iris:
                return self.iris[name][0]
        if _is_url(number):
            return number
        self.intake.warn(
            _("%(place)s: “%(name)s” is referred to, and was not found."), place=place, name=label or number
        )
        return row_iri(self.code, label or number)
