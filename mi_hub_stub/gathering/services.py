"""Joins the Works that libraries have declared the same. No library's view overrules another's."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from django.utils.translation import gettext_lazy as _

from shared.services.links.models import Link
from shared.services.links.peers import PeerWork

SAME_AS = "same_as"
RELATIONS = {
    SAME_AS: _("the same as"),
    "has_part": _("has as parts"),
    "part_of": _("part of"),
    "contains": _("contains"),
    "contained_in": _("contained in"),
}
_ANY_OTHER = _("related to")
MOST_TARGETS = 3


@dataclass
class Target:
    """A Work that another Work points to."""

    url: str
    title: str
    source: Link | None  # where it is another library's


@dataclass
class Claim:
    """What one library says of its Work's relation to other Works."""

    label: object
    targets: list[Target]
    left_out: int


@dataclass
class Member:
    """One library's Work in a cluster, with its claims."""

    source: Link
    work: PeerWork
    claims: list[Claim] = field(default_factory=list)


@dataclass
class Cluster:
    """Works of several libraries that have been declared the same."""

    members: list[Member]

    @property
    def title(self) -> str:
        return Counter(member.work.title for member in self.members).most_common(1)[0][0]

    @property
    def creators(self) -> list[str]:
        return next(filter(None, (member.work.creators for member in self.members)), [])

    @property
    def libraries(self) -> int:
        return len({member.source for member in self.members})

    @property
    def is_disputed(self) -> bool:
        """Whether a library keeps apart, or relates in another way, Works that are joined here."""
        joined = {_key(member.work.url) for member in self.members}
        relations = (relation for member in self.members for relation in member.work.relations)
        return self.libraries < len(self.members) or any(
            kind != SAME_AS and _key(url) in joined for kind, url in relations
        )


def _key(url: str) -> str:
    return url.partition("://")[2]


def clusters(found: Iterable[tuple[Link, PeerWork]], links: Iterable[Link]) -> list[Cluster]:
    """Gives the clusters: those that most libraries have first, then wholes, and otherwise in each library's order."""
    members = {_key(work.url): Member(source, work) for source, work in found}
    links = list(links)
    leader: dict[str, str] = {}

    def root(key: str) -> str:
        while (above := leader.get(key, key)) != key:
            leader[key] = leader.get(above, above)
            key = above
        return key

    for key, member in members.items():
        member.claims = _claims(member, members, links)
        # The other Work need not be among these: two copies of one source are joined through it.
        for kind, url in member.work.relations:
            if kind == SAME_AS:
                leader[root(_key(url))] = root(key)
    joined: dict[str, Cluster] = {}
    for key, member in members.items():
        joined.setdefault(root(key), Cluster([])).members.append(member)

    def rank(cluster: Cluster) -> tuple[int, bool]:
        kinds = {kind for member in cluster.members for kind, _url in member.work.relations}
        return -cluster.libraries, not kinds & {"has_part", "contains"}

    return sorted(joined.values(), key=rank)


def _claims(member: Member, members: dict[str, Member], links: list[Link]) -> list[Claim]:
    """Gives the Work's relations to this book's other Works, and to Works in other libraries."""
    targets: dict[str, list[Target]] = {}
    for kind, url in member.work.relations:
        if other := members.get(_key(url)):
            target = Target(url, other.work.title, None if other.source == member.source else other.source)
        elif member.source.holds(url):
            continue
        else:
            source = next((link for link in links if link.holds(url)), None)
            target = Target(url, urlsplit(url).path.lstrip("/") if source else _key(url), source)
        targets.setdefault(kind if kind in RELATIONS else "", []).append(target)
    return [
        Claim(RELATIONS.get(kind, _ANY_OTHER), found[:MOST_TARGETS], len(found[MOST_TARGETS:]))
        for kind, found in targets.items()
    ]
