"""The form page that every kind of entity is created and edited on."""

from collections.abc import Callable
from typing import Any, ClassVar

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from shared.base.labels import Label
from shared.changes.attributes.declared import Described
from shared.changes.attributes.kinds import Note
from shared.changes.editing import Editor, editing
from shared.changes.models import Entity
from shared.services.history.conflicts import EditForm
from shared.web.forms import errors_shown_in, posted
from shared.web.notices import announce
from we_system.catalogue.pages import declared
from we_system.catalogue.queries.loading import load
from we_system.catalogue.services.attributes import save


class EntityForm(EditForm):
    """Saves only what its user changed, so that sending it again after a conflict keeps the other edit."""

    model: ClassVar[type[Described] | None] = None  # its attributes get their fields unasked
    leading: ClassVar[tuple[str, ...]] = ()  # the form's own fields that come straight after the names

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.model:
            attributes = self.model.declared
            names = [name for name in attributes if name in attributes.naming]
            notes = [name for name, each in attributes.items() if isinstance(each, Note)]
            self.fields = declared.form_fields(self.model, attributes) | self.fields
            first = [*names, *self.leading]
            self.order_fields([*first, *(name for name in self.fields if name not in (*first, *notes))])

    def changes(self) -> dict[str, Any]:
        changed = {
            name: value
            for name, value in self.cleaned_data.items()
            if name not in EditForm.base_fields and (not self.seen or self.seen.get(name) != value)
        }
        return declared.as_given(self.model, changed) if self.model else changed

    def prepare(self, given: dict[str, Any]) -> dict[str, Any]:
        """Turns the changes into a service's arguments. Other systems are asked here, before the change begins."""
        return given

    def save(self, editor: Editor, entity: Any, given: dict[str, Any]) -> Entity:
        assert self.model
        return save(editor, self.model, entity, given)


def edit_page(
    request: HttpRequest,
    form_class: type[EntityForm],
    entity: Entity | None,
    values: dict[str, Any],
    heading: Label,
) -> HttpResponse:
    """`values` are those of the form's own fields."""
    if entity and form_class.model:
        values = declared.form_values(load(form_class.model, [entity.pk])[0]) | values
    form = form_class(posted(request), initial=values, entity=entity, label_suffix="")
    if form.is_valid():
        with errors_shown_in(form):
            given = form.prepare(form.changes())
            with form.editing(request.user.get_username(), "edit" if entity else "create") as editor:
                saved = form.save(editor, entity, given)
            announce(request, _("Saved."), editor.change)
            return redirect(saved)
    context = {"form": form, "entity": entity, "heading": heading}
    return render(request, "catalogue/edit.html", context, status=form.status)


def delete_page(
    request: HttpRequest, entity: Entity, remove: Callable[[Editor, Any], None], consequence: str = ""
) -> HttpResponse:
    if request.method != "POST":
        return render(request, "catalogue/delete.html", {"entity": entity, "consequence": consequence})
    with editing(request.user.get_username(), "delete") as editor:
        remove(editor, entity)
    announce(request, _("“%(title)s” has been deleted.") % {"title": entity}, editor.change)
    return redirect(entity.collection)
