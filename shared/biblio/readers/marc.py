"""A Record from the fields of a MARC 21 bibliographic record."""

import re
from collections.abc import Iterator

from shared.base import vocabulary
from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.base.sequences import distinct
from shared.base.vocabulary import N_
from shared.biblio.readers import marc_copies, marc_titles, marc_volumes, unimarc
from shared.biblio.readers.marc_fields import Fields
from shared.biblio.records import values
from shared.biblio.records.dates import imprint_date
from shared.biblio.records.record import Record, Subject
from shared.biblio.records.values import without_punctuation
from shared.biblio.urls.canonical import identifier_urls, known_record_url

_CONTENT_TYPES = {
    **dict.fromkeys("at", "text"),
    **dict.fromkeys("cd", "notated music"),
    **dict.fromkeys("ef", "cartographic image"),
    "g": "moving image",
    "i": "spoken word",
    "j": "performed music",
    "k": "still image",
    "m": "computer program",
    "r": "three-dimensional form",
}
HOLDINGS = "uvxy"
_NOT_BIBLIOGRAPHIC = {
    **dict.fromkeys(HOLDINGS, N_("it is a holdings record, not a bibliographic one")),
    "z": N_("it is an authority record, not a bibliographic one"),
    "w": N_("it is a classification record, not a bibliographic one"),
    "q": N_("it is a community information record, not a bibliographic one"),
}
_MEDIA = {"moving image": "motion|video|映像|ビデオ", "spoken word": "sound|audio|read|録音"}
_E_BOOK = re.compile(
    r"online resource \(.*\d ?(?:p\b|pages)|^[\divxl, \[\]]+(?:p\b|pages)|electronic (?:book|text)|\be-?books?\b"
    r"|電子(?:書籍|ブック)|オンラインリソース.*\d ?(?:p|ページ)",
    re.IGNORECASE,
)
_THESAURI = {"0": "lcsh", "1": "lcshac", "2": "mesh", "6": "rvm"}
_AGENCIES = {"jtndl": "ndl", "ocolc": "oclc", "dlc": "lccn", "nii": "ncid", "ncid": "ncid", "jptonii": "ncid"}
_NDL_NUMBER = re.compile(r"(?:\(JTNDL\))?(\d{8,9})")
_NCID = re.compile(r"[AB][A-DN]\d{7}[\dX]")


def marc_record(stated: Fields) -> Record:
    fields = unimarc.as_marc21(stated)
    # Some systems export a whole description under the leader of its holdings.
    is_described = fields.tagged("245") and fields.tagged("260", "264")
    if (refusal := _NOT_BIBLIOGRAPHIC.get(fields.leader[6])) and not is_described:
        raise InputError(phrase(refusal))
    number = values.cleaned(fields.control("001"))
    record = Record("", id=number, bib_id=number, notes=fields.each("500", "a"))
    marc_copies.read_copies(record, [stated])
    marc_titles.read_titles(record, fields)
    record.content_type = _content_type(fields)
    marc_titles.read_credits(record, fields)
    marc_titles.read_contents(record, fields)
    _read_imprint(record, fields)
    _read_languages(record, fields)
    _read_identifiers(record, fields)
    record.version = without_punctuation(" ".join(fields.each("240", "s")))
    record.edition = without_punctuation(" ".join(fields.each("250", "a")))
    record.extent = without_punctuation(" ".join(fields.each("300", "a")))
    record.series = marc_volumes.series(fields)
    record.volume = record.volume or marc_volumes.volume_by_isbn(record, fields)
    record.subjects = distinct(_subjects(fields))
    record.genres = distinct(map(without_punctuation, fields.each("655", "a") + fields.each("380", "a")))
    record.call_number = marc_copies.call_number(fields)
    return record


def _read_imprint(record: Record, fields: Fields) -> None:
    published = [one for one in fields.tagged("264") if one.indicators[1] == "1"]
    imprints = published + fields.tagged("260", "264") + fields.unlinked("260")
    for one in imprints[:1]:
        stated = marc_titles.in_both_scripts(fields, one)[0]
        record.publisher = values.unbracketed(without_punctuation(stated.first("b")))
        record.publication_place = values.unbracketed(without_punctuation(stated.first("a")))
    dates = [date for one in imprints for date in one.each("c")]
    record.date = imprint_date("".join(dates[:1]), fields.control("008")[7:11])


