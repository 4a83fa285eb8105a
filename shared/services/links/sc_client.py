"""The one client for an SC system. It uses no database, so it can run in any thread."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from shared.base import outbound
from shared.base.errors import RemoteMissing, RemoteUnavailable
from shared.base.rdf_terms import is_iri
from shared.base.text import without_controls
from shared.biblio.urls.canonical import MAX_URL_LENGTH
from shared.services.links.models import Link

RUNNING_NUMBER = "ID"  # the `scheme` of a notation that only numbers a row, and so is no class number
Parameters = Mapping[str, Any]  # a list repeats its parameter


@dataclass
class Thema:
    """A Thema as an SC system describes it."""

    url: str
    term: str = ""
    scheme: str = ""
    label: str = ""
    nomens: list[str] = field(default_factory=list)  # their texts and readings
    withdrawn: bool = False
    replaced_by: list[str] = field(default_factory=list)
    ancestors: list[str] = field(default_factory=list)
    mapped: list[str] = field(default_factory=list)
    context: list[str] = field(default_factory=list)  # the labels above it, from the top
    source: str = ""
    labels: list[tuple[str, str]] = field(default_factory=list)  # the type and text of each
    is_only_numbered: bool = False  # its notation is a RUNNING_NUMBER
    scheme_name: str = ""  # for people, where its scheme's code would tell them nothing
    data: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)  # its JSON, unchecked

    def __str__(self) -> str:
        return f"{self.term} {self.label}".strip() or self.url

    @property
    def scheme_shown(self) -> str:
        return self.scheme_name or self.scheme


def fetch(link: Link, url: str, deadline: float = outbound.PAGE_DEADLINE) -> Thema:
    asked = url if "?" in url or url.endswith(".json") else f"{url}.json"
    data = outbound.get(asked, linked=[link.url], accept="application/json", deadline=deadline).json()
    if not isinstance(data, dict) or "thema" not in data:
        raise RemoteMissing(f"{url} is not a Thema")
    return _thema(data["thema"], url)


def search(link: Link, parameters: Parameters, deadline: float = outbound.PAGE_DEADLINE) -> list[Thema]:
    return page(link, parameters, deadline)[0]


def page(link: Link, parameters: Parameters, deadline: float) -> tuple[list[Thema], bool]:
    """What `/themata` gives for these parameters, and whether another page follows."""
    url = f"{link.url}/themata.json"
    reply = outbound.request("GET", url, linked=[link.url], params=parameters, deadline=deadline)
    if reply.status in (400, 404) and "page" not in parameters:  # such as a scheme that it does not hold
        return [], False
    data = reply.checked().json()
    if not isinstance(data, dict) or not isinstance(data.get("results"), list):
        raise RemoteUnavailable(f"{url} did not answer with Themata")
    return [_thema(each, url) for each in data["results"]], bool(data.get("next"))


def _is_web_url(url: object) -> bool:
    return (
        isinstance(url, str)
        and len(url.encode()) <= MAX_URL_LENGTH
        and is_iri(url)
        and bool(outbound.origin(url))
    )


def _urls(found: Iterable[Any]) -> list[str]:
    return list(filter(_is_web_url, found))


def _thema(data: Any, asked_url: str) -> Thema:
    """Reads our SC systems' JSON, and the thesis's, which has only `nomen`."""
    try:
        data = data.get("thema", data)
        term, scheme, label = (
            without_controls(str(data["nomen"].get(name) or "")) for name in ("term", "scheme", "label")
        )
        name = without_controls(str(data.get("scheme_name") or ""))
        nomens = data.get("nomens", [])
        texts = (each.get(part) for each in nomens for part in ("text", "reading"))
        (url,) = _urls([data.get("url", asked_url)])
        return Thema(
            url,
            term,
            scheme,
            label,
            nomens=list(dict.fromkeys(without_controls(str(text)) for text in texts if text)),
            withdrawn=data.get("withdrawn") is True,
            replaced_by=_urls(data.get("replaced_by", [])),
            ancestors=_urls(data.get("ancestors", [])),
            mapped=_urls(each["url"] for each in data.get("mappings", [])),
            context=[without_controls(str(label)) for label in data.get("context", [])[-10:]],
            source=str(data.get("source") or ""),
            labels=[(str(n.get("type")), str(n.get("text"))) for n in nomens if n.get("type") != "notation"]
            or [("preferred", label)],
            is_only_numbered=any(
                (n.get("type"), n.get("scheme")) == ("notation", RUNNING_NUMBER) for n in nomens
            ),
            scheme_name="" if name == scheme else name,
            data=data,
        )
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise RemoteUnavailable(f"{asked_url} did not answer with a Thema") from error
