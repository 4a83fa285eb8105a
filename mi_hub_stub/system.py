from django.utils.translation import gettext_lazy as _

from mi_hub_stub.descriptions.entity_types import DescriptionType
from shared.site.system import MenuItem, System

SYSTEM = System(
    kind="hub",
    label=_("MI hub stub"),
    entity_types=[DescriptionType()],
    search_route="descriptions",
    menu=[
        MenuItem(_("Books"), "descriptions"),
        MenuItem("OPAC", "opac"),
        MenuItem(_("Cataloguing rules"), "profiles"),
        MenuItem(_("New description"), "describe", staff_only=True),
    ],
    actions={"merge": _("Merged")},
)
