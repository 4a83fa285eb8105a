"""Random edits, merges, splits and undos lose no Expression and break no URL."""

from collections import Counter
from random import Random

import pytest

from shared.changes.models import Change, Revision
from tests.support.catalogue import book
from we_system.catalogue.models import Agent, Expression, Work
from we_system.catalogue.services.entity_types import AGENT, EXPRESSION, MANIFESTATION, WORK

STEPS = 70


def everything():
    return {
        each.kind: each.read(list(each.model.objects.values_list("pk", flat=True)))
        for each in (AGENT, WORK, EXPRESSION, MANIFESTATION)
    }


def some(random, model):
    return random.choice(list(model.objects.active().order_by("pk"))).url


def act(random, catalogue):
    work, other = some(random, Work), some(random, Work)
    action = random.choice(
        ["edit", "relate", "move", "merge", "merge", "merge agents", "split", "add", "undo", "undo", "undo"]
    )
    if action == "edit":
        fields = {
            "title": f"T{random.randrange(99)}",
            "form": random.choice("abc"),
            "creators": random.sample("PQRS", 2),
        }
        return action, "patch", work, dict([random.choice(list(fields.items()))])
    if action == "relate":
        relation = {"type": random.choice(["has_part", "part_of", "precedes"]), "work": other}
        return action, "patch", work, {"relations": [*catalogue.get(work)["relations"], relation]}
    if action == "move":
        return action, "patch", some(random, Expression), {"work": work}
    if action == "merge":
        return action, "post", f"{work}/merge", {"into": other}
    if action == "merge agents":
        return action, "post", f"{some(random, Agent)}/merge", {"into": some(random, Agent)}
    if action == "split":
        return action, "post", f"{work}/split", {"expressions": catalogue.get(work)["expressions"][:1]}
    if action == "add":
        return action, "post", "/expressions", {"work": work, "manifestation_url": book(random.randrange(6))}
    # Undoing the creation of an Expression removes it on purpose, so that is left out.
    makes = Revision.objects.filter(kind="expression", activity=Revision.CREATE).values("change")
    changes = list(Change.objects.filter(undone_by=None).exclude(pk__in=makes).order_by("pk"))
    return action, "post", f"{random.choice(changes).url if changes else work}/undo", {}


@pytest.mark.parametrize("seed", range(4))
def test_nothing_is_lost(catalogue, seed):
    random, outcomes = Random(seed), Counter()
    for number in range(8):
        catalogue.work(
            f"W{number}", book(number % 6), book((number + 1) % 6), creators=[random.choice("PQRS")]
        )
    books = {each["url"]: each["manifestation_urls"] for each in catalogue.get("/expressions")["results"]}
    for _ in range(STEPS):
        before = everything()
        action, method, url, body = act(random, catalogue)
        response = getattr(catalogue.api, method)(url, body)
        outcomes[action, response.status_code < 300] += 1
        assert response.status_code in (200, 201, 400, 404, 409), response.content
        if response.status_code >= 400:
            assert everything() == before
        elif action == "add":
            books[response.json()["expression"]["url"]] = [body["manifestation_url"]]
        works = catalogue.get("/works")["results"]
        assert sorted(url for work in works for url in work["expressions"]) == sorted(books)
        assert {relation["work"] for work in works for relation in work["relations"]} <= {
            work["url"] for work in works
        }
    assert {
        each["url"]: each["manifestation_urls"] for each in catalogue.get("/expressions")["results"]
    } == books
    for entity in (*Work.objects.all(), *Agent.objects.all()):
        status = catalogue.api.get(entity.url, follow=True).status_code
        # Only what an undone change had made, a split's new Work or an edit's new Agent, is ever gone.
        assert status in (200, 410)
    for work in Work.objects.order_by("pk")[:8]:
        assert catalogue.api.get(work.url, follow=True).status_code == 200
    assert min(outcomes[action, True] for action in ("merge", "split", "undo")) > 0
