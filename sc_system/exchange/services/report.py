"""What an import did, or would do."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _

from sc_system.themata.models import thema_items
from shared.changes.models import Change
from shared.changes.types import State

ADDED, CHANGED, WITHDRAWN, KEPT = "added", "changed", "withdrawn", "kept"
OUTCOMES = {ADDED: _("Added"), CHANGED: _("Changed"), WITHDRAWN: _("Withdrawn"), KEPT: _("Local edit kept")}
LINES_SHOWN = 200
DETAILS = {"deleted": _("Deleted here"), "other statements": _("Other statements from the source")}


def name_of(state: State) -> str:
    caption = next((nomen["text"] for nomen in state["nomens"] if nomen["type"] == thema_items.PREFERRED), "")
    return f"{thema_items.notation_of(state['nomens'])} {caption}".strip()


@dataclass(slots=True)
class Line:
    """One Thema in an import's report."""

    name: str
    detail: str = ""  # the fields concerned, or the successors
    parents: tuple[str, ...] = ()  # of one that is added, among the first LINES_SHOWN


@dataclass
class SchemeReport:
    """What an import did to one scheme."""

    code: str
    name: str  # for people
    is_new: bool
    lines: dict[str, list[Line]] = field(default_factory=lambda: {outcome: [] for outcome in OUTCOMES})
    unchanged: int = 0
    is_another_list: bool = False  # it shares nothing with what is here, so nothing was withdrawn
    faults: dict[str, int] = field(default_factory=dict)  # of the quality report, by kind

    def summary(self) -> str:
        counts = ", ".join(f"{len(self.lines[outcome])} {outcome}" for outcome in (ADDED, CHANGED, WITHDRAWN))
        return f"{self.code}: {counts}, {self.unchanged} unchanged, {len(self.lines[KEPT])} local edits kept"


@dataclass
class Report:
    """What an import did to all of its schemes and mappings."""

    schemes: list[SchemeReport] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # how each file was read
    warnings: list[str] = field(default_factory=list)
    mappings: int | None = None  # added from a file of mappings
    change: Change | None = None

    def text(self) -> Iterator[str]:
        yield from self.notes
        for scheme in self.schemes:
            if not scheme.is_new:
                for outcome, lines in scheme.lines.items():
                    yield from (f"{outcome}\t{line.name}\t{line.detail}".rstrip() for line in lines)
            yield scheme.summary()
            if scheme.faults:
                counts = ", ".join(f"{count} {kind}" for kind, count in scheme.faults.items())
                yield f"{scheme.code}: {counts}; see /schemes/{scheme.code}/quality"
        if self.mappings is not None:
            yield f"{self.mappings} mappings added"
