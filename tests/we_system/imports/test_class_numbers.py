import pytest

from shared.biblio.grouping.call_numbers import class_number, classes_meant
from shared.services.links.linking import link
from tests.we_system.imports.catalogues import work
from we_system.catalogue.models import Work

pytestmark = pytest.mark.django_db
HEADER = "id,title,call_number"


@pytest.mark.parametrize(
    ("call_number", "classes"),
    [
        ("837.5-O24", ["837.5", "837"]),
        ("486.038 ア", ["486.038", "486.03", "486.0", "486"]),
        ("Ｂ９１３．６ナ", ["B913.6", "913.6", "913"]),
        ("K/913/ハ", ["913"]),
        ("R 031 セ", ["031"]),
        ("郷291-ワ", ["291"]),
        ("K91-ハ", ["K91", "91"]),
        ("K120.8||51a||1", ["K120.8", "120.8", "120"]),
        ("QA276.4 .P98", ["QA276.4"]),
        ("B945 .J23", ["B945.J23"]),
        ("ロ140-186", ["ロ140-186"]),
        ("E/カ", ["E"]),
    ],
)
def test_the_classes_that_a_call_number_may_mean(call_number, classes):
    assert classes_meant(class_number(call_number)) == classes


@pytest.fixture
def ndc(stand_in):
    sc = stand_in()
    link("sc", sc.url)
    nomens = ({"term": term, "scheme": "ndc9"} for term in ("289", "486", "913", "913.6"))
    sc.reply(
        "/themata.json", {"results": [{"url": f"{sc.url}/themata/{n['term']}", "nomen": n} for n in nomens]}
    )
    return sc


def classes_of(title):
    return [row.thema.term for row in work(title).subjects.all()]


def test_a_built_number_gets_its_nearest_class_and_the_rest_are_counted(load, ndc):
    rows = ["1,野口英世,K289.1-ノ", "2,昆虫図鑑,R486.038", "3,草枕,B913.6ナ", "4,地図帳,290-チ", "5,紙芝居,"]
    said = load(*rows, header=HEADER)
    assert [classes_of(each) for each in ("野口英世", "昆虫図鑑", "草枕", "地図帳")] == [
        ["289"],
        ["486"],
        ["913.6"],
        [],
    ]
    assert "have no class number or heading: 1" in said
    assert "has their class number or heading: 1" in said
    assert len(ndc.requests) == 1


def test_a_corrected_built_number_takes_its_class_away(load, ndc):
    load("1,草枕,913.9-ナ", header=HEADER)
    assert classes_of("草枕") == ["913"]
    load("1,草枕,913.64-ナ", header=HEADER)
    assert classes_of("草枕") == ["913.6"]
    assert Work.objects.count() == 1
