from django.conf import settings
from django.utils.translation import gettext_lazy as _

from shared.changes.models import Change, Job
from shared.changes.undo import Undoer
from shared.site.system import MenuItem, System, Task
from we_system.catalogue.services import merging, unmerging
from we_system.catalogue.services.entity_types import (
    AGENT,
    ATTRIBUTE,
    EXPRESSION,
    MANIFESTATION,
    PLACE,
    TIME_SPAN,
    WORK,
)
from we_system.exports import bibframe, clusters, lrm
from we_system.federation.services import following, identifying, relocated
from we_system.federation.services.findings import checks, remedies
from we_system.federation.services.peer_matching import linking
from we_system.federation.services.peer_matching import running as peer_matching
from we_system.imports.queries import history
from we_system.imports.services import running, undoing, uploads
from we_system.library.services import watching
from we_system.lists.services import kept_lists
from we_system.matching.queries import peer_links
from we_system.matching.services import decisions, duplicate_agents, following_peers


def _undoer_of(target: Change | Job) -> Undoer | None:
    if (target.kind if isinstance(target, Job) else target.action) == peer_links.ACTION:
        return linking.MatchUndoer()
    if isinstance(target, Job):
        return undoing.ImportUndoer(target) if target.kind == history.ACTION else None
    undoing.require_no_undo_of_an_import(target)
    if target.action == history.ACTION:
        return undoing.ImportBatchUndoer()
    if target.action in ("split", "undo"):
        return decisions.DecisionCheckingUndoer(target)
    return unmerging.ReplayingUndoer(target) if target.action in unmerging.ACTIONS else None


SYSTEM = System(
    kind="we",
    label=_("WE system"),
    entity_types=[ATTRIBUTE, AGENT, PLACE, TIME_SPAN, WORK, EXPRESSION, MANIFESTATION, decisions.DECISION],
    search_route="works",
    menu=[
        MenuItem(_("Works"), "works"),
        MenuItem(_("Expressions"), "expressions", staff_only=True),
        MenuItem(_("Manifestations"), "manifestations", for_readers=_("Books")),
        MenuItem(_("Agents"), "agents", for_readers=_("People and bodies")),
        MenuItem(_("Desk"), "desk", staff_only=True),
        MenuItem(_("Inbox"), "findings", staff_only=True, count=remedies.count_open),
        MenuItem(_("Import"), "imports", staff_only=True),
        MenuItem(_("Check a list"), "check-list", staff_only=True),
        MenuItem(_("Review"), "review", staff_only=True),
        MenuItem(_("Attributes"), "attributes", staff_only=True),
        *([MenuItem(_("Upkeep"), "library", staff_only=True)] if settings.LIBRARY_KEY else []),
        MenuItem("SPARQL", "sparql", staff_only=True),
    ],
    status_template="federation/peers.html",
    tasks=[
        Task("follow", 1, following.keep_following),
        Task(checks.CURSOR, 0.5, checks.catch_up, can_wait=True),
        Task(duplicate_agents.CURSOR, 5, duplicate_agents.catch_up, can_wait=True),
        Task(peer_matching.LOCK, 1, peer_matching.work_off, can_wait=True),
        Task("follow-decisions", 1, following_peers.Follower(), can_wait=True),
        Task("watch", 2, watching.Watcher()),
        Task("lists", 600, kept_lists.sweep),
        # A task runs under the lock of its name, which is the one that the commands take.
        Task(running.LOCK, 0.5, uploads.work_off_queue),
    ],
    exports={"lrm": lrm.export, "bibframe": bibframe.export, "csv": clusters.export},
    actions={
        merging.ACTION: _("Merged"),
        "split": _("Split"),
        decisions.ACTION: _("Answered"),
        "copy": _("Copied"),
        peer_links.ACTION: _("Matched with another library"),
        "remedy": _("Remedied"),
        identifying.ACTION: _("Found at a hub by its ISBN"),
    },
    after_relocation=relocated.FOLLOW_UPS,
    incidental_actions=[peer_links.ACTION],
    undoer_of=_undoer_of,
)
