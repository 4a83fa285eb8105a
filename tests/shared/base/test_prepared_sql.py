import pytest

from shared.base.prepared_sql import Prepared
from shared.services.links.models import Link


def links(ids):
    found = Link.objects.filter(kind="peer", pk__in=ids).exclude(name__contains="100%s")
    return found.values_list("pk", "options", "health_since")


@pytest.mark.parametrize("count", [0, 1, 3, 2000])
def test_it_gives_what_the_orm_gives(db, count):
    made = [
        Link.objects.create(kind=kind, url=f"https://{number}.example", name=name, options={"n": number})
        for number, (kind, name) in enumerate([("peer", ""), ("sc", ""), ("peer", "100%s"), ("peer", "")])
    ]
    made[0].record_health()
    ids = [made[0].pk + number for number in range(count)]
    assert Prepared(links)(ids) == list(links(ids))
    assert len(links(ids)) == {0: 0, 1: 1, 3: 1, 2000: 2}[count]
