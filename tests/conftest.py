from importlib import import_module
from pathlib import Path

import hypothesis
import pytest

from shared.base.instance import PACKAGES
from tools.compile_translations import compile_translations

pytest_plugins = [
    "tests.support.storage",
    "tests.support.servers",
    "tests.support.browser",
    "tests.support.catalogue",
    "tests.support.demo",
    "tests.support.stand_in",
]

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")
compile_translations()

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


def pytest_itemcollected(item):
    if {"new_servers", "demo"} & set(item.fixturenames):
        item.add_marker("servers")


@pytest.fixture(scope="session")
def shared_data():
    if not SHARED_DATA.is_dir():
        pytest.skip("needs the reference data in ../shared/data")
    return SHARED_DATA


@pytest.fixture(autouse=True)
def system(request, settings):
    """Points Django at the system that the test's `system` mark or folder names; else at the WE system."""
    mark = request.node.get_closest_marker("system")
    by_folder = [package for package in PACKAGES.values() if package in request.node.nodeid.split("/")]
    package = PACKAGES[mark.args[0]] if mark else next(iter(by_folder), "we_system")
    settings.SYSTEM = f"{package}.system.SYSTEM"
    settings.ROOT_URLCONF = f"{package}.urls"
    settings.LINK_KINDS = import_module(f"{package}.settings").LINK_KINDS


@pytest.fixture(autouse=True)
def own_versions(request, monkeypatch):
    """A rolled-back log repeats its ids, so what one test kept until a change would seem good to the next."""
    from shared.changes import sql, version

    monkeypatch.setattr(version, "ends_of_the_log", lambda: [request.node.nodeid, *sql.ends_of_the_log()])


@pytest.fixture
def cataloguer(db):
    from shared.services.accounts.users import save_user

    return save_user("cataloguer")


@pytest.fixture
def as_administrator(cataloguer):
    """Gives the user of `signed_in` and `api` that role."""
    cataloguer.is_superuser = True
    cataloguer.save()


@pytest.fixture
def signed_in(client, cataloguer):
    """A browser-like client with a session."""
    client.force_login(cataloguer, backend="django.contrib.auth.backends.ModelBackend")
    return client


@pytest.fixture
def api(cataloguer):
    """A client with a token, which sends and asks for JSON."""
    from rest_framework.test import APIClient

    from shared.services.accounts.models import Token

    client = APIClient(HTTP_AUTHORIZATION=f"Token {Token.issue(cataloguer)}")
    client.default_format = "json"
    return client
