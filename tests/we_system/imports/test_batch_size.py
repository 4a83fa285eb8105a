from datetime import timedelta

from django.db.models import F

from shared.changes.models import Change
from we_system.imports.models import Import
from we_system.imports.services.writing.batch_size import BatchSizer


def sizes(sizer, seconds_for_each_text, changes):
    found = []
    for _change in range(changes):
        sizer.note(sizer.size * seconds_for_each_text)
        found.append(sizer.size)
    return found


def test_changes_are_short_for_a_minute_after_a_cataloguers_edit(catalogue):
    sizer = BatchSizer()
    Change.objects.create(action=Change.REFRESH)
    assert sizes(sizer, 0.001, 2) == [500, 500]
    catalogue.work("Rain")
    assert sizes(sizer, 0.001, 2) == [200, 200]
    Change.objects.update(made_at=F("made_at") - timedelta(seconds=61))
    assert sizes(sizer, 0.001, 3) == [300, 450, 500]


def test_a_slow_machine_gets_smaller_changes_but_always_gets_on(db):
    assert sizes(BatchSizer(), 0.01, 2) == [80, 80]
    assert sizes(BatchSizer(), 1, 2) == [20, 20]


def test_an_import_begins_with_a_small_change_beside_a_cataloguer(load, catalogue):
    def books_in_first_change(letter):
        load(*(f"{letter}{n},{letter} {n},Ann Ito,eng,," for n in range(60)))
        change = Import.objects.latest("pk").changes.earliest("pk")
        return change.revisions.filter(kind="manifestation").count()

    assert books_in_first_change("Snow") == 60
    catalogue.work("Rain")
    assert books_in_first_change("Wind") == 50
