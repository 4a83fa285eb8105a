"""Checks a stranger's query before the engine sees it."""

import re

from django.utils.translation import gettext as _
from pyparsing import ParseBaseException
from rdflib.plugins.sparql.parser import parseQuery

from shared.base.errors import InputError

MAX_QUERY_CHARACTERS = 20_000
# Far deeper nesting would overflow an engine's stack.
MAX_BRACKETS = 200
_CODE_POINT = re.compile(r"\\[uU]")
_SERVICE = re.compile("service", re.IGNORECASE)


def checked(query: str) -> str:
    """Refuses SERVICE, by which the engine would contact any host. Updates the engine's query URL refuses itself."""
    if not query.strip():
        raise InputError(_("The query is empty."), field="query")
    if len(query) > MAX_QUERY_CHARACTERS:
        raise InputError(
            _("A query can have at most %(limit)d characters.") % {"limit": MAX_QUERY_CHARACTERS}
        )
    if _CODE_POINT.search(query):
        raise InputError(_("Write characters as they are, not as code point escapes."), field="query")
    if sum(map(query.count, "({[")) > MAX_BRACKETS:
        raise InputError(_("A query can have at most %(limit)d opening brackets.") % {"limit": MAX_BRACKETS})
    if _SERVICE.search(query) and not _parses_without_service(query):
        raise InputError(_("SERVICE is not allowed, or the query has a syntax error."), field="query")
    return query


def _parses_without_service(query: str) -> bool:
    """Parses the query with a letter of SERVICE changed. A string, an IRI or a name survives that, and no keyword does."""
    try:
        parseQuery(_SERVICE.sub("serzice", query))
    except (ParseBaseException, RecursionError):
        return False
    return True
