"""What a system tells the shared code about itself."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import cast

from shared.base.labels import Label
from shared.changes.models import Change
from shared.changes.registry import Registry, registry
from shared.services.search import indexing


@dataclass(frozen=True)
class MenuItem:
    """One link of the main menu."""

    label: Label
    route: str
    staff_only: bool = False
    for_readers: Label = ""  # a plainer label, for someone who is not signed in
    count: Callable[[], int] | None = None  # of what waits there, for someone who is


@dataclass(frozen=True)
class Task:
    """Background work. Only one process of an instance runs a given task at a time."""

    name: str
    every_seconds: float
    run: Callable[[], object]
    can_wait: bool = False  # until search has caught up with an import, which readers notice first


@dataclass(frozen=True, kw_only=True)
class System(Registry):
    """Adds a system's menu, tasks and export formats to what it registers with the change log."""

    search_route: str  # takes ?query=
    menu: Sequence[MenuItem]
    status_template: str = ""  # its own part of /status
    tasks: Sequence[Task] = ()
    # Formats for `export`, beside turtle, ntriples and jsonld.
    exports: Mapping[str, Callable[[], Iterable[bytes]]] = field(default_factory=dict)
    listeners: Sequence[Callable[[Change, int], None]] = (indexing.follow_at_once,)


def current_system() -> System:
    return cast(System, registry())
