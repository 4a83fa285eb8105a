"""This instance's base URL, and those that it has had. They are settings, and outlive its database."""

import os
from collections.abc import Iterable

from django.conf import settings

from shared.base.instance import SETTINGS_FILE, change_settings


def settle(base_url: str, former_urls: Iterable[str]) -> dict[str, str]:
    """Writes the settings, and returns those that have to be changed in the environment instead."""
    former = [url for url in dict.fromkeys([*settings.FORMER_BASE_URLS, *former_urls]) if url != base_url]
    wanted = {"HIKOBAE_BASE_URL": base_url, "HIKOBAE_FORMER_BASE_URLS": " ".join(former)}
    if (base_url, former) == (settings.BASE_URL, settings.FORMER_BASE_URLS):
        return {}
    if base_url.startswith("https:") and not settings.BASE_URL.startswith("https:") and not settings.PROXIES:
        wanted["HIKOBAE_PROXIES"] = "1"  # only a proxy can give it an https address
    if not (file := settings.INSTANCE_FOLDER / SETTINGS_FILE).is_file():
        return wanted
    change_settings(file, wanted)
    return {name: value for name, value in wanted.items() if os.environ.get(name, value) != value}
