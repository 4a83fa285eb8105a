import pytest

from tests.we_system.imports.catalogues import export, load

__all__ = ["export", "load"]


@pytest.fixture(autouse=True)
def own_folder(settings, tmp_path):
    settings.INSTANCE_FOLDER = tmp_path / "instance"
    settings.INSTANCE_FOLDER.mkdir()
