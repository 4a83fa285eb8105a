"""The language in which a reader wants labels, which need not be the page's."""

from contextvars import ContextVar

from django.utils.translation import get_language

chosen: ContextVar[str] = ContextVar("label_language", default="")


def current() -> str:
    return chosen.get() or get_language() or ""
