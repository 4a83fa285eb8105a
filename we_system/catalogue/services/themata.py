"""Asking SC systems about Themata, and keeping what they say."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from shared.base import outbound
from shared.base.errors import InputError, RemoteError, RemoteMissing, RemoteUnavailable
from shared.base.text import key, without_controls
from shared.changes.attributes.checks import web_url
from shared.changes.editing import editing
from shared.changes.models import Change
from shared.services.links.asking import answer_from, ask_all
from shared.services.links.models import Link
from we_system.catalogue.models import Cached, Subject, ThemaLink, ThemaNeighbour, Work
from we_system.catalogue.services import values


@dataclass
class Thema:
    url: str
    term: str = ""
    scheme: str = ""
    label: str = ""
    nomens: list[str] = field(default_factory=list)
    withdrawn: bool = False
    replaced_by: list[str] = field(default_factory=list)
    ancestors: list[str] = field(default_factory=list)
    mapped: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.term} {self.label}".strip() or self.url


def _thema(data: Any, asked_url: str) -> Thema:
    """Reads our SC systems' JSON, and the thesis's, which has only `nomen`."""

    def urls(found: Iterable[Any]) -> list[str]:
        return [
            web_url(url, "")
            for url in found
            if isinstance(url, str) and url.startswith("http") and len(url) < 300
        ]

    try:
        nomen = {
            name: without_controls(str(data["nomen"].get(name) or "")) for name in ("term", "scheme", "label")
        }
        texts = (each.get(part) for each in data.get("nomens", []) for part in ("text", "reading"))
        return Thema(
            url=web_url(data.get("url", asked_url), ""),
            term=nomen["term"],
            scheme=nomen["scheme"],
            label=nomen["label"],
            nomens=list(dict.fromkeys(without_controls(str(text)) for text in texts if text)),
            withdrawn=data.get("withdrawn") is True,
            replaced_by=urls(data.get("replaced_by", [])),
            ancestors=urls(data.get("ancestors", [])),
            mapped=urls(each["url"] for each in data.get("mappings", [])),
        )
    except (AttributeError, KeyError, TypeError, InputError) as error:
        raise RemoteUnavailable(f"{asked_url} did not answer with a Thema") from error


def fetch(link: Link, url: str, deadline: float = outbound.PAGE_DEADLINE) -> Thema:
    data = outbound.get(f"{url}.json", linked=[link.url], accept="application/json", deadline=deadline).json()
    if not isinstance(data, dict) or "thema" not in data:
        raise RemoteMissing(f"{url} is not a Thema")
    return _thema(data["thema"], url)


def search(
    link: Link, parameters: Mapping[str, str | int], deadline: float = outbound.PAGE_DEADLINE
) -> list[Thema]:
    """By `query`, or by `scheme` and `notation`. Uses no database."""
    url = f"{link.url}/themata.json"
    reply = outbound.request("GET", url, linked=[link.url], params=parameters, deadline=deadline)
    if reply.status in (400, 404):  # such as a scheme that it does not hold
        return []
    data = reply.checked().json()
    if not isinstance(data, dict) or not isinstance(data.get("results"), list):
        raise RemoteUnavailable(f"{url} did not answer with Themata")
    return [_thema(each, url) for each in data["results"]]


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
    """For a Thema that we have only heard of."""
    heard = {"term": thema.term, "scheme": thema.scheme, "label": thema.label, "due_at": Cached.AT_ONCE}
    defaults = heard | {"host": Cached.host_of(thema.url)}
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
            for name in ("term", "scheme", "label", "nomens", "withdrawn", "replaced_by")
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
    """Without JavaScript, a cataloguer may type a notation or a caption. It must name exactly one Thema."""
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
