from pathlib import Path
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from shared.base.text import without_controls
from we_system.catalogue.models import Source

_NEW_PASSWORD = forms.PasswordInput({"autocomplete": "new-password"})


class NameForm(forms.Form):
    """Takes the library's name."""

    name = forms.CharField(label=_("Name of the library"), max_length=100)

    def clean_name(self) -> str:
        return without_controls(" ".join(self.cleaned_data["name"].split()))


class _PasswordForm(forms.Form):
    password = forms.CharField(
        label=_("Administrator's password"),
        help_text=_("At least 8 characters."),
        strip=False,
        widget=_NEW_PASSWORD,
        validators=[validate_password],
    )
    again = forms.CharField(label=_("The same password again"), strip=False, widget=_NEW_PASSWORD)

    def clean_again(self) -> None:
        if self.cleaned_data["again"] != self.data.get("password"):
            raise forms.ValidationError(_("The two passwords differ."))


class SetupForm(_PasswordForm, NameForm):
    """Takes a new library's name and its administrator's password."""


class ResetForm(_PasswordForm):
    """Takes a new password for one of the administrators."""

    user = forms.ModelChoiceField(
        User.objects.filter(is_superuser=True).order_by("pk"),
        label=_("User name"),
        to_field_name="username",
        empty_label=None,
    )
    field_order = ["user"]


class RestoreForm(forms.Form):
    """Takes the backup of a library."""

    file = forms.FileField(label=_("Backup file"))


class _FolderField(forms.CharField):
    def clean(self, value: Any) -> str:
        path = super().clean(value).strip('"')  # Windows's “Copy as path” adds them
        if path and not Path(path).is_absolute():
            raise forms.ValidationError(_("Give the folder's whole path, as the file manager shows it."))
        return path


class FoldersForm(forms.Form):
    """Takes the folder for backups, and the one to watch."""

    backup_to = _FolderField(
        label=_("Folder for daily backups"),
        help_text=_("Choose another disk, a USB drive or a shared folder, so that they outlive this PC."),
        required=False,
    )
    watch = _FolderField(
        label=_("Watched folder"),
        help_text=_(
            "Each export that is put here is imported as the last one was. "
            "One in a subfolder belongs to the source of that name."
        ),
        required=False,
    )


class NetworkForm(forms.Form):
    """Takes the name by which other machines reach this one."""

    host = forms.CharField(label=_("This PC's name or IP address"), max_length=253)


class EnrichForm(forms.Form):
    """Takes an export that has been imported."""

    file = forms.FileField(label=_("File"))
    source = forms.ChoiceField(label=_("Source of the file"), required=False)

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        names = list(Source.objects.order_by("name").values_list("name", flat=True))
        if len(names) > 1:
            self.fields["source"].choices = [(name, name or "—") for name in names]  # type: ignore[attr-defined]
        else:
            del self.fields["source"]
