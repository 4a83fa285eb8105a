"""Making, editing and deleting schemes."""

from django.utils.translation import gettext as _

from sc_system.themata.models import Scheme, Thema
from sc_system.themata.services import checks
from shared.base.errors import Conflict, InputError
from shared.changes.editing import Editor


def _texts(values: dict[str, str]) -> dict[str, str]:
    texts: dict[str, str] = {
        name: checks.text(values[name]) for name in ("title", "description") if name in values
    }
    if texts.get("title") == "":
        raise InputError(_("A scheme needs a title."), field="title")
    return texts


def create_scheme(editor: Editor, values: dict[str, str]) -> Scheme:
    code = checks.code(values["code"], "code")
    if Scheme.objects.filter(code=code).exists():
        raise Conflict(_("The code “%(code)s” is taken.") % {"code": code}, field="code")
    return editor.create(Scheme, {"code": code, **_texts(values)})


def update_scheme(editor: Editor, scheme: Scheme, values: dict[str, str]) -> None:
    if values.get("code", scheme.code) != scheme.code:
        raise InputError(_("“%(name)s” cannot be changed.") % {"name": "code"}, field="code")
    editor.update(scheme, _texts(values))


def delete_scheme(editor: Editor, scheme: Scheme) -> None:
    if Thema.objects.active().filter(scheme=scheme).exists():
        message = _("“%(title)s” still has Themata. Delete them, or undo their import.")
        raise Conflict(message % {"title": scheme})
    editor.delete(scheme)
