"""What a column can become, in a librarian's words."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from shared.biblio.records.read_options import OWN
from shared.biblio.tables.fields import FIELDS
from we_system.imports.services.own_columns import OwnColumns

NOT_USED = _("Do not use")
_GROUPS: dict[Any, dict[str, Any]] = {
    _("Titles"): {
        "title": _("Title of the book"),
        "subtitle": _("Subtitle"),
        "title_reading": _("Reading of the book's title"),
        "volume": _("Volume number"),
        "issue": _("Issue number"),
        "volume_title": _("Title of the volume"),
        "uniform_title": _("Original or uniform title"),
        "variant_title": _("Other title of the book"),
        "series": _("Series title"),
        "series_number": _("Number in the series"),
    },
    _("People"): {
        "creator": _("Authors"),
        "responsibility": _("Statement of responsibility"),
        "creator_reading": _("Reading of the authors' names"),
        "surname": _("Author's family name"),
        "forename": _("Author's given name"),
        "role": _("Role of the person in the column before"),
        "translator": _("Translators"),
        "illustrator": _("Illustrators"),
        "supervisor": _("Supervisors"),
        "originator": _("Authors of the original"),
        "editor": _("Editors"),
        "contributor": _("Other contributors"),
    },
    _("Publication"): {
        "publisher": _("Publisher"),
        "publication_place": _("Place of publication"),
        "date": _("Date of publication"),
        "edition": _("Edition statement"),
        "extent": _("Number of pages"),
        "language": _("Language of the text"),
        "original_language": _("Language of the original"),
        "content_type": _("Content type"),
        "version": _("Version of the text, such as its orthography"),
    },
    _("Where the copy stands"): {
        "branch": _("Branch or school that holds it"),
        "location": _("Shelving location"),
        "call_number": _("Call number"),
    },
    _("Classes and subjects"): {
        "ndc": _("NDC number"),
        "class_number": _("Other class number"),
        "subject": _("Subject headings"),
        "public_note": _("Note or contents"),
    },
    _("Numbers"): {
        "copy_id": _("Number or bar code of the copy"),
        "bib_id": _("Bibliographic number"),
        "id": _("Other number of your own"),
        "isbn": "ISBN",
        "ncid": "NCID",
        "ndl": _("NDL bibliographic ID"),
        "jpno": _("JP number"),
        "lccn": "LCCN",
        "issn": "ISSN",
        "url": _("URL of the book's record"),
    },
    _("Weeding"): {
        "status": _("Status, such as weeded"),
        "weeded_on": _("Date of weeding"),
        "weeded": _("Mark of a weeded copy"),
        "hidden": _("Mark that hides the row from the public"),
        "public": _("Mark that shows the row to the public"),
        "skip": _("Mark that leaves the row out"),
    },
    _("Where a row is one text in a book"): {
        "manifestation_id": _("Number of the book that holds the text"),
        "manifestation_title": _("Title of the book that holds the text"),
    },
}
LABELS = {name: label for group in _GROUPS.values() for name, label in group.items() if name in FIELDS}


def label_of(field: str) -> str:
    labels = OwnColumns().attributes if field.startswith(OWN) else LABELS
    return str(labels.get(field, field) if field else NOT_USED)


def menu() -> list[tuple[Any, Any]]:
    groups = [(title, [one for one in group.items() if one[0] in FIELDS]) for title, group in _GROUPS.items()]
    if own := [(field, str(each)) for field, each in OwnColumns().attributes.items()]:
        groups.append((_("Our own attributes"), own))
    return [("", NOT_USED), *groups, *((name, FIELDS[name]) for name in FIELDS if name not in LABELS)]
