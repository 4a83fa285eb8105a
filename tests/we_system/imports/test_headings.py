"""Subject headings and genre terms become subjects."""

from urllib.parse import parse_qs, urlsplit

import pytest

from shared.biblio.records.record import Subject
from tests.shared.biblio.samples import binary_marc
from tests.we_system.imports.test_importing import command, link, work
from we_system.imports.services import headings

THEMATA = [
    ("ndlsh", "河川", "川"),
    ("ndlsh", "日本--歴史", ""),
    ("ndlsh", "漫画", ""),
    ("ndlgft", "漫画", ""),
    ("ndc9", "教育", ""),
    ("local", "祭り", ""),
    ("local", "その他", ""),
    ("local", "その他", ""),
]


@pytest.fixture
def sc(db, stand_in):
    server = stand_in()
    link("sc", server.url)
    results = [
        {
            "url": f"{server.url}/themata/{number}",
            "source": f"http://id.example/{number}",
            "nomen": {"term": "913" if label == "祭り" else "", "scheme": scheme, "label": label},
            "nomens": [
                {"type": "preferred", "text": label},
                {"type": "alternative", "text": variant or label},
                {"type": "notation", "text": "913" if label == "祭り" else str(number), "scheme": "ID"},
            ],
        }
        for number, (scheme, label, variant) in enumerate(THEMATA)
    ]
    server.reply("/themata.json", {"results": results})
    return server


def subjects(title="本"):
    return [f"{row.thema.scheme} {row.thema.label}" for row in work(title).subjects.all()]


@pytest.mark.parametrize(
    ("field", "found"),
    [
        ("650  7$a日本$x歴史.$2ndlsh", ["ndlsh 日本--歴史"]),
        ("650  7$a川$2ndlsh", ["ndlsh 河川"]),
        ("650  7$a旧い形$0http://id.example/0$2ndlsh", ["ndlsh 河川"]),
        ("650  4$a漫画", ["ndlsh 漫画"]),
        ("655  7$a漫画$2ndlgft", ["ndlgft 漫画"]),
        ("650  7$a祭り$2bsh", ["local 祭り"]),
        ("650  7$a河川$2bsh", []),
        ("650  7$a河川$z日本$2ndlsh", []),
    ],
)
def test_marc_headings(sc, tmp_path, field, found):
    (tmp_path / "a.mrc").write_bytes(binary_marc("001 1", "245 00$a本", field))
    command("import", tmp_path / "a.mrc")
    assert subjects() == found


def test_a_column_of_headings_links_no_class_and_no_namesake_and_follows_a_correction(sc, tmp_path):
    def load(cell):
        (tmp_path / "a.csv").write_text(f"id,書名,請求記号,件名\n1,本,913,{cell}\n")
        command("import", tmp_path / "a.csv")

    load("川; 日本－歴史; 教育; その他; 無い")
    assert subjects() == ["ndlsh 河川", "ndlsh 日本--歴史"]
    asked = [parse_qs(urlsplit(each).query) for each in sc.requests]
    assert [len(each["label"]) for each in asked if "label" in each] == [5]
    load("河川; 祭り")
    assert subjects() == ["ndlsh 河川", "local 祭り"]


def test_many_headings_are_asked_for_in_requests_that_a_server_takes():
    terms = {f"長い件名標目{number}" for number in range(300)}
    batches = [question.keywords["values"] for question in headings.questions(map(Subject, terms))]
    assert sorted(term for batch in batches for term in batch) == sorted(terms) and 5 < len(batches) < 10
