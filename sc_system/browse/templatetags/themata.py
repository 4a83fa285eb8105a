"""Names, links and the tree. A page has a hundred of them, which as included templates took most of its time."""

from django import template
from django.contrib.humanize.templatetags.humanize import intcomma
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from sc_system.browse.queries.tree import Level, Node
from sc_system.themata.models import Thema
from shared.web.url_tag import path_to

register = template.Library()


@register.filter
def thema_name(thema: Thema) -> SafeString:
    language, caption, _reading = thema.shown_caption
    notation = format_html('<span class="notation">{}</span> ', thema.notation) if thema.notation else ""
    if not caption:
        return format_html("{}", notation or thema)
    markup = '{0}<span lang="{2}">{1}</span>' if language else "{0}<span>{1}</span>"
    return format_html(markup, notation, caption, language)


@register.filter
def thema_link(thema: Thema, is_current: bool = False) -> SafeString:
    link = format_html(
        '<a class="thema{}" href="{}"{}>{}</a>',
        SafeString(" withdrawn" if thema.withdrawn else ""),
        thema.get_absolute_url(),
        SafeString(' aria-current="page"' if is_current else ""),
        thema_name(thema),
    )
    return (
        format_html('{} <span class="badge warn">{}</span>', link, _("Withdrawn"))
        if thema.withdrawn
        else link
    )


@register.filter
def thema_tree(level: Level) -> SafeString:
    toggle_label = _("Narrower than %(name)s")
    items = [_item(node, toggle_label) for node in level.nodes]
    if level.whole_list:
        label = _("Show all %(number)s") % {"number": intcomma(level.total)}
        items.append(
            format_html('<li><div class="node"><a href="{}">{}</a></div></li>', level.whole_list, label)
        )
    return format_html("<ul>{}</ul>", SafeString("\n".join(items)))


def _item(node: Node, toggle_label: str) -> SafeString:
    return format_html(
        '<li><div class="node{}">{} {}</div>{}</li>',
        SafeString(" collection" if node.thema.kind == Thema.COLLECTION else ""),
        _toggle(node, toggle_label) if node.children else SafeString(),
        thema_link(node.thema, node.is_current),
        thema_tree(node.opened) if node.opened else SafeString(),
    )


def _toggle(node: Node, label: str) -> SafeString:
    return format_html(
        '<button type="button" class="toggle" data-branch="{}" aria-expanded="{}" aria-label="{}"></button>',
        path_to("branch", str(node.thema.pk)),
        SafeString("true" if node.opened else "false"),
        label % {"name": node.thema},
    )
