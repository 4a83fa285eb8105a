import pytest

from sc_system.exchange.services import staging
from sc_system.themata.models import Thema
from shared.services.history.describing import visible_changes
from shared.services.links.linking import link
from tests.support.catalogue import serve_thema

pytestmark = pytest.mark.parametrize("at_once", [1000, 0])


@pytest.fixture
def copy(library, stand_in, monkeypatch, at_once):
    """Copies a branch of trees, whose deepest Thema the other system lists first."""
    library.load_file("plants.csv", "notation,label,parent\n1,plants,\n2,woods,\n")
    other = stand_in()
    link("sc", other.url)
    root = serve_thema(other, "T", "trees")
    monkeypatch.setattr(staging, "MAX_AT_ONCE", at_once)

    def below(notation, label, parent):
        nomen, broader = {"term": notation, "scheme": "ndc9", "label": label}, [f"{root}{parent}"]
        return {
            "url": f"{other.url}/themata/{notation}",
            "nomen": nomen,
            "broader": broader,
            "ancestors": [root],
        }

    def send(under, label="oaks"):
        other.reply("/themata.json", {"results": [below("T11", "red oak", "1"), below("T1", label, "")]})
        body = {"source": root, "branch": True, "broader": f"{library.url}/themata/{under}"}
        return library.api.post("/themata/copy", body)

    return send


def test_a_branch_is_one_change_and_copying_again_moves_and_renews_it(library, copy):
    assert copy("1").json()["thema"]["broader"] == library.urls("1")
    assert library.outline("plants") == "plants(trees(oaks(red oak))) woods"
    assert visible_changes().latest("pk").action == "copy"
    assert copy("2", "true oaks").status_code == 201
    assert library.outline("plants") == "plants woods(trees(true oaks(red oak)))"
    library.undo()
    assert library.outline("plants") == "plants(trees(oaks(red oak))) woods"
    assert visible_changes().count() == 4


def test_a_branch_is_not_put_under_its_own_earlier_copy(library, copy):
    copy("1")
    refusal = copy("T11", "true oaks")
    assert (refusal.status_code, "under itself" in refusal.json()["detail"]) == (409, True)
    assert library.outline("plants") == "plants(trees(oaks(red oak))) woods"
    assert (Thema.objects.count(), visible_changes().latest("pk").action) == (5, "copy")
