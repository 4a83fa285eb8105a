"""The library's files go on using a name after a cataloguer has corrected it."""

import pytest

from tests.support.forms import Form

GON = "1,ごん狐,新美南吉,甲,1980,"


def agents(catalogue):
    return catalogue.get("/agents")["results"]


@pytest.mark.parametrize("by_form", [True, False])
def test_their_next_books_come_to_the_renamed_agent(catalogue, export, signed_in, by_form):
    export(GON)
    url = agents(catalogue)[0]["url"]
    if by_form:
        Form(signed_in, f"{url}/edit").send(name="渡辺正八")
    else:
        catalogue.edit(url, name="渡辺正八")
    export(GON, "2,手袋を買いに,新美 南吉,甲,1981,", "3,ごん狐,新美南吉,乙,1990,")
    assert [(each["name"], each["variant_names"]) for each in agents(catalogue)] == [
        ("渡辺正八", ["新美南吉"])
    ]
    assert [each["creators"] for each in catalogue.get("/works")["results"]] == [["渡辺正八"], ["渡辺正八"]]


def test_only_a_name_that_would_no_longer_be_found_is_kept(catalogue, export):
    export(GON)
    url = agents(catalogue)[0]["url"]
    catalogue.edit(url, name="新美 南吉")
    assert catalogue.get(url)["variant_names"] == []
    catalogue.undo(catalogue.edit(url, name="渡辺正八"))
    assert (catalogue.get(url)["name"], catalogue.get(url)["variant_names"]) == ("新美 南吉", [])
