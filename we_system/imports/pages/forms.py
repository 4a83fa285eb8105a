"""The two steps of an upload: the file, and then how it is to be read."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS
from django.utils.translation import gettext_lazy as _

from shared.base.errors import InputError
from shared.base.text import without_controls
from shared.biblio.files.preview import Preview, table_columns
from shared.biblio.records.limits import MEGABYTE
from shared.biblio.records.read_options import ReadOptions
from shared.biblio.tables.layouts import is_plain_header
from shared.services.accounts.users import only_source_of
from shared.services.links.hubs import linked_hubs
from shared.web.notices import without_options
from we_system.catalogue.models import Source
from we_system.imports.models import Import
from we_system.imports.pages import field_labels
from we_system.imports.pages.previews import previews_of
from we_system.imports.services import confinement, waiting_files
from we_system.imports.services.own_columns import OwnColumns
from we_system.imports.services.reading.book_urls import checked_template

MAX_UPLOAD_MEGABYTES = 200
_LONGEST_ADDRESS = 900
_ENCODINGS = {
    "": _("Find it from the file"),
    "cp932": "CP932 (Shift_JIS)",
    "euc_jp": "EUC-JP",
    **{f"cp{number}": f"Windows-{number}" for number in (1250, 1251, 1252)},
    "gb18030": "GB 18030",
    "cp949": "CP949",
}


class _OptionsForm(forms.Form):
    source = forms.CharField(
        label=_("Source of the file"),
        help_text=_(
            "Leave this empty if all your files come from one library system. "
            "If you have several, give each a name, and use the same one every time."
        ),
        max_length=100,
        required=False,
        widget=forms.TextInput({"list": "sources", "autocomplete": "off"}),
    )
    encoding = forms.ChoiceField(label=_("Encoding"), choices=_ENCODINGS, required=False)
    stub = forms.ChoiceField(label=_("Hub stub that has the records with no hub URL"), required=False)
    call_numbers = forms.BooleanField(
        label=_("Group by call number"),
        help_text=_("K120.8||51||1 and K120.8||51a||1 are then one Work."),
        required=False,
    )

    def __init__(self, *args: Any, user_name: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._user_name, self._own_source = user_name, only_source_of(user_name)
        self.sources = list(Source.objects.exclude(name="").order_by("name").values_list("name", flat=True))
        if self._own_source:
            self.sources, self.initial["source"] = [self._own_source], self._own_source
            self.fields["source"].widget.attrs["readonly"] = True
            self.fields["source"].help_text = _("An administrator has confined you to this source.")
        stubs = [(link.url, str(link)) for link, hub in linked_hubs().items() if hub.is_stub]
        if len(stubs) > 1:
            self.fields["stub"].choices = stubs  # type: ignore[attr-defined]
        else:
            del self.fields["stub"]

    def clean_source(self) -> str:
        source: str = self.cleaned_data["source"] or self._own_source or ""
        if message := confinement.refusal(self._user_name, source):
            raise forms.ValidationError(message)
        return source

    def options(self) -> dict[str, Any]:
        given = self.cleaned_data
        return {
            **{name: given[name] for name in ("source", "call_numbers")},
            **{name: given.get(name) or None for name in ("encoding", "stub")},
        }


class UploadForm(_OptionsForm):
    """Takes the file of an import."""

    file = forms.FileField(
        label=_("File"),
        help_text=_(
            "Excel (xlsx), CSV, TSV, MARC, CATP, openBD's JSON or a saved hub reply, also in zip or gzip."
        ),
    )

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > MAX_UPLOAD_MEGABYTES * MEGABYTE:
            message = _("A file of more than %(limit)d MB has to be imported from the command line.")
            raise forms.ValidationError(message, params={"limit": MAX_UPLOAD_MEGABYTES})
        return self.cleaned_data["file"]


class ChoicesForm(_OptionsForm):
    """It has a menu for each heading of the file's tables."""

    complete = forms.BooleanField(
        label=_("This file is the whole collection"),
        help_text=_(
            "Books that came from this source before, and are not in this file, are then withdrawn as weeded. "
            "Leave it off for a file of new books only."
        ),
        required=False,
    )
    no_header = forms.BooleanField(
        label=_("The first row is a book, not a header"),
        help_text=_("After changing this, press “Check first” to see the columns again."),
        required=False,
    )
    opac_url = forms.CharField(
        label=_("Address of a book's page in your OPAC"),
        help_text=_(
            "Write {id} in place of the book's number, as in https://opac.example/detail?no={id}. "
            "If you leave this empty, Hikobae makes a page for each book."
        ),
        max_length=_LONGEST_ADDRESS,
        required=False,
    )

    def __init__(self, data: Any, of_import: Import, user_name: str) -> None:
        chosen = of_import.options
        source = Source.objects.filter(name=chosen.get("source", "")).first() or Source()
        opac_url = source.opac_url if chosen.get("opac_url") is None else chosen["opac_url"]
        super().__init__(data, initial=chosen | {"opac_url": opac_url}, user_name=user_name)
        self._path = waiting_files.path_of(of_import)
        remembered = source.columns | chosen.get("columns", {})
        reading = ReadOptions(
            chosen.get("encoding"), remembered_columns=remembered, no_header=chosen.get("no_header")
        )
        self._reading = OwnColumns().offered(reading)
        menu = field_labels.menu()
        self.previews: list[Preview] = []
        self.refusal = ""
        try:
            if not self._path.exists():
                raise InputError(_("The file is no longer on the server. Upload it again."))
            self.previews = previews_of(self._path, self._reading)
        except InputError as error:
            self.refusal = without_options(error)
        self.initial["no_header"] = any(not preview.has_header for preview in self.previews)
        self._menus: dict[str, str] = {}
        # A heading means the same in every sheet, and a sheet of books says what.
        for preview in sorted(self.previews, key=lambda one: all(c.field != "title" for c in one.columns)):
            for column in preview.columns:
                if column.header not in self._menus:
                    name = self._menus[column.header] = f"column-{len(self._menus) + 1}"
                    self.fields[name] = forms.ChoiceField(
                        label=column.header, choices=menu, initial=column.field, required=False
                    )

    def tables(self) -> Iterator[tuple[Preview, list[tuple[str, forms.BoundField | None]]]]:
        """Each with its headings and their menus. A heading that has had its menu has none."""
        menus = dict(self._menus)
        for preview in self.previews:
            names = ((column.header, menus.pop(column.header, "")) for column in preview.columns)
            yield preview, [(header, self[name] if name else None) for header, name in names]

    @property
    def lacks_a_title(self) -> bool:
        return bool(self._menus) and all(self[name].value() != "title" for name in self._menus.values())

    @property
    def may_lack_a_header(self) -> bool:
        """Whether what is shown as a header has no known heading, and so may be the first book."""
        headers = ([column.header for column in one.columns] for one in self.previews if one.has_header)
        return (
            not self.initial["no_header"] and bool(self.previews) and not any(map(is_plain_header, headers))
        )

    def column_errors(self) -> list[str]:
        """They are shown above the table, since a menu may be scrolled out of sight."""
        return [
            str(error)
            for name in (NON_FIELD_ERRORS, *self._menus.values())
            for error in self.errors.get(name, ())
        ]

    def names_another_known_source(self) -> bool:
        source = self["source"].data or ""
        return "source" in self.changed_data and Source.objects.filter(name=source.strip()).exists()

    def changes_the_preview(self) -> bool:
        """Whether the menus that were shown are of another encoding or header, or hide what the source remembers."""
        return self.names_another_known_source() or bool({"encoding", "no_header"} & set(self.changed_data))

    def kept_choices(self) -> dict[str, Any]:
        """Gives what has been chosen so far, right or wrong, for when the file is shown anew."""
        changed = set(self.changed_data)
        names = changed & {"complete", "call_numbers", "no_header", "opac_url", "stub"}
        kept = {name: self.cleaned_data.get(name) for name in names}
        if "opac_url" in kept:
            kept["opac_url"] = without_controls(self["opac_url"].data or "")[:_LONGEST_ADDRESS]
        menus = ((header, name) for header, name in self._menus.items() if name in changed)
        return kept | {"columns": {header: self.cleaned_data.get(name, "") for header, name in menus}}

    def clean_opac_url(self) -> str:
        address: str = self.cleaned_data["opac_url"]
        try:
            if address:
                checked_template(address)
        except InputError as error:
            raise forms.ValidationError(str(error)) from error
        return address

    def clean(self) -> None:
        if self.refusal:
            raise forms.ValidationError(self.refusal)
        if self.lacks_a_title:
            raise forms.ValidationError(
                _("Choose “Title of the book” in the menu over the column of titles.")
            )
        if not self.errors:
            self.cleaned_data["columns"] = self._columns()

    def options(self) -> dict[str, Any]:
        given = self.cleaned_data
        names = ("complete", "opac_url", "columns", "no_header")
        return super().options() | {name: given[name] for name in names}

    def _columns(self) -> dict[str, str]:
        """The choices that make the file read as the menus say. What nobody would read needs none."""
        wanted = {header: self.cleaned_data[name] for header, name in self._menus.items()}
        remembered = self._reading.remembered_columns
        columns = {
            header: field
            for header, field in wanted.items()
            if field or header in remembered or self._menus[header] in self.changed_data
        }
        # A column that was passed over for a better one would take its place.
        columns |= {header: wanted[header] for header in self._read_otherwise(columns, wanted)}
        for header in self._read_otherwise(columns, wanted):
            message = _("Only one column can be “%(field)s”. Choose something else for “%(header)s”.")
            named = {"field": field_labels.label_of(wanted[header]), "header": header}
            self.add_error(self._menus[header], forms.ValidationError(message, params=named))
        return columns

    def _read_otherwise(self, columns: dict[str, str], wanted: dict[str, str]) -> list[str]:
        tables = table_columns(self._path, replace(self._reading, columns=columns)) if wanted else []
        found = (column for _name, of_table in tables for column in of_table)
        return list(dict.fromkeys(c.header for c in found if wanted.get(c.header, c.field) != c.field))
