import pytest
from django.utils import translation

from shared.biblio.files.opening import read_records
from tests.support.servers import hikobae

IN_JAPANESE = "export.csvの3行目: 書名がありません"


@pytest.fixture
def file(tmp_path):
    (tmp_path / "export.csv").write_text("資料番号,書名\n1,雨\n2,\n")
    return tmp_path / "export.csv"


def test_a_message_about_a_file_is_in_the_language_of_the_request(file):
    problems = []
    for language in ("ja", "en"):
        with translation.override(language):
            list(read_records(file, problems.append))
    assert problems == [IN_JAPANESE, "export.csv, line 3: it has no title"]


def test_a_command_follows_the_locale(file):
    assert IN_JAPANESE in hikobae("records", file, env={"LC_ALL": "ja_JP.UTF-8"}).stderr
