import pytest

from hikobae.library.folder import Folder


@pytest.fixture
def folder(db, settings, tmp_path):
    """Makes the WE system under test a part of a library."""
    folder = Folder(tmp_path / "library")
    folder.path.mkdir()
    folder.make_instances("http://testserver")
    folder.remember(host="127.0.0.1", port=8000)
    folder.announcement.touch()
    settings.INSTANCE_FOLDER, settings.LIBRARY_KEY = folder.path / "we", "of this run"
    return folder
