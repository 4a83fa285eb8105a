from collections.abc import Iterator
from contextlib import contextmanager

from django import forms
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, QueryDict

from shared.base.errors import HikobaeError
from shared.web.notices import without_options


class Renderer(TemplatesSetting):
    """Renders forms with the project's own templates."""

    form_template_name = "web/form.html"
    field_template_name = "web/field.html"


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


@contextmanager
def errors_shown_in(form: forms.BaseForm) -> Iterator[None]:
    """Turns a refusal into an error on the form, so that what was typed is not lost."""
    try:
        yield
    except HikobaeError as error:
        form.add_error(error.field if error.field in form.fields else None, without_options(error))
