"""A Work with its books, Expressions and Agents inside it, so that a peer needs no request for each of them."""

from collections.abc import Sequence
from typing import Any

from shared.base.sequences import distinct
from we_system.catalogue.api import representations
from we_system.catalogue.api.representations import Json
from we_system.catalogue.models import Agent, Expression, Manifestation
from we_system.catalogue.queries import sql
from we_system.catalogue.queries.copies import copies_of
from we_system.catalogue.queries.loading import books_of

_OWN = (
    "id",
    "url",
    "other_urls",
    "manifestation_id",
    "bib_id",
    "copy_ids",
    "gone_copy_ids",
    "copies",
    "attributes",
)
_OF_ITS_TEXTS = ("contents", "notes", "subjects")


def published(description: dict[str, Any], *, is_anthology: bool = False) -> Json:
    """Leaves out the library's own numbers and attributes, and the long parts that an anthology's Works would all repeat."""
    left_out = _OWN + _OF_ITS_TEXTS * is_anthology
    return {name: value for name, value in description.items() if name not in left_out}


def works(ids: Sequence[int]) -> list[Json]:
    found, text_ids = representations.works(ids), sql.active_ids(Expression, by="work_id", among=ids)
    texts = {each["id"]: each for each in representations.expressions([*_all_of(text_ids)])}
    holding = books_of(texts)
    books = _books({book.id for book in _all_of(holding)})
    agents = _agents([*found, *texts.values()])
    for work in found:
        own = [texts[pk] for pk in text_ids[work["id"]] if pk in texts]
        credited = distinct(credit["agent"] for each in (work, *own) for credit in each["credits"])
        in_books = dict.fromkeys(book.id for each in own for book in holding[each["id"]])
        work["expression_details"] = own
        work["agent_details"] = [agents[url] for url in credited if url in agents]
        work["book_details"] = [books[pk] for pk in in_books if pk in books]
    return found


def _all_of(groups: sql.Groups) -> list[Any]:
    return [each for group in groups.values() for each in group]


def _books(ids: set[int]) -> dict[int, Json]:
    copies = copies_of(ids)
    counts = {pk: len({work for _text, work in each}) for pk, each in sql.contents(ids).items()}
    return {
        pk: {
            "url": Manifestation.url_of(pk),
            "manifestation_urls": [book.url, *book.other_urls],
            "work_count": counts[pk],
            "copies": [each._asdict() for each in copies[pk]],
            "description": published(book.description, is_anthology=counts[pk] > 1),
        }
        for pk, book in sql.described_books(ids).items()
    }


def _agents(credited: list[Json]) -> dict[str, Json]:
    urls = {credit["agent"] for each in credited for credit in each["credits"]}
    ids = [int(url.rpartition("/")[2]) for url in urls]
    return {each["url"]: each for each in representations.declared(Agent, ids)}
