"""Names, links and the tree. A page has a hundred of them, which as included templates took most of its time."""

from django import template
from django.contrib.humanize.templatetags.humanize import intcomma
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from sc_system.browse.queries.tree import Level
from sc_system.themata.models import Thema, label_language
from shared.base import text
from shared.changes.version import get_or_cache

register = template.Library()


@register.filter
def thema_name(thema: Thema) -> SafeString:
    language, caption, _reading = thema.shown_caption
    notation = format_html('<span class="notation">{}</span> ', thema.notation) if thema.notation else ""
    if not caption:
        return format_html("{}", notation or thema)
    markup = '{0}<span lang="{2}">{1}</span>' if language else "{0}<span>{1}</span>"
    return format_html(markup, notation, text.as_caption(caption), language)


register.filter("as_caption", text.as_caption)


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
    closed = get_or_cache(
        lambda: [_item(thema, children, Level()) for thema, children in level.members],
        *("closed tree items", get_language(), label_language.current()),
        *(thema.pk for thema, _children in level.members),
    )
    items = [
        _item(thema, children, level) if thema.pk == level.on_the_trail else item
        for (thema, children), item in zip(level.members, closed, strict=True)
    ]
    if level.whole_list:
        label = _("Show all %(number)s") % {"number": intcomma(level.total)}
        items.append(
            format_html('<li><div class="node"><a href="{}">{}</a></div></li>', level.whole_list, label)
        )
    return format_html("<ul>{}</ul>", SafeString("\n".join(items)))


def _item(thema: Thema, children: int, level: Level) -> SafeString:
    return format_html(
        '<li><div class="node{}">{} {}</div>{}</li>',
        SafeString(" collection" if thema.kind == Thema.COLLECTION else ""),
        _toggle(thema, is_open=bool(level.opened)) if children else SafeString(),
        thema_link(thema, level.ends_the_trail),
        thema_tree(level.opened) if level.opened else SafeString(),
    )


def _toggle(thema: Thema, *, is_open: bool) -> SafeString:
    return format_html(
        '<button type="button" class="toggle" data-branch="{}" aria-expanded="{}" aria-label="{}"></button>',
        reverse("branch", args=[thema.pk]),
        SafeString("true" if is_open else "false"),
        _("Narrower than %(name)s") % {"name": thema},
    )
