from django.utils.translation import gettext_lazy as _

from shared.site.system import MenuItem, System, Task
from we_system.catalogue.entity_types import AGENT, EXPRESSION, MANIFESTATION, WORK
from we_system.catalogue.services import merging, unmerging
from we_system.exports import bibframe, clusters, lrm
from we_system.federation import following, identifying
from we_system.federation.findings import checks
from we_system.imports import parts as imports
from we_system.matching import parts as matching

SYSTEM = System(
    kind="we",
    label=_("WE system"),
    entity_types=[AGENT, WORK, EXPRESSION, MANIFESTATION],
    search_route="works",
    menu=[
        MenuItem(_("Works"), "works"),
        MenuItem(_("Expressions"), "expressions"),
        MenuItem(_("Manifestations"), "manifestations"),
        MenuItem(_("Agents"), "agents"),
        MenuItem(_("Desk"), "desk"),
        MenuItem(_("Inbox"), "findings", staff_only=True),
        *imports.MENU,
        *matching.MENU,
        MenuItem("SPARQL", "sparql"),
    ],
    tasks=[
        Task("follow", 1, following.keep_following),
        Task(checks.CURSOR, 0.5, checks.catch_up),
        *imports.TASKS,
        *matching.TASKS,
    ],
    exports={"lrm": lrm.export, "bibframe": bibframe.export, "csv": clusters.export},
    actions={
        merging.ACTION: _("Merged"),
        "split": _("Split"),
        "copy": _("Copied"),
        "remedy": _("Remedied"),
        identifying.ACTION: _("Found at a hub by its ISBN"),
    },
    undoers={merging.ACTION: unmerging.unmerge, **imports.UNDOERS},
)
