"""Puts a library's own words and weights in force, from the file grouping.toml in its folder."""

import logging
from functools import lru_cache
from pathlib import Path

from django.conf import settings

from shared.base.errors import InputError
from shared.base.instance import own_rules_file
from shared.biblio.grouping.rules.active import use_rules
from shared.biblio.grouping.rules.rulebook import Rules, rules_from

logger = logging.getLogger(__name__)


def load_own_rules() -> None:
    """Raises InputError for a file that is at fault, so that nothing is grouped by half of what was meant."""
    path = own_rules_file(settings.INSTANCE_FOLDER)
    found = path.stat() if path.is_file() else None
    use_rules(found and _read(path, found.st_mtime_ns, found.st_size))


def try_own_rules() -> None:
    """Keeps the rules that are in force if the file is at fault, since pages and suggestions write nothing."""
    try:
        load_own_rules()
    except InputError as error:
        logger.warning("%s", error)


@lru_cache(maxsize=1)
def _read(path: Path, *_version: int) -> Rules:
    return rules_from(path)
