"""Importing months 1 to n in turn gives the same books as importing month n alone."""

import random
from itertools import count

import pytest
from django.db import transaction

from tests.we_system.imports.catalogues import OPAC, undo_last
from we_system.catalogue.api import representations
from we_system.catalogue.models import Agent, Expression, Manifestation, Work
from we_system.imports.services.writing import batch_size

HEADER = "書誌番号,資料番号,書名,著者名,出版者,出版年,ISBN,NCID"
TITLES = ["銀河鉄道の夜", "注文の多い料理店", "吾輩は猫である", "走れメロス", "手袋を買いに", "二十四の瞳"]
AUTHORS = ["宮沢賢治", "夏目漱石／著", "太宰治／作 内藤濯／訳"]


class Library:
    """Buys, weeds, finds again and corrects. No number is used twice."""

    def __init__(self, seed):
        self.chance, self.numbers = random.Random(seed), count(1)
        self.has_bib_ids = seed % 3 == 0
        self.copies, self.weeded = {}, {}
        for _ in range(8):
            self.buy()

    def buy(self):
        number, pick = next(self.numbers), self.chance.choice
        if self.copies and self.chance.random() < 0.4:
            self.copies[number] = pick(list(self.copies.values()))
        else:
            bib_id = f"B{number}" if self.has_bib_ids else ""
            self.copies[number] = [
                bib_id,
                pick(TITLES),
                pick(AUTHORS),
                pick(["港社", "森書房"]),
                "1990",
                "",
                "",
            ]

    def pass_a_month(self):
        for _ in range(4):
            self.chance.choice([self.buy, self.weed, self.find, self.correct, self.correct])()

    def weed(self):
        if len(self.copies) > 1:
            number = self.chance.choice(list(self.copies))
            self.weeded[number] = self.copies.pop(number)

    def find(self):
        if self.weeded:
            self.copies.update([self.weeded.popitem()])

    def correct(self):
        """One fact a month, since a book that changed in everything would be a reused number."""
        number, pick = self.chance.choice(list(self.copies)), self.chance.choice
        if not self.has_bib_ids and self.chance.random() < 0.5:
            self.copies[number] = list(self.copies[number])
        facts = self.copies[number]
        column, value = pick(
            [
                (1, facts[1].removesuffix("新") if facts[1].endswith("新") else facts[1] + "新"),
                (3, pick(["港社", "森書房"])),
                (4, pick(["1990", "1991"])),
                (5, pick(["4001156768", "4034250100", ""])),
                (6, facts[6] or (f"BA{next(self.numbers):08}" if self.has_bib_ids else "")),
            ]
        )
        facts[column] = value

    def rows(self):
        rows = [",".join([bib_id, str(number), *facts]) for number, (bib_id, *facts) in self.copies.items()]
        return self.chance.sample(rows, len(rows))


def books():
    links = Manifestation.objects.active()
    return sorted(
        repr((each["records"], links.get(pk=each["id"]).description)) for each in everything(Manifestation)
    )


def everything(model):
    ids = list(model.objects.active().order_by("pk").values_list("pk", flat=True))
    return (
        representations.declared(model, ids)
        if model is Agent
        else getattr(representations, model.collection)(ids)
    )


def catalogue():
    return [books(), *map(everything, (Manifestation, Work, Expression, Agent))]


@pytest.mark.parametrize("seed", range(12))
def test_months_in_turn_end_as_the_last_alone_and_are_undone_one_by_one(export, monkeypatch, capsys, seed):
    monkeypatch.setattr(batch_size, "MOST", 4)
    library, months, states = Library(seed), [], []
    options = ["--complete", "--force", *([f"--opac-url={OPAC}"] if seed % 2 else [])]
    for _ in range(4):
        months.append(library.rows())
        library.pass_a_month()
    with transaction.atomic():
        export(*months[-1], *options, header=HEADER)
        alone = books()
        transaction.set_rollback(True)
    for rows in months:
        before = catalogue()
        states += [] if "nothing new" in export(*rows, *options, header=HEADER) else [before]
    assert books() == alone
    assert "names a different book" not in capsys.readouterr().err
    assert all(each["manifestation_urls"] for each in everything(Work) + everything(Expression))
    assert all(each["works"] for each in everything(Manifestation))
    assert "nothing new" in export(*months[-1], *options, header=HEADER)
    for state in reversed(states):
        undo_last()
        assert catalogue() == state
