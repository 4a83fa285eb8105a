"""Where the public hubs keep their records, and the spellings that those URLs have had."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from urllib.parse import unquote

from shared.biblio.records.values import lccn


@dataclass(frozen=True)
class Site:
    """The hosts and paths at which one public hub keeps its records."""

    home: str  # where the service lives now
    hosts: tuple[str, ...]  # every host at which it has had record URLs
    record_path: Callable[[str], str | None]  # today's path, from any spelling of a path and query
    elsewhere: tuple[str, str] | None = None  # paths with this beginning stay at that other address
    successor: str = ""  # the service that is taking over, to which it may redirect

    def public_url(self, path: str) -> str:
        return (
            self.elsewhere[1] if self.elsewhere and path.startswith(self.elsewhere[0]) else self.home
        ) + path


def _matching(pattern: str, template: str) -> Callable[[str], str | None]:
    return lambda path: match.expand(template) if (match := re.fullmatch(pattern, path)) else None


def _ndl_path(path: str) -> str | None:
    if match := re.fullmatch(r"/(?:api/rdf|books)/(R\d{9}-I[\w-]+?)(-00)?(\?.*)?", path):
        return f"/books/{match[1]}"
    if match := re.fullmatch(r"/bib/(\d{1,12})(/(jpn|eng))?(\?.*)?", path):
        return f"/books/R100000002-I{match[1]}"
    # A national bibliography number does not tell the record's own: the adapter asks for it.
    return path if re.fullmatch(r"/jpno/\d+", path) else None


def _lccn_path(path: str) -> str | None:
    match = re.fullmatch(r"/([^/?]+)(/(marcxml|mods|dc))?(\?.*)?", path)
    number = lccn(unquote(match[1])) if match else ""
    return f"/{number}" if number else None


CINII_RESEARCH = Site(
    "https://cir.nii.ac.jp", ("cir.nii.ac.jp",), _matching(r"(/crid/\d+)(/holdings)?(\?.*)?", r"\1")
)
CINII_BOOKS = Site(
    "https://ci.nii.ac.jp",
    ("ci.nii.ac.jp",),
    _matching(r"(/ncid/[^/?]+)(\?.*)?", r"\1"),
    successor=CINII_RESEARCH.home,
)
NDL_SEARCH = Site(
    "https://ndlsearch.ndl.go.jp",
    ("ndlsearch.ndl.go.jp", "iss.ndl.go.jp", "id.ndl.go.jp"),
    _ndl_path,
    elsewhere=("/jpno/", "https://id.ndl.go.jp"),
)
OPEN_LIBRARY = Site(
    "https://openlibrary.org",
    ("openlibrary.org", "www.openlibrary.org"),
    _matching(r"/(?:books|b)/(OL\d+M)([/?].*)?", r"/books/\1"),
)
LIBRARY_OF_CONGRESS = Site("https://lccn.loc.gov", ("lccn.loc.gov", "lx2.loc.gov"), _lccn_path)
NO_SITE = Site("", (), lambda path: None)

BY_HOST = {
    host: site
    for site in (CINII_BOOKS, CINII_RESEARCH, NDL_SEARCH, OPEN_LIBRARY, LIBRARY_OF_CONGRESS)
    for host in site.hosts
}
