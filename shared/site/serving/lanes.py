"""Requests wait in lanes, each with threads of its own, so that a crowd in one holds up none of the others."""

import re
from enum import Enum
from urllib.parse import unquote

from django.conf import settings

from shared.base.instance import SC_PATH

_PROBES = ("/health", "/changes/version")
_DUMP = re.compile(r"/dump\.ttl")
_COSTLY_PATH = re.compile(r"/(sparql|reconcile|suggestions|sitemap|schemes/[^/]+/(export|quality))\b")
_WHOLE_SCHEME = re.compile(r"/rest/v1/[^/]+/(data|topConcepts)")
_ONE_CONCEPT = re.compile(r"(^|&)uri=[^&]")
_COSTLY_QUERY = re.compile(r"(^|&)(peer=|per_page=0*([6-9]\d\d|\d{4}))")
_LATE_PAGE = re.compile(r"(^|&)page=0*[1-9]\d\d")
_CRITERION = re.compile(r"(^|&)(?!page=|per_page=)[^&]")


class Lane(Enum):
    """With its number of threads in each web process."""

    READING = "reading", 8
    WRITING = "writing", 4
    COSTLY = "costly", 3
    DUMP = "dump", 1
    PROBE = "probe", 1
    GATEWAY = "gateway", 16  # these only wait for the SC system, which may be asking this one


def lane_of(method: str, path: str, query: str) -> Lane:
    """`path` is without the base URL's prefix."""
    if settings.LIBRARY_KEY and f"{path}/".startswith(f"{SC_PATH}/"):
        return Lane.GATEWAY
    if path in _PROBES:
        return Lane.PROBE
    if _DUMP.match(path):
        return Lane.DUMP
    if _COSTLY_PATH.match(path) or _COSTLY_QUERY.search(plain := unquote(query)):
        return Lane.COSTLY
    if _LATE_PAGE.search(plain) and _CRITERION.search(plain):
        return Lane.COSTLY
    if (whole := _WHOLE_SCHEME.match(path)) and not (whole[1] == "data" and _ONE_CONCEPT.search(query)):
        return Lane.COSTLY
    return Lane.READING if method in ("GET", "HEAD", "OPTIONS") else Lane.WRITING
