import random

import pytest
from django.db import connection
from django.db.models import Count
from django.test.utils import CaptureQueriesContext

from sc_system.themata.models import Entry, Register, Thema, filing, register_names, register_updates
from sc_system.themata.queries import hierarchy, registers


@pytest.mark.parametrize(
    "ordered",
    [
        ["カイ", "ガイコク", "かいし", "カキ"],
        ["キヤク", "キャラ", "キヨ"],
        ["コーヒー", "コヒツジ"],
        ["Route 2", "route 10", "Routes"],
        ["Éclair", "Eden", "New York", "Newark"],
    ],
)
def test_filing_order(ordered):
    keys = [filing.key(filing.naturally(filing.form(name))) for name in ordered]
    assert keys == sorted(set(keys))


def test_the_letter_that_a_label_files_under():
    labels = ["ガッコウ", "ｱﾒ", "ヴィオラ", "école", "3D", "Ωμέγα", "한국", "†"]
    assert [filing.letter(filing.form(each)) for each in labels] == [
        "か",
        "あ",
        "う",
        "E",
        "0-9",
        "Ω",
        "*",
        "*",
    ]
    assert [filing.reading_of("学校", "", language) for language in ("ja", "zh")] == ["ガッコウ", "学校"]


def test_a_withdrawn_thema_leaves_the_tree_and_what_is_below_it_stays_in_reach(library, client):
    library.load_file("a.csv", "notation,label\n1,a\n11,b\n111,c\n")
    library.edit("11", withdrawn=True)
    assert (library.outline("a"), library.thema("1")["narrower"]) == ("a c", [])
    assert 'href="/themata/11"' not in client.get("/schemes/a").text + client.get("/themata/1").text
    assert 'href="/themata/111" aria-current' in client.get("/themata/111").text
    library.undo()
    assert library.outline("a") == "a(b(c))"


def test_after_any_run_of_edits_the_registers_are_as_if_made_afresh(ndc):
    def held():
        sizes = dict(Register.objects.values_list("name", "size"))
        assert sizes == dict(Entry.objects.values_list("register").annotate(Count("pk")))
        return sorted(Entry.objects.values_list("register", "key", "thema", "position"))

    chance, urls = random.Random(1), [each.url for each in Thema.objects.all()[:25]]
    for number in range(40):
        url, other = chance.sample(urls, 2)
        edits = [
            {"withdrawn": number % 3 > 0},
            {"broader": [other]},
            {"broader": []},
            {"nomen": {"label": f"語{number}"}},
        ]
        edits += [{"mappings": [{"type": "closeMatch", "url": other}]}]
        done = ndc.api.delete(url) if number % 8 == 7 else ndc.api.patch(url, chance.choice(edits))
        if done.status_code < 300 and number % 5 == 4:
            ndc.api.post(f"/changes/{Thema.objects.latest('last_change').last_change}/undo")
    kept = held()
    Entry.objects.all().delete()
    Register.objects.all().delete()
    register_updates.refile(Thema.objects.values_list("pk", flat=True))
    assert held() == kept and any(register.startswith("withdrawn") for register, *_rest in kept)


@pytest.mark.parametrize("backwards", [False, True])
def test_any_slice_of_registers_end_to_end(ndc, backwards):
    lists = [
        list(Thema.objects.filter(scheme=pk).order_by("pk").values_list("pk", flat=True)) for pk in schemes()
    ]
    whole = [pk for each in lists for pk in (each[::-1] if backwards else each)]
    ids = registers.Ids(
        *(register_names.name(register_names.ALL, pk) for pk in schemes()), backwards=backwards
    )
    for start in range(0, len(whole) + 9, 9):
        assert ids[start : start + 13] == whole[start : start + 13]


def schemes():
    return sorted(set(Thema.objects.values_list("scheme", flat=True)))


def test_a_long_level_is_in_natural_order_and_a_page_reads_only_what_it_shows(library, client):
    size = 4 * hierarchy.FEW_SIBLINGS
    library.load_file("a.csv", "ID,term\n" + "".join(f"{n},t{n}\n" for n in range(size, 0, -1)))
    assert library.found(scheme="a", top="1", per_page=3, page=4) == ["10", "11", "12"]
    with CaptureQueriesContext(connection) as queries:
        page = client.get("/themata/300").text
    assert all(f'/themata/{n}"' in page for n in (280, 299, 301, 320)) and '/themata/279"' not in page
    assert f"Show all {size}" in page and not [each for each in queries if "COUNT(" in each["sql"]]
