from django.utils.translation import gettext_lazy as _

from sc_system.exchange.services import publishing, quality_reports, undoing, waiting_files
from sc_system.exchange.services.exports.formats import FORMATS
from sc_system.mappings.services import survey
from sc_system.themata.entity_types import SCHEME, THEMA
from shared.site.system import MenuItem, System, Task

SYSTEM = System(
    kind="sc",
    label=_("SC system"),
    entity_types=[SCHEME, THEMA],
    search_route="themata",
    menu=[
        MenuItem(_("Schemes"), "home"),
        MenuItem(_("Themata"), "themata"),
        MenuItem(_("Mappings"), "mappings"),
        MenuItem(_("Import"), "sc-import", staff_only=True),
        MenuItem(_("Copy"), "copy-thema", staff_only=True),
    ],
    tasks=[
        Task("survey", 1, survey.run_if_requested),
        Task(publishing.LOCK, 2, publishing.end_any_left),
        Task("uploads", 600, waiting_files.sweep),
        Task("quality", quality_reports.REFRESH_SECONDS, quality_reports.refresh_those_behind),
    ],
    undoer_of=undoing.undoer_of,
    exports={name: each.everything for name, each in FORMATS.items()},
    actions={"move": _("Moved"), "map": _("Mapped"), "copy": _("Copied")},
)
