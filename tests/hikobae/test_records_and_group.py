import argparse
import csv
import io
import json
import runpy

import pytest

from hikobae import group, records
from shared.base.errors import InputError

CATALOGUE = """id,title,creator,language
1,Rain,Alice Fox,eng
2,The rain,Alice Fox,fre
3,Rain,,eng
4,=Snow,Bo,eng
5,=Snow,,
"""


@pytest.fixture
def run(capsys):
    def run_command(command, *arguments):
        parser = argparse.ArgumentParser()
        command.add_arguments(parser)
        assert command.run(parser.parse_args(list(map(str, arguments)))) == 0
        return capsys.readouterr().out

    return run_command


@pytest.fixture
def catalogue(tmp_path):
    (tmp_path / "catalogue.csv").write_text(CATALOGUE)
    return tmp_path / "catalogue.csv"


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_records_prints_the_promised_keys(run, catalogue):
    first = json.loads(run(records, catalogue).splitlines()[0])
    empty = {"url": "", "publisher": "", "date": "", "isbns": [], "subjects": []}
    assert (
        first.items()
        >= {"id": "1", "title": "Rain", "creators": ["Alice Fox"], "languages": ["eng"], **empty}.items()
    )


def test_a_file_with_no_good_record_is_the_inputs_fault(run, catalogue):
    catalogue.write_text("id,title\n1,\n")
    with pytest.raises(InputError, match="no record could be read"):
        run(records, catalogue)


def test_a_review_file_comes_back_as_decisions(run, catalogue, tmp_path):
    review = tmp_path / "review.csv"
    assert run(group, catalogue, "--review", review).split()[:4] == [
        "id,work,expression",
        "1,w1,e1",
        "2,w1,e2",
        "3,w2,e3",
    ]
    doubts = rows(review.read_text("utf-8-sig"))
    assert [(row["left"], row["right"], row["left_title"]) for row in doubts] == [
        ("1", "3", "Rain / Alice Fox"),
        ("4", "5", "'=Snow / Bo"),
    ]
    assert doubts[0]["reasons"] == "same title; only one names a creator"
    (tmp_path / "answers.csv").write_text("left,right,same\n1,3,yes\n1,2,no\n4,5,no\n")
    decided = rows(run(group, catalogue, "--decisions", tmp_path / "answers.csv", "--review", review))
    assert [row["work"] for row in decided] == ["w1", "w2", "w1", "w3", "w4"]
    assert rows(review.read_text("utf-8-sig")) == []


def test_the_review_file_never_overwrites_an_input(run, catalogue):
    with pytest.raises(InputError, match="would overwrite"):
        run(group, catalogue, "--review", catalogue)
    assert catalogue.read_text() == CATALOGUE


@pytest.mark.parametrize(
    ("name", "gold", "least_precision", "least_f1"),
    [
        ("iwanami.csv", "iwanami", 0.99, 0.96),
        ("kokusho.csv", "kokusho", 0.96, 0.86),
        ("bibrcat.xml", "bibrcat", 0.96, 0.98),
        ("bibrcat-no-240.xml", "bibrcat", 0.949, 0.96),
        ("hathi.csv", "hathi", 0.98, 0.96),
    ],
)
def test_scores_on_the_labelled_sets(run, shared_data, tmp_path, name, gold, least_precision, least_f1):
    score = runpy.run_path(shared_data.parent / "tools/score_grouping.py")["score"]
    (tmp_path / "predicted.csv").write_text(run(group, shared_data / "grouping" / name))
    precision, _, f1 = score(shared_data / f"grouping/{gold}-gold.csv", tmp_path / "predicted.csv")
    assert precision >= least_precision
    assert f1 >= least_f1


def test_translations_join_their_originals_and_films_do_not(run, shared_data):
    files = [shared_data / f"grouping/t42/{name}-basic-marc21.xml" for name in ("core", "der")]
    found = {row["id"]: row for row in rows(run(group, *files))}
    for original, translation in (("21", "22"), ("5", "6"), ("3", "4"), ("1", "2")):
        assert found[original]["work"] == found[translation]["work"]
        assert found[original]["expression"] != found[translation]["expression"]
    assert len({found[number]["work"] for number in ("18", "19", "20", "25", "27", "28", "29")}) == 7


def test_aozora(run, shared_data):
    found = {row["id"]: row for row in rows(run(group, shared_data / "catalogues/aozora.csv"))}
    railway = [found[number] for number in ("000456", "043737", "046322", "048222")]
    assert len({row["work"] for row in railway}) == 1
    assert len({row["expression"] for row in railway}) == 3


def test_group_takes_a_file_of_rules(run, catalogue, tmp_path):
    (tmp_path / "rules.toml").write_text("[weights]\nonly_one_names_a_creator = 0.95")
    with_rules = rows(run(group, catalogue, "--rules", tmp_path / "rules.toml"))
    without = rows(run(group, catalogue))
    assert [row["work"] for row in with_rules[:3]] == ["w1", "w1", "w1"]
    assert [row["work"] for row in without[:3]] == ["w1", "w1", "w2"]
    with pytest.raises(InputError, match=r"none\.toml: No such file"):
        run(group, catalogue, "--rules", tmp_path / "none.toml")
