"""Importing small tables in the test's own process."""

import io

import pytest
from django.core.management import call_command

from shared.services.links.linking import link
from we_system.catalogue.models import Manifestation, Work
from we_system.catalogue.queries.loading import expressions_of, load_works
from we_system.catalogue.queries.numbers import by_numbers, numbers_of
from we_system.imports.models import Import

HUB = "http://127.0.0.1:9"  # linked, and never asked
HEADER = "id,title,creator,language,manifestation_id,manifestation_title"
ROWS = [
    "1,ごん狐,新美 南吉,jpn,B1,童話集",
    "2,手袋を買いに,新美 南吉,jpn,B1,童話集",
    "3,ごん狐,新美 南吉,jpn,B2,名作選",
    "4,The empty house,Alice Fox,eng,,",
    '5,"Empty house : a novel","Fox, Alice",fre,,',
]


@pytest.fixture
def load(db, tmp_path):
    """Imports rows and gives what the command printed."""
    link("hub", HUB)

    def run(*rows, header=HEADER, options=()):
        (tmp_path / "catalogue.csv").write_text("\n".join([header, *rows]))
        return command("import", tmp_path / "catalogue.csv", *options)

    return run


COPIES = "資料番号,書名,著者名,出版者,出版年,ISBN"
OPAC = "https://library.example/opac/{id}?lang=ja"


@pytest.fixture
def export(db, tmp_path):
    """As `load`, in a library that has no hub. What begins with -- is an option."""

    def run(*lines, header=COPIES):
        options = [line for line in lines if line.startswith("--")]
        rows = [line for line in lines if line not in options]
        (tmp_path / "export.csv").write_text("\n".join([header, *rows]))
        return command("import", tmp_path / "export.csv", *options)

    return run


def book(number, **source):
    (pk,) = by_numbers({"record": number, **source})
    return Manifestation.objects.get(pk=pk)


def holdings():
    """Each Work's title, with the numbers of each of its books."""
    works = load_works(list(Work.objects.active().order_by("pk").values_list("pk", flat=True)))
    books = {pk: [b.id for x in of_work for b in x.books] for pk, of_work in expressions_of(works).items()}
    numbers = numbers_of(pk for ids in books.values() for pk in ids)
    shown = {
        pk: " ".join(n for each in found for n in each["bib_ids"] + each["copy_ids"])
        for pk, found in numbers.items()
    }
    return [(each.title, *(shown[pk] for pk in books.get(each.id, []))) for each in works]


def undo_last():
    return command("undo_import", Import.objects.filter(state=Import.DONE).first().pk)


def command(*arguments):
    output = io.StringIO()
    call_command(*map(str, arguments), stdout=output)
    return output.getvalue()


def work(title):
    return Work.objects.active().get(title=title)


def shelves():
    """Each Work's title, with the ids of the books of each of its Expressions."""
    works = load_works(list(Work.objects.active().order_by("pk").values_list("pk", flat=True)))
    expressions = expressions_of(works)
    return [
        (each.title, *(" ".join(b.url.rpartition("/")[2] for b in x.books) for x in expressions[each.id]))
        for each in works
    ]
