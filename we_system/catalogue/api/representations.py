from collections.abc import Sequence
from typing import Any

from we_system.catalogue.models import Agent, Expression, Manifestation, Work
from we_system.catalogue.queries.loading import CreditView, books_of, grouped, load_expressions, load_works
from we_system.catalogue.queries.numbers import numbers_of

Json = dict[str, Any]


def _credits(credits: Sequence[CreditView]) -> list[Json]:
    return [
        {"agent": Agent.url_of(credit.agent_id), "name": credit.name, "role": credit.role}
        for credit in credits
    ]


def works(ids: Sequence[int]) -> list[Json]:
    views = load_works(ids)
    books = books_of(pk for work in views for pk in work.expression_ids)
    sql = "SELECT split_from_id, id FROM catalogue_work WHERE split_from_id IN ({}) AND status = 'active' ORDER BY id"
    split_into = grouped(sql, ids)
    return [
        {
            "id": work.id,
            "url": Work.url_of(work.id),
            "title": work.title,
            "title_language": work.title_language,
            "title_reading": work.title_reading,
            "variant_title": work.variant_titles[0]["text"] if work.variant_titles else "",
            "variant_titles": work.variant_titles,
            "creators": list(dict.fromkeys(credit.name for credit in work.credits)),
            "credits": _credits(work.credits),
            "form": work.form,
            "date": work.date,
            "intended_audience": work.intended_audience,
            "note": work.note,
            "subjects": [subject.url for subject in work.subjects],
            "subject_details": [
                {"url": each.url, "term": each.term, "scheme": each.scheme, "label": each.label}
                for each in work.subjects
            ],
            "expressions": [Expression.url_of(pk) for pk in work.expression_ids],
            "representative_expression": (pk := work.representative_expression_id) and Expression.url_of(pk),
            "manifestation_urls": list(
                dict.fromkeys(book.url for each in work.expression_ids for book in books[each])
            ),
            "relations": [
                {"type": each.type, "work": each.target_url or Work.url_of(each.target_id or 0)}
                for each in work.relations
            ],
            "source": work.source_url or None,
            "split_into": [Work.url_of(each) for each in split_into[work.id]],
        }
        for work in views
    ]


def expressions(ids: Sequence[int]) -> list[Json]:
    return [
        {
            "id": expression.id,
            "url": Expression.url_of(expression.id),
            "work": Work.url_of(expression.work_id),
            "title": expression.title,
            "title_reading": expression.title_reading,
            "language": expression.language,
            "content_type": expression.content_type,
            "version": expression.version,
            "date": expression.date,
            "note": expression.note,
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


def agents(ids: Sequence[int]) -> list[Json]:
    found = Agent.objects.active().in_bulk(ids)
    fields = ("id", "url", "name", "reading", "type", "variant_names", "authority_uris")
    return [{name: getattr(found[pk], name) for name in fields} for pk in ids if pk in found]


def manifestations(ids: Sequence[int]) -> list[Json]:
    found = Manifestation.objects.active().in_bulk(ids)
    sql = """SELECT e.manifestation_id, x.id, x.work_id FROM catalogue_embodiment e
        JOIN catalogue_expression x ON x.id = e.expression_id WHERE e.manifestation_id IN ({}) ORDER BY e.position"""
    contents = grouped(sql, found, lambda *pair: pair)
    listings = numbers_of(found)
    return [
        {
            "id": link.pk,
            "url": link.url,
            "manifestation_url": link.remote_url,
            "other_urls": link.other_urls,
            "title": link.title,
            "creators": [credit["name"] for credit in link.description.get("creators", [])],
            "publisher": link.description.get("publisher", ""),
            "date": link.description.get("date", ""),
            "isbns": link.description.get("isbns", []),
            "records": listings[pk],
            "fetched_at": link.fetched_at.isoformat() if link.fetched_at else None,
            "expressions": [Expression.url_of(expression_id) for expression_id, _work_id in contents[pk]],
            "works": list(dict.fromkeys(Work.url_of(work_id) for _expression_id, work_id in contents[pk])),
        }
        for pk in ids
        if (link := found.get(pk))
    ]
