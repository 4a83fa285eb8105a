"""Imports, answers, edits, merges, splits and undos in seeded orders, against a model of what people said."""

import random
from dataclasses import dataclass, field

import pytest

from shared.base.errors import Conflict
from shared.changes.models import Change
from tests.we_system.imports.catalogues import undo_last
from we_system.catalogue.models import Expression, Manifestation, Work
from we_system.catalogue.queries.numbers import by_numbers
from we_system.imports.models import Import

BOOKS = {
    "1": ("坊っちゃん", "夏目 漱石", "新潮社"),
    "2": ("坊っちゃん", "夏目 漱石", "ポプラ社"),
    "3": ("坊っちゃん", "夏目 漱石", "岩波書店"),
    "4": ("雪国", "川端 康成", "新潮社"),
    "5": ("雪国", "川端 康成", "角川書店"),
    "6": ("長い旅 上", "青木 春", "森書房"),
    "7": ("長い旅 下", "青木 春", "森書房"),
}


@dataclass
class Said:
    """What one change by a person said: that two books are one Work or not, or that a Work has a note."""

    change: str
    books: tuple = ()
    same: bool = False
    note: str = ""
    overruled: list = field(default_factory=list)


def book_of(number):
    return Manifestation.objects.active().filter(pk__in=by_numbers({"record": number})).first()


def work_of(number):
    book = book_of(number)
    return book and book.embodiments.get().expression.work


def holds(said):
    if said.note:
        return Work.objects.active().filter(note__contains=said.note).exists()
    one, other = map(work_of, said.books)
    return not (one and other) or (one == other) == said.same


class Library:
    def __init__(self, seed, export, api):
        self.random, self.export, self.api = random.Random(seed), export, api
        self.standing, self.steps = [], []

    def held(self, count):
        numbers = [number for number in BOOKS if book_of(number)]
        return self.random.sample(numbers, count) if len(numbers) >= count else [None] * count

    def import_month(self):
        rows = [
            f"{number},{title},{author if self.random.random() < 0.7 else ''},{publisher},200{number},"
            for number, (title, author, publisher) in BOOKS.items()
            if number == "1" or self.random.random() < 0.8
        ]
        options = self.random.choice([[], ["--complete", "--force"]])
        self.export(*rows, *options)
        return rows, options

    def undo_import(self):
        before = Change.objects.count()
        try:
            return Import.objects.filter(state=Import.DONE).exists() and undo_last()
        except Conflict as refusal:
            assert Change.objects.count() == before
            return refusal

    def _said(self, answer, **what):
        assert answer.status_code in (200, 201, 400, 409)
        if answer.status_code >= 400:
            return None
        said = Said(Change.objects.exclude(user_name="").latest("pk").url, **what)
        assert holds(said)
        if said.books:  # only another decision may overrule one; a merge keeps the survivor's note
            said.overruled = [e for e in self.standing if (e.books or said.same) and not holds(e)]
        self.standing = [each for each in self.standing if each not in said.overruled] + [said]
        return said

    def answer(self):
        books, same = self.held(2), self.random.random() < 0.4
        if all(books):
            answer = self.api.post("/decisions", {"works": [work_of(n).url for n in books], "same": same})
            return self._said(answer, books=books, same=same)

    def merge(self):
        one, other = books = self.held(2)
        if one:
            answer = self.api.post(f"{work_of(one).url}/merge", {"into": work_of(other).url})
            return self._said(answer, books=books, same=True)

    def split(self):
        (one,) = self.held(1)
        mates = [n for n in BOOKS if one and work_of(n) == work_of(one) and book_of(n) != book_of(one)]
        if mates:
            answer = self.api.post(f"{work_of(one).url}/split", {"manifestations": [book_of(one).url]})
            return self._said(answer, books=(one, mates[0]), same=False)

    def edit(self):
        (one,) = self.held(1)
        if one:
            work, note = work_of(one), f"note {len(self.steps)}."
            return self._said(self.api.patch(work.url, {"note": f"{work.note} {note}".strip()}), note=note)

    def undo(self):
        if self.standing:
            said = self.random.choice(self.standing[-2:])
            answer = self.api.post(f"{said.change}/undo")
            assert answer.status_code in (200, 409)
            if answer.status_code == 200:
                self.standing = [each for each in self.standing if each is not said] + said.overruled
                if said.same:  # its books leave, and so are no part of what was merged with the rest since
                    self.standing = [each for each in self.standing if not each.same or holds(each)]
            return said, answer.status_code

    def check(self):
        story = "\n".join(map(str, self.steps))
        assert not Manifestation.objects.active().filter(embodiments=None), story
        assert [each for each in self.standing if not holds(each)] == [], story
        assert not Expression.objects.active().exclude(work__status="active"), story
        for work in Work.objects.active():
            shown = self.api.get(work.url + ".json").json()["work"]
            has_books = work.expressions.filter(status="active", embodiments__isnull=False).exists()
            holds_urls = Work.objects.filter(merged_into=work).exists()  # of Works that were merged into it
            assert has_books or holds_urls or shown["note"] or shown["relations"], (
                f"{work} is empty after\n{story}"
            )


@pytest.mark.parametrize("seed", [8, 10, 12, 17, 18, 37])  # each of these has shown a different fault
def test_no_decision_is_lost_and_no_empty_record_is_left(export, api, seed):
    library = Library(seed, export, api)
    names = ["import_month"] * 3 + [
        "undo_import",
        "answer",
        "answer",
        "merge",
        "split",
        "edit",
        "undo",
        "undo",
    ]
    for name in ["import_month", *library.random.choices(names, k=20)]:
        library.steps.append((name, getattr(library, name)()))
        library.check()
    assert any(isinstance(outcome, Said) for _name, outcome in library.steps)