def _read_languages(record: Record, fields: Fields) -> None:
    coded = fields.control("008")[35:38]
    record.languages = values.languages(*fields.each("041", "ad")) or values.languages(coded)
    originals = values.languages(*fields.each("041", "h"))
    # Before subfield h, a translation's code was followed by that of its original.
    is_translation = any(
        one.indicators[0] == "1" and len(one.first("a")) == 6 for one in fields.tagged("041")
    )
    if is_translation and not originals and len(record.languages) == 2:
        originals = record.languages[1:]
    record.original_language = "".join(originals[-1:])


def _read_identifiers(record: Record, fields: Fields) -> None:
    record.isbns = values.isbns(*fields.each("020", "a"))
    found = [(fields.control("003"), record.id)]
    found += [(one.first("2"), one.first("a")) for one in fields.tagged("016")]
    found += [
        (match[1], match[2]) for a in fields.each("035", "a") if (match := re.match(r"\((.*?)\) ?(.+)", a))
    ]
    found += [("dlc", value) for value in fields.each("010", "a")]
    for agency, value in found:
        name = _AGENCIES.get(re.sub("[^a-z]", "", values.narrow(agency).lower()))
        if name is None and _NCID.fullmatch(value):
            name = "ncid"
        if name and (value := values.lccn(value) if name == "lccn" else value):
            record.identifiers[name] = value
    for issn in fields.each("022", "a")[:1]:
        record.identifiers["issn"] = values.narrow(issn).upper()
    for one in fields.tagged("015"):
        if one.first("2") == "jnb":
            record.identifiers["jpno"] = one.first("a")
    for uri in fields.each("240", "01") + fields.each("130", "01"):
        record.identifiers["work"] = uri
    linked = [known_record_url(url) for url in fields.each("856", "u")]
    record.url, *record.other_urls = distinct(identifier_urls(record.identifiers) + linked) or [""]


def _content_type(fields: Fields) -> str:
    types = list(filter(None, map(vocabulary.content_type, fields.each("336", "ba"))))
    coded = _CONTENT_TYPES.get(fields.leader[6], "")
    if coded == "computer program" and _is_an_e_book(fields):
        coded = "text"
    # Of several, the leader tells the main one: a picture book is text, whichever comes first.
    stated = coded if coded in types else "".join(types[:1])
    if stated or coded not in ("", "text"):
        return stated or coded
    medium = " ".join(fields.each("245", "h")).lower()
    return next((name for name, words in _MEDIA.items() if re.search(words, medium)), coded)


def _is_an_e_book(fields: Fields) -> bool:
    """Older rules made a computer file of anything that is read on a screen."""
    is_coded = fields.control("008")[26:27] == "d" or any(one.data[:1] == "a" for one in fields.tagged("006"))
    described = (value for tag in ("245", "256", "300", "516", "655") for value in fields.each(tag, "ah"))
    return is_coded or any(map(_E_BOOK.search, described))


def _subjects(fields: Fields) -> Iterator[Subject]:
    for tag, scheme in (("082", "ddc"), ("080", "udc"), ("050", "lcc")):
        yield from (Subject(re.sub("[/']", "", number), scheme) for number in fields.each(tag, "a"))
    for one in fields.tagged("084"):
        scheme = (
            one.first("2").replace("njb", "ndc").replace("kktb", "ndlc").replace("/0", "").replace("/", "")
        )
        yield from (Subject(number, scheme) for number in one.each("a"))
    for one in fields.tagged("600", "610", "611", "630", "650", "651"):
        if heading := without_punctuation(one.joined("abt")):
            term = " -- ".join([heading, *map(without_punctuation, one.each("vxyz"))])
            uri = next((value for value in one.each("0") if value.startswith("http")), "")
            scheme = _THESAURI.get(one.indicators[1]) or one.first("2").lower()
            if (
                not uri
                and scheme == "ndlsh"
                and one.tag == "650"
                and (number := _NDL_NUMBER.fullmatch(one.first("0")))
            ):
                uri = f"http://id.ndl.go.jp/auth/ndlsh/{number[1]}"
            yield Subject(term, scheme, uri)
