from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from django.conf import settings

from shared.changes.attributes.declared import Described
from shared.changes.registry import registry
from shared.services.links.peers import PeerWork
from we_system.catalogue.models import Agent, Expression, Manifestation, Work
from we_system.catalogue.queries import series, sql, titles
from we_system.catalogue.queries.copies import copies_of
from we_system.catalogue.queries.loading import (
    BookView,
    CreditView,
    book_credits,
    books_of,
    load,
    load_expressions,
    load_works,
)
from we_system.catalogue.queries.numbers import numbers_of
from we_system.catalogue.queries.sets import VolumeSet, sets_of
from we_system.catalogue.services.peer_search import Joined

Json = dict[str, Any]
_VARIANTS = Work.declared.naming.variants


def _credits(credits: Sequence[CreditView]) -> list[Json]:
    return [
        {"agent": Agent.url_of(credit.agent_id), "name": credit.name, "role": credit.role}
        for credit in credits
    ]


def _book_credits(books: Sequence[BookView], credits: Mapping[int, list[CreditView]]) -> list[Json]:
    urls = defaultdict(list)
    for book in books:
        for credit in credits[book.id]:
            urls[credit].append(book.url)
    return [
        said | {"manifestation_urls": each}
        for said, each in zip(_credits(list(urls)), urls.values(), strict=True)
    ]


def _set(volumes: VolumeSet) -> Json:
    return {
        "translators": [credit.name for credit in volumes.translators],
        "publisher": volumes.publisher,
        "series": volumes.series,
        "volumes": [Work.url_of(work.id) for work in volumes.works],
        "manifestation_urls": [book.url for book in volumes.books],
    }


def works(ids: Sequence[int]) -> list[Json]:
    views = load_works(ids)
    holding = books_of(pk for work in views for pk in work.expression_ids)
    books = {
        work.id: list(dict.fromkeys(book for pk in work.expression_ids for book in holding[pk]))
        for work in views
    }
    credited = book_credits({book.id for each in books.values() for book in each})
    sets = sets_of(views)
    memberships, translated = series.memberships(ids), sql.expression_titles(ids)
    split_into = sql.active_ids(Work, by="split_from_id", among=ids)
    return [
        {
            "id": work.id,
            "url": Work.url_of(work.id),
            **Work.declared.in_reply(work),
            "variant_title": variants[0]["text"] if (variants := getattr(work, _VARIANTS)) else "",
            "creators": list(dict.fromkeys(credit.name for credit in work.credits)),
            "credits": _credits(work.credits),
            "subjects": [subject.url for subject in work.subjects],
            "subject_details": [
                {"url": each.url, "term": each.term, "scheme": each.scheme, "label": each.label}
                for each in work.subjects
            ],
            "expressions": [Expression.url_of(pk) for pk in work.expression_ids],
            "representative_expression": (pk := work.representative_expression_id) and Expression.url_of(pk),
            "manifestation_urls": [book.url for book in books[work.id]],
            "book_credits": _book_credits(books[work.id], credited),
            "relations": [
                {"type": each.type, "work": each.target_url or Work.url_of(each.target_id or 0)}
                for each in work.relations
            ],
            "sets": list(map(_set, sets.get(work.id, ()))),
            "series": [
                {"url": each.url, "title": each.title, "number": each.number} for each in memberships[work.id]
            ],
            "display_titles": {
                tag: titles.display_title(work, translated[work.id], tag).text for tag in titles.LANGUAGES
            },
            "source": work.source_url or None,
            "split_into": [Work.url_of(each) for each in split_into[work.id]],
        }
        for work in views
    ]


def joined_works(found: Sequence[Joined]) -> list[Json]:
    """Ours where we have the Work, and else the first peer's under its own URL."""
    ours = {work["id"]: work for work in works([each.work_id for each in found if each.work_id])}
    results = []
    for each in found:
        held_by = [{"library": link.url, "name": str(link), "url": work.url} for link, work in each.theirs]
        if work := ours.get(each.work_id):
            here = {"library": settings.BASE_URL, "name": registry().name, "url": work["url"]}
            results.append(work | {"held_by": [here, *held_by]})
        elif each.theirs:
            results.append(_of_a_peer(each.theirs[0][1]) | {"held_by": held_by})
    return results


def _of_a_peer(work: PeerWork) -> Json:
    said = {name: Work.declared[name].salvaged(work.said.values(name)) for name in Work.declared.columns}
    lists = {
        "creators": work.creators,
        "subjects": work.subjects,
        "manifestation_urls": work.manifestation_urls or [],
    }
    return {"url": work.url, **said, "variant_title": work.variant_title, **lists}


def expressions(ids: Sequence[int]) -> list[Json]:
    return [
        {
            "id": expression.id,
            "url": Expression.url_of(expression.id),
            "work": Work.url_of(expression.work_id),
            **Expression.declared.in_reply(expression),
            "contributors": list(dict.fromkeys(credit.name for credit in expression.credits)),
            "credits": _credits(expression.credits),
            "manifestation_url": expression.books[0].url if expression.books else None,
            "manifestation_urls": [book.url for book in expression.books],
            "relations": [
                {"type": each.type, "expression": Expression.url_of(each.target_id or 0)}
                for each in expression.relations
            ],
        }
        for expression in load_expressions(ids)
    ]


def declared(model: type[Described], ids: Sequence[int]) -> list[Json]:
    return [
        {"id": view.id, "url": model.url_of(view.id), **model.declared.in_reply(view)}
        for view in load(model, ids)
    ]


def manifestations(ids: Sequence[int]) -> list[Json]:
    found = Manifestation.objects.active().in_bulk(ids)
    contents = sql.contents(found)
    listings, copies, credits = numbers_of(found), copies_of(found), book_credits(found)
    return [
        {
            "id": link.pk,
            "url": link.url,
            "manifestation_url": link.remote_url,
            "other_urls": link.other_urls,
            "title": link.title,
            "creators": [credit["name"] for credit in link.description.get("creators", [])],
            "credits": _credits(credits[pk]),
            "publisher": link.description.get("publisher", ""),
            "date": link.description.get("date", ""),
            "isbns": link.description.get("isbns", []),
            "records": listings[pk],
            "copies": [each._asdict() for each in copies[pk]],
            "fetched_at": link.fetched_at.isoformat() if link.fetched_at else None,
            "expressions": [Expression.url_of(expression_id) for expression_id, _work_id in contents[pk]],
            "works": list(dict.fromkeys(Work.url_of(work_id) for _expression_id, work_id in contents[pk])),
        }
        for pk in ids
        if (link := found.get(pk))
    ]
