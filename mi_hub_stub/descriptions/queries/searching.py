import re
from collections.abc import Sequence

from django.utils.translation import gettext as _

from mi_hub_stub.descriptions.models import Description
from shared.base.errors import InputError
from shared.biblio.records import values
from shared.services.search import tokens
from shared.services.search.expressions import all_of, within
from shared.services.search.hits import Hits, search

# Names are also among the keywords, each token behind this letter, so that they can be searched alone.
NAME_MARK = "a"
_TOKEN = re.compile(r'[^\s"*]+')
_ONLY_A_NUMBER = re.compile(r"(ISBN ?)?[\dX -]+", re.IGNORECASE)


def find(query: str = "", *, title: str = "", author: str = "", isbn: str = "", ncid: str = "") -> Hits:
    """Books that meet every condition. `isbn` and `ncid` may each list several, any of which will do."""
    if max(map(len, (title, author, isbn, ncid))) > tokens.MAX_QUERY_CHARACTERS:
        message = _("A query can have at most %(limit)d characters.")
        raise InputError(message % {"limit": tokens.MAX_QUERY_CHARACTERS})
    if not isbn and _ONLY_A_NUMBER.fullmatch(values.narrow(query).strip()) and values.isbns(query):
        query, isbn = "", query
    filters = []
    if isbn.strip():
        filters.append([f"isbn:{number}" for number in values.isbns(isbn)])
    if ncid.strip():
        filters.append([f"ncid:{one}" for one in (ncid, *ncid.split()) if one != "OR"])
    hits = search(Description, query, filters)
    if title.strip():
        hits = _narrowed(hits, "heading", tokens.clauses(title, words_may_be_unfinished=True))
    if author.strip():
        clauses = tokens.clauses(author, words_may_be_unfinished=True)
        hits = _narrowed(hits, "keywords", [_TOKEN.sub(rf"{NAME_MARK}\g<0>", clause) for clause in clauses])
    return hits


def _narrowed(hits: Hits, field: str, clauses: list[str]) -> Hits:
    return hits.narrowed(within(field, all_of(clauses)))


def in_order(ids: Sequence[int]) -> list[Description]:
    """Loads the descriptions in order, without any that has gone since the search server last heard."""
    found = Description.objects.active().in_bulk(ids)
    return [found[pk] for pk in ids if pk in found]
