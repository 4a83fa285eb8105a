"""On whose behalf the present work is done, and what it has asked of other systems."""

from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Literal


@dataclass
class Visit:
    by: Literal["anonymous", "cataloguer", "background"] = "cataloguer"
    version: str = ""  # of the data when it began, if that has been read
    asked: set[str] = field(default_factory=set)  # URLs
    is_incomplete: bool = False  # one of them failed, or has yet to answer
    has_logged: bool = False  # a change


_visit: ContextVar[Visit | None] = ContextVar("visit", default=None)


def begin(visit: Visit | None) -> None:
    _visit.set(visit)


def current() -> Visit:
    return _visit.get() or Visit()
