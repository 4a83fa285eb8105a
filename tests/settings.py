"""All three systems in one Django project, so that one test run covers them. The `system` mark picks one."""

import atexit
import os
import shutil
import tempfile
from importlib import import_module
from pathlib import Path
from unittest import mock

_folder = tempfile.mkdtemp(prefix="hikobae-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
_environment = {
    "HIKOBAE_INSTANCE": _folder,
    "HIKOBAE_SYSTEM": "we",
    "HIKOBAE_BASE_URL": "http://testserver",
    "HIKOBAE_SECRET_KEY": "for tests only",
    "HIKOBAE_LANGUAGE": "en",
    # Never a developer's own DATABASE_URL or SOLR_URL.
    "DATABASE_URL": os.environ.get("TEST_DATABASE_URL", ""),
    "SOLR_URL": os.environ.get("TEST_SOLR_URL", ""),
}
with mock.patch.dict(os.environ, _environment):
    from shared.site.settings import *  # noqa: F403
    from shared.site.settings import SHARED_APPS

_packages = ("we_system", "sc_system", "mi_hub_stub")
INSTALLED_APPS = [
    *(app for package in _packages for app in import_module(f"{package}.settings").APPS),
    *SHARED_APPS,
]
LOCALE_PATHS = [Path(__file__).parent.parent / package / "locale" for package in ("shared", *_packages)]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
SEARCH_FOLLOWS_AT_ONCE = True
WHITENOISE_AUTOREFRESH = True
