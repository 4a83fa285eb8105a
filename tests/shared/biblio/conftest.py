import pytest

from shared.biblio.files.opening import read_records
from shared.biblio.records.read_options import ReadOptions


@pytest.fixture
def read(tmp_path):
    """Saves text or bytes under a name that does not give the format away. Gives records and problems."""

    def read_content(content, encoding=None, **options):
        path = tmp_path / "export.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        problems = []
        return list(read_records(path, problems.append, ReadOptions(encoding, **options))), problems

    return read_content
