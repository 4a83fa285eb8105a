"""The context of the present request or task: whom it is for, and what it has asked of other systems."""

from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Literal


@dataclass
class RequestContext:
    """Outbound requests note themselves here, so that throttles and the page cache can take them into account."""

    requester: Literal["anonymous", "cataloguer", "background"] = "cataloguer"
    data_version: str = ""  # set only where cached values may be used
    requested_urls: set[str] = field(default_factory=set)
    is_incomplete: bool = False  # one of those requests failed, or has yet to be answered


_context: ContextVar[RequestContext | None] = ContextVar("request_context", default=None)


def activate(context: RequestContext | None) -> None:
    _context.set(context)


def current() -> RequestContext:
    return _context.get() or RequestContext()
