"""An instance: the folder that holds one system's settings, secret key and embedded data."""

import os
import zoneinfo
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import environ

from shared.base import checkpoint_sql
from shared.base.errors import InputError
from shared.base.files import write_whole
from shared.base.outbound import origin

SETTINGS_FILE = "instance.env"
SECRET_KEY_FILE = "secret_key"
OWN_RULES_FILE = "grouping.toml"
PACKAGES = {"we": "we_system", "sc": "sc_system", "hub": "mi_hub_stub"}
# Under a library's base URL, which is its WE system's. The engine's path is a name, and is not served.
SC_PATH, ENGINE_PATH = "/subjects", "/sparql-engine"

# Every setting with its default. The environment overrides the instance's file.
SETTINGS = {
    "HIKOBAE_SYSTEM": "",
    "HIKOBAE_BASE_URL": "",
    "HIKOBAE_FORMER_BASE_URLS": "",
    "HIKOBAE_NAME": "",
    "HIKOBAE_SECRET_KEY": "",
    "HIKOBAE_LANGUAGE": "ja",
    "HIKOBAE_TIME_ZONE": "Asia/Tokyo",
    "HIKOBAE_WEB_PROCESSES": "2",
    "HIKOBAE_PROXIES": "0",
    "HIKOBAE_COSTLY_PER_MINUTE": "300",
    "HIKOBAE_CONTACT": "",
    "HIKOBAE_COVER_URL": "",
    "HIKOBAE_EXTRA_HOSTS": "",
    "HIKOBAE_ROUTES": "",
    "HIKOBAE_LIBRARY_KEY": "",
    "HIKOBAE_LOG_LEVEL": "INFO",
    "HIKOBAE_SPARQL_USER": "",
    "HIKOBAE_SPARQL_PASSWORD": "",
    "DATABASE_URL": "",
    "SOLR_URL": "",
}


def checked_base_url(url: str, name: str = "The base URL") -> str:
    if origin(url) is None or not url.isascii() or any(mark in url for mark in '?#<>"{}|^`'):
        raise InputError(
            f"{name} must be an http(s) URL with no query, such as https://works.example.jp: {url!r}"
        )
    return url.rstrip("/")


@dataclass(frozen=True)
class Instance:
    """An instance's folder and its settings, which are checked as they are read."""

    folder: Path
    values: dict[str, str]

    @classmethod
    def open(cls, folder: Path) -> "Instance":
        settings_file = folder / SETTINGS_FILE
        if not settings_file.is_file() and "HIKOBAE_SYSTEM" not in os.environ:
            raise InputError(
                f"{folder} is not an instance: it has no {SETTINGS_FILE}. Make one with `hikobae init`."
            )
        stored = read_settings(settings_file) if settings_file.is_file() else {}
        if unknown := sorted(stored.keys() - SETTINGS.keys()):
            raise InputError(f"{settings_file}: unknown setting {unknown[0]}")
        values = {name: os.environ.get(name, stored.get(name, default)) for name, default in SETTINGS.items()}
        return cls(folder.resolve(), values)

    def choice(self, name: str, *allowed: str) -> str:
        if self.values[name] not in allowed:
            raise InputError(f"{name} must be one of {', '.join(allowed)}, not {self.values[name]!r}")
        return self.values[name]

    def number(self, name: str, minimum: int) -> int:
        value = self.values[name]
        if not value.isdecimal() or int(value) < minimum:
            raise InputError(f"{name} must be a whole number from {minimum} up, not {value!r}")
        return int(value)

    @property
    def kind(self) -> str:
        return self.choice("HIKOBAE_SYSTEM", *PACKAGES)

    @property
    def base_url(self) -> str:
        return checked_base_url(self.values["HIKOBAE_BASE_URL"], "HIKOBAE_BASE_URL")

    @property
    def former_base_urls(self) -> list[str]:
        name = "HIKOBAE_FORMER_BASE_URLS"
        return [checked_base_url(url, f"Each of {name}") for url in self.values[name].split()]

    @property
    def secret_key(self) -> str:
        if self.values["HIKOBAE_SECRET_KEY"]:
            return self.values["HIKOBAE_SECRET_KEY"]
        try:
            return (self.folder / SECRET_KEY_FILE).read_text().strip()
        except OSError as error:
            raise InputError(f"Set HIKOBAE_SECRET_KEY, or mend {error.filename}: {error.strerror}") from error

    @property
    def time_zone(self) -> str:
        name = self.values["HIKOBAE_TIME_ZONE"]
        try:
            zoneinfo.ZoneInfo(name)
        except (zoneinfo.ZoneInfoNotFoundError, ValueError) as error:
            raise InputError(f"HIKOBAE_TIME_ZONE names no time zone: {name!r}") from error
        return name

    @property
    def routes(self) -> dict[str, str]:
        routes = {}
        for pair in self.values["HIKOBAE_ROUTES"].split():
            public, _equals, local = pair.partition("=")
            name = "Each side of PUBLIC_URL=LOCAL_URL in HIKOBAE_ROUTES"
            routes[checked_base_url(public, name)] = checked_base_url(local, name)
        return routes

    @property
    def solr_url(self) -> str:
        url = self.values["SOLR_URL"]
        if url and urlsplit(url).scheme not in ("http", "https"):
            raise InputError("SOLR_URL must be the http(s) URL of a Solr collection")
        return url

    @property
    def database(self) -> dict[str, object]:
        if url := self.values["DATABASE_URL"]:
            if urlsplit(url).scheme not in ("postgres", "postgresql"):
                raise InputError("DATABASE_URL must start with postgresql://, or be empty for SQLite")
            if not self.solr_url:
                raise InputError("With DATABASE_URL, set SOLR_URL too: the embedded search needs SQLite")
            return {**environ.Env.db_url_config(url), "CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": self.folder / "database.sqlite3",
            "CONN_MAX_AGE": None,
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 60,
                "cached_statements": 512,
                # A small cache, since every thread has one and the system caches the file too.
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA cache_size=-1000;"
                + checkpoint_sql.PRAGMAS,
            },
        }


def own_rules_file(folder: Path) -> Path:
    """Gives the place of a WE system's rules for grouping. A library's may lie in the library's own folder."""
    is_in_a_library = folder.name == "we" and (folder.parent / "sc" / SETTINGS_FILE).is_file()
    is_above = is_in_a_library and not (folder / OWN_RULES_FILE).exists()
    above = folder.parent / OWN_RULES_FILE
    return above if is_above and above.exists() else folder / OWN_RULES_FILE


def read_settings(path: Path) -> dict[str, str]:
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
    except (OSError, UnicodeDecodeError) as error:
        raise InputError(f"{path} cannot be read as UTF-8 text: {error}") from error
    settings = {}
    for number, line in enumerate(lines, 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        name, equals, value = (part.strip() for part in line.partition("="))
        if not equals:
            raise InputError(f"{path}, line {number}: expected NAME=value")
        quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "\"'"
        settings[name] = value[1:-1] if quoted else value
    return settings


def change_settings(path: Path, changes: Mapping[str, str]) -> None:
    """An empty value removes the setting. All other lines stay, comments too."""
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    lines = [line for line in lines if line.partition("=")[0].strip() not in changes]
    lines += [f"{name}={value}" for name, value in changes.items() if value]
    mode = path.stat().st_mode
    write_whole(path, "".join(f"{line}\n" for line in lines), private=True)
    path.chmod(mode)
