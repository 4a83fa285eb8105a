"""Django's `url` tag, remembering its answers. A page has some thirty, and they took a tenth of its time."""

from functools import lru_cache
from typing import Any

from django import template
from django.conf import settings
from django.template import defaulttags
from django.urls import get_script_prefix, reverse
from django.utils.html import escape

register = template.Library()


@lru_cache(maxsize=4096)
def _path(routes: str, prefix: str, name: str, *arguments: object) -> str:
    return reverse(name, routes, arguments)


def path_to(*name_and_arguments: str) -> str:
    return _path(settings.ROOT_URLCONF, get_script_prefix(), *name_and_arguments)


class _Url(template.Node):
    child_nodelists = ()

    def __init__(self, parts: list[Any], variable: str | None) -> None:
        self.parts, self.variable = parts, variable

    def render(self, context: template.Context) -> str:
        path = path_to(*(str(part.resolve(context)) for part in self.parts))
        if self.variable:
            context[self.variable] = path
        return "" if self.variable else escape(path)


@register.tag
def url(parser: Any, token: Any) -> template.Node:
    node: Any = defaulttags.url(parser, token)
    return node if node.kwargs else _Url([node.view_name, *node.args], node.asvar)
