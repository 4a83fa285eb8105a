"""Keeping what SC systems say of Themata."""

import re
from collections.abc import Iterable
from functools import partial

from django.db import transaction
from django.utils.translation import gettext as _

from shared.base import outbound
from shared.base.errors import InputError, RemoteError, RemoteMissing
from shared.base.text import key
from shared.changes.editing import editing
from shared.changes.models import Change
from shared.services.links.asking import answer_from, ask_all
from shared.services.links.models import Link
from shared.services.links.sc_client import Thema, fetch, search
from we_system.catalogue.models import Cached, Subject, ThemaLink, ThemaNeighbour, Work
from we_system.catalogue.services import values


def canonical(url: str, field: str = "subjects") -> str:
    return re.sub(r"/subject/([^/]+)$", r"/themata/\1", values.record_url(url, field))


def resolve(urls: Iterable[str], deadline: float = outbound.PAGE_DEADLINE) -> list[int]:
    """The ids of our links to these Themata. One whose SC system is down is taken on trust, and checked later."""
    wanted = [canonical(url) for url in urls]
    ids = dict(ThemaLink.objects.filter(remote_url__in=wanted).values_list("remote_url", "pk"))
    links = {}
    for url in set(wanted) - ids.keys():
        if (link := Link.holding(Link.SC, url)) is None:
            raise InputError(_("%(url)s is not in a linked SC system.") % {"url": url}, field="subjects")
        links[url] = link
    results = outbound.in_parallel(
        {url: partial(fetch, link, url, deadline) for url, link in links.items()}, deadline
    )
    for url, result in results.items():
        answer = answer_from(links[url], result)
        if isinstance(answer.error, RemoteMissing):
            raise InputError(_("There is no Thema at %(url)s.") % {"url": url}, field="subjects")
        ids[url] = (link_to(answer.value) if answer.value else unchecked_link(Thema(url))).pk
    return [ids[url] for url in wanted]


def unchecked_link(thema: Thema) -> ThemaLink:
    """Gives the link for a Thema that we have only heard of."""
    heard = {name: getattr(thema, name) for name in ("term", "scheme", "scheme_name", "label")}
    defaults = heard | {"host": Cached.host_of(thema.url), "due_at": Cached.AT_ONCE}
    return ThemaLink.objects.get_or_create(remote_url=thema.url, defaults=defaults)[0]


def link_to(thema: Thema) -> ThemaLink:
    with transaction.atomic():
        link = unchecked_link(thema)
        remember(link, thema)
    return link


def remember(link: ThemaLink, result: Thema | RemoteError) -> None:
    """Stores an SC system's answer, and tells the followers if it is news."""
    if isinstance(result, RemoteError):
        columns = link.after_error(result)
    else:
        columns = {
            name: getattr(result, name)
            for name in (
                "term",
                "scheme",
                "scheme_name",
                "label",
                "nomens",
                "context",
                "withdrawn",
                "replaced_by",
            )
        }
        columns |= link.after_answer(result.url if result.url != link.remote_url else "")
    is_news = link.differs_from(columns)
    with editing("", Change.REFRESH) as editor:
        ThemaLink.objects.filter(pk=link.pk).update(**columns)
        if isinstance(result, Thema):
            link.neighbours.all().delete()
            kinds = {ThemaNeighbour.ANCESTOR: result.ancestors, ThemaNeighbour.MAPPED: result.mapped}
            ThemaNeighbour.objects.bulk_create(
                ThemaNeighbour(thema=link, kind=kind, url=url) for kind, urls in kinds.items() for url in urls
            )
        if is_news:
            editor.touch(Work, Subject.objects.filter(thema=link).values_list("work_id", flat=True))


def typed_urls(typed: Iterable[str]) -> list[str]:
    """Gives the URLs of what a cataloguer typed without JavaScript. A notation or caption must name exactly one Thema."""
    urls = []
    for value in typed:
        if "://" in value:
            urls.append(value)
            continue
        answers = ask_all(Link.objects.filter(kind=Link.SC), partial(search, parameters={"query": value}))
        found = [thema for answer in answers for thema in answer.value or []]
        exact = [thema for thema in found if key(value) in (key(thema.term), key(thema.label))]
        if len(exact) != 1:
            names = {"value": value, "found": "; ".join(map(str, (exact or found)[:8])) or "—"}
            raise InputError(
                _("“%(value)s” does not name one Thema. Found: %(found)s") % names, field="subjects"
            )
        urls.append(exact[0].url)
    return urls
