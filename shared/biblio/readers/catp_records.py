"""A Record from the fields of a NACSIS-CAT bibliographic record."""

import re
from collections import defaultdict
from collections.abc import Iterator

from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.base.sequences import distinct
from shared.biblio.names.headings import dates_in, heading_credit
from shared.biblio.names.responsibility import assign_credits
from shared.biblio.names.roles import role_of
from shared.biblio.readers import notes
from shared.biblio.records import values
from shared.biblio.records.dates import imprint_date
from shared.biblio.records.record import Credit, Record, Subject
from shared.biblio.urls.canonical import identifier_urls

_CONTENT_TYPES = {  # by GMD
    **dict.fromkeys(("", "d"), "text"),
    **dict.fromkeys("ae", "cartographic image"),
    **dict.fromkeys("cf", "notated music"),
    **dict.fromkeys("mv", "moving image"),
    "b": "tactile text",
    "k": "still image",
    "s": "performed music",
    "t": "spoken word",
    "x": "three-dimensional form",
}
_NCID = re.compile(r"[AB][A-DN]\d{7}[\dX]")
_JP_NUMBER = re.compile(r"JP(\d{8})")
_QUALIFIER = re.compile(r"\s*\([^()]*\d[^()]*\)$")


class CatpRecord:
    """The fields and groups of one CATP record."""

    def __init__(self, line: int) -> None:
        self.line, self.fault = line, ""
        self._values: dict[str, list[str]] = defaultdict(list)
        self._groups: dict[str, list[dict[str, str]]] = defaultdict(list)

    def add(self, name: str, value: str, group: dict[str, str] | None) -> None:
        self._values[name].append(value)
        if group is not None:
            group.setdefault(name, value)

    def add_group(self, name: str) -> dict[str, str]:
        self._groups[name].append(group := defaultdict[str, str](str))
        return group

    def has(self, name: str) -> bool:
        return name in self._values or name in self._groups

    def each(self, name: str) -> list[str]:
        """A field's values, in whichever groups: no two groups have a field of the same name."""
        return [value for value in self._values.get(name, ()) if value]

    def first(self, name: str) -> str:
        return next(iter(self.each(name)), "")

    def groups(self, name: str) -> list[dict[str, str]]:
        """Gives the groups of this name, in each of which a missing field is empty."""
        return self._groups.get(name, [])


def book_record(fields: CatpRecord) -> Record:
    if fields.has("HDNG") or fields.has("HDNGD"):
        raise InputError(phrase("it is an authority record, not a bibliographic one"))
    title, responsibility = _title_and_statement(fields.first("TRD"))
    # PUBF marks a distributor, a manufacturer or a date of copyright.
    imprint = min(
        fields.groups("PUB"), key=lambda one: one["PUBF"] not in ("", "p"), default=defaultdict(str)
    )
    record = Record(
        title,
        id=fields.first("ID"),
        bib_id=fields.first("ID"),
        title_reading=fields.first("TRR"),
        responsibility=responsibility,
        languages=values.languages(fields.first("TXTL")),
        original_language="".join(values.languages(fields.first("ORGL"))[:1]),
        content_type=_CONTENT_TYPES.get(fields.first("GMD"), ""),
        edition=fields.first("ED").partition(" / ")[0],
        publisher=imprint["PUBL"].strip("[]"),
        publication_place=imprint["PUBP"].strip("[]"),
        date=imprint_date(imprint["PUBDT"] or fields.first("PUBDT"), fields.first("YEAR1")),
        extent=fields.first("PHYSP"),
        series=distinct(map(_series, fields.groups("PTBL"))),
        notes=fields.each("NOTE"),
        isbns=values.isbns(*fields.each("ISBN")),
        subjects=distinct(_subjects(fields)),
    )
    # One record may stand for several volumes. What follows a colon is a binding, such as ": pbk".
    volumes = distinct(one["VOL"].partition(":")[0].strip() for one in fields.groups("VOLG"))
    record.volume = volumes[0] if len(volumes) == 1 else ""
    _read_other_titles(record, fields)
    _read_identifiers(record, fields)
    assign_credits(record, [_credit(one) for one in fields.groups("AL") if one["AHDNG"]])
    return record


def _title_and_statement(stated: str) -> tuple[str, str]:
    title, _, statement = stated.partition(" / ")
    return title.strip(), statement.strip()


def _read_other_titles(record: Record, fields: CatpRecord) -> None:
    originals = [one["VTD"] for one in fields.groups("VT") if one["VTK"] == "OR"]
    record.variant_titles = distinct(one["VTD"] for one in fields.groups("VT") if one["VTK"] != "OR")
    # Several uniform or original titles are those of the texts in a collection.
    named = [titles[0] for titles in (fields.each("UTHDNG"), originals) if len(titles) == 1]
    record.uniform_title = next(filter(None, named), notes.original_title(record.notes))
    record.contents = [
        notes.content_of(f"{one['CWT']} / {one['CWA']}") for one in fields.groups("CW") if one["CWT"]
    ]


def _read_identifiers(record: Record, fields: CatpRecord) -> None:
    numbers = filter(None, map(_JP_NUMBER.fullmatch, fields.each("NBN")))
    found = {
        "ncid": record.id if _NCID.fullmatch(record.id) else "",
        "jpno": next((match[1] for match in numbers), ""),
        "lccn": values.lccn(fields.first("LCCN")),
        "issn": fields.first("ISSN"),
    }
    record.identifiers = {name: value for name, value in found.items() if value}
    record.url, *record.other_urls = identifier_urls(record.identifiers) or [""]


def _series(link: dict[str, str]) -> str:
    number = re.sub(r"\|\|[^;]*", " ", link["PTBNO"]).strip()
    title = _title_and_statement(link["PTBTR"])[0]
    return title and f"{title}{'' if number[:1] in '.' else ' ; '}{number}"


def _credit(link: dict[str, str]) -> Credit:
    name, reading = (_QUALIFIER.sub("", link[key][:500]) for key in ("AHDNG", "AHDNGR"))
    uri = (
        f"https://ci.nii.ac.jp/author/{link['AID']}" if re.fullmatch(r"D[A-Z]\d{7}[\dX]", link["AID"]) else ""
    )
    role = role_of(link["AF"][:100]) if link["AF"] else ""
    credit = heading_credit(name, role, reading, uri)
    credit.dates = credit.dates or dates_in(link["AHDNG"][len(name) : 500])
    return credit


def _subjects(fields: CatpRecord) -> Iterator[Subject]:
    for one in fields.groups("CLS"):
        if one["CLSD"]:
            yield Subject(one["CLSD"], re.sub(r"^dc\d*$", "ddc", one["CLSK"].lower()))
    yield from (Subject(one["SHD"], one["SHT"].lower()) for one in fields.groups("SH") if one["SHD"])
