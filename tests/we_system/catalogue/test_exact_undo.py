"""After any undo, the catalogue is what the changes that still stand would have made of it."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import permutations
from random import Random

import pytest

from tests.support.catalogue import book

STEPS, SEEDS = 24, 2


@dataclass
class Model:
    """What people entered, with no merge applied, and the merges beside it."""

    credits: dict = field(default_factory=dict)  # of each Work and Expression
    work_of: dict = field(default_factory=dict)
    contents: dict = field(default_factory=dict)  # of each Manifestation
    places: dict = field(default_factory=dict)  # of each Work
    merges: dict = field(default_factory=dict)  # by change: one URL, and what it was merged into
    splits: dict = field(default_factory=dict)  # by change: the new Work, and the Expression that it took
    recredits: dict = field(
        default_factory=dict
    )  # by change: a Work, the Agents that it lost, and the new one

    def survivor(self, url):
        return next((self.survivor(into) for merged, into in self.merges.values() if merged == url), url)

    def family(self, url):
        return [
            url,
            *(each for merged, into in self.merges.values() if into == url for each in self.family(merged)),
        ]

    def entered(self, url):
        credits = set(self.credits[url])
        for work, lost, new in self.recredits.values():
            credits = credits - lost | {new} if work == url else credits
        return credits

    def shown(self, values, url):
        return {self.survivor(each) for member in self.family(url) for each in values(member)}

    def holder(self, expression):
        taken = [new for new, moved in self.splits.values() if moved == expression]
        return self.survivor(taken[-1] if taken else self.work_of[expression])


def agents_in(record):
    return {credit["agent"] for credit in record["credits"]}


def listed(catalogue, name):
    return {each["url"]: each for each in catalogue.get(f"/{name}", per_page=100)["results"]}


def snapshot(catalogue):
    return [listed(catalogue, name) for name in ("works", "expressions", "manifestations", "places")]


def start(catalogue, random):
    model, places = Model(), [catalogue.call("post", "/places", name=name)["url"] for name in "XYZ"]
    for number in range(5):
        work = catalogue.work(
            f"W{number}", creators=random.sample("ABCDE", 2), form=random.choice(["", "a", "b"])
        )
        catalogue.edit(work, places=[place := random.choice(places)])
        model.credits[work], model.places[work] = agents_in(catalogue.get(work)), {place}
        for _ in range(2):
            given = {"contributors": [random.choice("ABCDE")], "manifestation_url": book(random.randrange(6))}
            expression = catalogue.expression(work, **given)
            model.credits[expression], model.work_of[expression] = agents_in(catalogue.get(expression)), work
    model.contents = {url: contents_in(each) for url, each in listed(catalogue, "manifestations").items()}
    return model


def contents_in(record):
    return set(record["expressions"])


def check(catalogue, model):
    works, expressions, books, _places = snapshot(catalogue)
    assert works.keys() == set(map(model.survivor, [*model.work_of.values(), *dict(model.splits.values())]))
    assert expressions.keys() == set(map(model.survivor, model.work_of))
    assert books.keys() == set(map(model.survivor, model.contents))
    for url, record in (works | expressions).items():
        assert agents_in(record) == model.shown(model.entered, url), url
    for url, work in works.items():
        assert set(work["expressions"]) == {each for each in expressions if model.holder(each) == url}
        assert set(work["places"]) == model.shown(model.places.get, url)
    for url, record in books.items():
        assert contents_in(record) == model.shown(model.contents.get, url)


def merge(catalogue, model, random):
    urls = sorted(
        listed(
            catalogue,
            random.choice(["works", "works", "agents", "agents", "expressions", "manifestations", "places"]),
        )
    )
    if len(urls) > 1:
        merged, into = random.sample(urls, 2)
        model.merges[catalogue.merge(merged, into=into)] = merged, into
        return "merge"


def split_work(catalogue, model, random):
    url, work = random.choice(sorted(listed(catalogue, "works").items()))
    if len(work["expressions"]) > 1:
        moved = random.choice(work["expressions"])
        done = catalogue.call("post", f"{url}/split", expressions=[moved])
        model.splits[done["change"]] = done["url"], moved
        model.credits[done["url"]] = {each for member in model.family(url) for each in model.entered(member)}
        model.places[done["url"]] = {each for member in model.family(url) for each in model.places[member]}
        return "split"


def split_agent(catalogue, model, random):
    url, work = random.choice(sorted(listed(catalogue, "works").items()))
    agent = random.choice(sorted(agents_in(work)))
    if model.family(url) == [url]:
        response = catalogue.api.post(f"{agent}/split", {"works": [url], "name": f"N{random.random()}"})
        if response.status_code == 200:
            lost = {each for each in model.entered(url) if model.survivor(each) == agent}
            model.recredits[response.json()["change"]] = url, lost, response.json()["url"]
            return "split agent"


def undo(catalogue, model, random):
    changes = [(each, kind) for kind in (model.merges, model.splits, model.recredits) for each in kind]
    if changes:
        change, kind = random.choice(changes)
        before, response = snapshot(catalogue), catalogue.api.post(f"{change}/undo")
        if response.status_code == 200:
            del kind[change]
            return "undo"
        # Only a split can have been built on.
        assert (response.status_code, kind is model.merges) == (409, False), response.content
        assert snapshot(catalogue) == before


@pytest.mark.parametrize("seed", range(SEEDS))
def test_merges_splits_and_undos_in_any_order(catalogue, seed):
    random, done = Random(seed), Counter()
    model = start(catalogue, random)
    at_first = snapshot(catalogue)
    for _ in range(STEPS):
        done[
            random.choice([merge, merge, merge, split_work, split_agent, undo, undo])(
                catalogue, model, random
            )
        ] += 1
        check(catalogue, model)
    assert min(done["merge"], done["undo"], done["split"] + done["split agent"]) > 0
    for _ in range(10 * STEPS):
        if model.merges or model.splits or model.recredits:
            undo(catalogue, model, random)
            check(catalogue, model)
    assert snapshot(catalogue) == at_first


@pytest.mark.parametrize("order", list(permutations(range(2))))
@pytest.mark.parametrize("undone", list(permutations(range(2))))
def test_a_work_gets_its_own_creator_back(catalogue, order, undone):
    a, b, c = works = [catalogue.work(name, creators=[name.upper()]) for name in "abc"]
    agent_b, agent_c = (catalogue.get(work)["credits"][0]["agent"] for work in (b, c))
    before = list(map(catalogue.get, works))
    changes = {number: catalogue.merge(*[(b, a), (agent_b, agent_c)][number]) for number in order}
    for number in undone:
        catalogue.undo(changes[number])
    assert list(map(catalogue.get, works)) == before


def test_a_merge_is_done_again_by_undoing_its_undo(catalogue):
    a, b = (catalogue.work(name, book(name), creators=[name.upper()]) for name in "ab")
    before = catalogue.get(a), catalogue.get(b)
    undone = catalogue.undo(catalogue.merge(b, into=a))
    later = catalogue.expression(b, language="fre")
    again = catalogue.undo(undone)
    assert later in catalogue.get(a)["expressions"]
    catalogue.undo(again)
    catalogue.delete(later)
    assert (catalogue.get(a), catalogue.get(b)) == before


def test_an_edit_that_was_undone_leaves_no_trace_of_the_merge(catalogue):
    a, b = catalogue.work("a", creators=["A"]), catalogue.work("b", creators=["B"], form="novel")
    before = catalogue.get(a)
    merged = catalogue.merge(b, into=a)
    catalogue.undo(catalogue.edit(a, form="play", creators=["A"]))
    catalogue.undo(merged)
    assert catalogue.get(a) == before
