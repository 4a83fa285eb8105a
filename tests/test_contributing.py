"""The worked examples in CONTRIBUTING.md are run as they are printed."""

import re
from types import SimpleNamespace

from shared.biblio.files import formats
from shared.biblio.files.opening import read_records
from tools.compile_translations import ROOT


def example(heading):
    section = (ROOT / "CONTRIBUTING.md").read_text().partition(f"## {heading}\n")[2]
    names = {}
    exec(re.search(r"```python\n(.*?)```", section, re.DOTALL)[1], names)
    return SimpleNamespace(**names)


def test_the_file_format(tmp_path, monkeypatch):
    ris, file, problems = example("Adding a file format"), tmp_path / "books.ris", []
    monkeypatch.setattr(
        formats, "FORMATS", (formats.Format("RIS", ris.recognises, ris.read), *formats.FORMATS)
    )
    file.write_text("TY  - BOOK\nTI  - ごんぎつね\nAU  - 新美, 南吉\nER  - \nTY  - BOOK\nER  - \n", "cp932")
    (record,) = read_records(file, problems.append)
    assert (record.title, [credit.name for credit in record.creators]) == ("ごんぎつね", ["新美, 南吉"])
    assert [problem.partition(":")[0] for problem in problems] == ["books.ris, line 6"]


def test_the_hub(stand_in):
    server = stand_in()
    for path in ("/search.json", "/records/7.json"):
        server.reply(path, {"total": 1, "books": [{"id": 7, "title": "港の灯", "isbn": ""}]})
    hub = example("Adding a hub").Prefecture(server.url)
    (found,) = hub.search("港").records
    assert found.url == f"{server.url}/records/7"
    assert hub.describe(f"{found.url}?view=full").title == "港の灯"
