"""What every hub adapter offers."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, NamedTuple
from urllib.parse import urlsplit

from shared.base import outbound
from shared.base.errors import InputError, RemoteMissing, RemoteUnavailable
from shared.base.outbound import PAGE_DEADLINE
from shared.base.sequences import distinct
from shared.biblio.hubs.throttle import HubThrottle
from shared.biblio.readers.replies import parse_reply
from shared.biblio.records.record import Record
from shared.biblio.urls.canonical import canonical_url, url_key
from shared.biblio.urls.sites import NO_SITE, Site

PAGE_SIZE = 10
DAILY_BUDGET = 5000  # of requests in the background. To refresh 100,000 books in 30 days takes 3,334


class Retirement(NamedTuple):
    """Says whether a hub has closed yet, and what to do about it."""

    is_past: bool
    advice: str


@dataclass
class SearchPage:
    """One page of a hub's search results."""

    total: int
    records: list[Record]


@dataclass
class Hub(ABC):
    """One linked hub. Methods that ask it raise shared.base.errors.RemoteError, and use no database."""

    label: ClassVar[str]
    # Seconds to leave between requests when many are made in a row.
    pause: ClassVar[float] = 1.0
    patience: ClassVar[float] = 10.0  # seconds for one question. A page waits less, and is told later
    daily_budget: ClassVar[int] = DAILY_BUDGET
    site: ClassVar[Site] = NO_SITE

    url: str
    options: Mapping[str, str] = field(default_factory=dict)
    other_hubs: Sequence[str] = ()  # the linked ones, to which it may redirect

    def __post_init__(self) -> None:
        self.deadline = self._number("deadline", self.patience, most=120)
        self._daily_budget = self._number("daily_budget", math.inf if self.is_stub else self.daily_budget)

    def _number(self, option: str, default: float, most: float = math.inf) -> float:
        with suppress(ValueError):
            if 0 < (number := float(self.options.get(option, default))) <= most:
                return number
        limit = f" and at most {most}" if most < math.inf else ""
        raise InputError(f"the option {option} must be a number above 0{limit}", field="options")

    @property
    def is_stub(self) -> bool:
        """A hub stub, which has a feed and needs no sparing."""
        return False

    @property
    def gap(self) -> float:
        """The least number of seconds between any two requests, where the hub's terms name a rate."""
        return 0

    def credit(self) -> str:
        """What the service's terms ask a site that uses it to show."""
        return ""

    def retirement(self) -> "Retirement | None":
        return None

    @classmethod
    @abstractmethod
    def read(cls, document: Any) -> SearchPage | None:
        """The records in a reply (an XML element, or JSON). None if this service sends no such reply."""

    @abstractmethod
    def describe(self, url: str, deadline: float = PAGE_DEADLINE) -> Record:
        """The record at a canonical URL. Its own `url` differs where the hub has merged it into another."""

    @abstractmethod
    def search(self, query: str, page: int = 1, deadline: float = PAGE_DEADLINE) -> SearchPage: ...

    @abstractmethod
    def find_isbn(self, isbn: str, deadline: float = PAGE_DEADLINE) -> list[Record]: ...

    def find_equivalent(self, url: str, deadline: float = PAGE_DEADLINE) -> Record | None:
        """This hub's record of the Manifestation that another hub has at `url`, where it can tell."""
        return None

    @cached_property
    def base(self) -> str:
        """What this hub's record URLs begin with."""
        return self.site.home if urlsplit(self.url).hostname in self.site.hosts else canonical_url(self.url)

    def record_url(self, url: str) -> str | None:
        """The canonical URL if `url` is, in any spelling, a record of this hub."""
        try:
            key, base_key = url_key(url), url_key(self.base)
        except InputError:
            return None
        host, slash, rest = key.partition("/")
        if self.base == self.site.home:
            path = self.site.record_path(slash + rest) if host in self.site.hosts else None
            return self.site.public_url(path) if path else None
        path = self.site.record_path(key.removeprefix(base_key)) if key.startswith(f"{base_key}/") else None
        return self.base + path if path else None

    def _own_url(self, url: str) -> str:
        if own := self.record_url(url):
            return own
        raise RemoteMissing(f"{url} is not the URL of a record at {self.base}")

    def _fetch(
        self, url: str, params: Mapping[str, str | int], deadline: float, *, any_status_from: str = ""
    ) -> outbound.Reply:
        """A successful reply, or any reply from a URL that holds `any_status_from`."""
        # Adapters build `url` from the linked URL, never from what a user or a reply says.
        successors = [self.site.successor] if self.site.successor and self.base == self.site.home else []
        with HubThrottle(url, self._daily_budget, self.gap).slot(deadline) as left:
            linked = [url, *self.other_hubs, *successors]
            reply = outbound.request("GET", url, linked=linked, params=params, deadline=round(left, 2))
            is_wanted = any_status_from and any_status_from in reply.url and reply.status not in (429, 503)
            return reply if is_wanted else reply.checked()

    def _get(self, url: str, params: Mapping[str, str | int], deadline: float) -> Any:
        return self._parsed(self._fetch(url, params, deadline))

    def _parsed(self, reply: outbound.Reply) -> Any:
        try:
            return parse_reply(reply.body)
        except InputError as error:
            raise RemoteUnavailable(f"{reply.url} sent a reply that cannot be read: {error}") from error

    def _ask(self, url: str, params: Mapping[str, str | int], deadline: float) -> SearchPage:
        return self._page(self._get(url, params, deadline))

    def _page(self, document: Any) -> SearchPage:
        try:
            page = self.read(document)
        except InputError as error:
            raise RemoteUnavailable(f"{self.base}: {error}") from error
        if page is None:
            raise self._not_understood()
        return SearchPage(page.total, [self._rebased(record) for record in page.records if record.title])

    def _not_understood(self) -> RemoteUnavailable:
        return RemoteUnavailable(f"{self.url} did not answer as {self.label} does")

    def _rebased(self, record: Record) -> Record:
        """A mirror's replies name the original's URLs, and its records are to be found at the mirror."""
        if self.site.home and self.base != self.site.home and record.url.startswith(f"{self.site.home}/"):
            record.other_urls = distinct([record.url, *record.other_urls])
            record.url = self.base + record.url.removeprefix(self.site.home)
        return record

    def _only(self, page: SearchPage, url: str) -> Record:
        if not page.records:
            raise RemoteMissing(f"{self.label} has no record {url}")
        record = next((record for record in page.records if record.url == url), page.records[0])
        record.url = self.record_url(record.url) or url
        return record
