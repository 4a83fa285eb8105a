"""The doubts that are still open, those that affect most books first."""

from functools import reduce
from operator import or_
from typing import Any

from django.db.models import Exists, F, Func, OuterRef, Q, QuerySet, Subquery

from shared.services.links.models import Link
from we_system.catalogue.models import (
    Cached,
    Embodiment,
    ExpressionCredit,
    ManifestationCredit,
    RemoteWork,
    Work,
    WorkCredit,
    WorkRelation,
)
from we_system.catalogue.models.relation_types import HAS_PART
from we_system.matching.models import DoubtfulAgents, DoubtfulPair, DoubtfulPeerWork


def pairs(*, kept_apart: bool = False) -> QuerySet[DoubtfulPair]:
    """A pair that has been given a relation is settled for as long as that stands, unless the relation is the doubt."""
    left, right = OuterRef("left"), OuterRef("right")
    found = _of_active_records(DoubtfulPair, kept_apart)
    wholes = WorkRelation.objects.filter(type=HAS_PART, work__status=Work.ACTIVE)
    # Two volumes that are in one omnibus may still lack their whole.
    omnibuses = DoubtfulPair.objects.filter(kind=DoubtfulPair.OMNIBUS).values("left")
    of_left = wholes.filter(target=OuterRef(left)).exclude(work__in=omnibuses).values("work")
    is_unrelated = Q(
        ~Exists(WorkRelation.objects.filter(work=left, target=right)),
        ~Exists(WorkRelation.objects.filter(work=right, target=left)),
        Q(kind=DoubtfulPair.OMNIBUS) | ~Exists(wholes.filter(target=right, work__in=of_left)),
    )
    if kept_apart:
        return found.filter(is_unrelated, book=None).exclude(kind=DoubtfulPair.STRAY_PART)
    is_a_stray_part = Q(kind=DoubtfulPair.STRAY_PART)
    return found.filter(
        Q(is_unrelated, ~is_a_stray_part, book=None)
        | Q(is_a_stray_part, Exists(wholes.filter(work=left, target=right)), whole_title=F("left__title"))
        | Q(Exists(_books_of(left).filter(manifestation=OuterRef("book"))), book__isnull=False)
    )


def by_books(found: QuerySet[DoubtfulPair]) -> QuerySet[DoubtfulPair]:
    counts = [_count(_books_of(OuterRef(side))) for side in ("left", "right")]
    return found.annotate(books=counts[0] + counts[1]).order_by("-books", "-score", "pk")


def with_peers(*, kept_apart: bool = False) -> QuerySet[DoubtfulPeerWork]:
    """A pair is settled for as long as our Work has any relation to the peer's."""
    related = WorkRelation.objects.filter(work=OuterRef("left"), target_url=OuterRef("right__remote_url"))
    found = DoubtfulPeerWork.objects.filter(left__status=Work.ACTIVE, right__remote_state=Cached.PRESENT)
    peers = (Cached.under(link.url) for link in Link.of_kind(Link.PEER))
    found = found.filter(right__in=RemoteWork.objects.filter(reduce(or_, peers, Q(pk__in=[]))))
    return found.filter(~Exists(related), kept_apart_at__isnull=not kept_apart)


def agent_pairs(*, kept_apart: bool = False) -> QuerySet[DoubtfulAgents]:
    return _of_active_records(DoubtfulAgents, kept_apart)


def by_credits(found: QuerySet[DoubtfulAgents]) -> QuerySet[DoubtfulAgents]:
    works, expressions, books = (
        _count(model.objects.filter(agent=OuterRef("left")))
        + _count(model.objects.filter(agent=OuterRef("right")))
        for model in (WorkCredit, ExpressionCredit, ManifestationCredit)
    )
    return found.annotate(credited=works + expressions + books).order_by("-credited", "-score", "pk")


def _of_active_records(model: Any, kept_apart: bool) -> QuerySet[Any]:
    found: QuerySet[Any] = model.objects.filter(left__status=Work.ACTIVE, right__status=Work.ACTIVE)
    return found.filter(kept_apart_at__isnull=not kept_apart)


def _books_of(work: OuterRef) -> QuerySet[Embodiment]:
    return Embodiment.objects.filter(expression__work=work, expression__status=Work.ACTIVE)


def _count(rows: QuerySet[Any]) -> Subquery:
    return Subquery(rows.order_by().values(number=Func(F("pk"), function="COUNT")))
