"""A community's own attributes. Anyone can read them, and an administrator defines them."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from shared.changes.editing import Editor
from we_system.catalogue.api import base
from we_system.catalogue.api.inputs import AttributeInput
from we_system.catalogue.api.schemas import AttributeSchema
from we_system.catalogue.models import OwnAttribute
from we_system.catalogue.pages import own_attributes as pages
from we_system.catalogue.services.own_attributes import save_attribute


class AttributeKind(base.Kind):
    """Says how the API reads and writes the definitions of own attributes."""

    model, body = OwnAttribute, AttributeInput

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        if request.method not in SAFE_METHODS and not request.user.is_superuser:
            self.permission_denied(request, _("Only an administrator can do this."))

    def save(self, editor: Editor, entity: OwnAttribute | None, given: dict[str, Any]) -> OwnAttribute:
        return save_attribute(editor, entity, given)


@base.documented("attribute", AttributeSchema)
class Attributes(AttributeKind, base.Collection):
    """Lists a community's own attributes, and defines one."""

    page = pages.list_page

    def find(self, parameters: Mapping[str, Any]) -> Any:
        return OwnAttribute.objects.active().order_by("pk").values_list("pk", flat=True)


@base.documented("attribute", AttributeSchema)
class OneAttribute(AttributeKind, base.Member):
    """Serves, edits and deletes the definition of one own attribute."""

    page = pages.attribute_page
