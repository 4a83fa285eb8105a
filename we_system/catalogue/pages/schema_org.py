"""What pages tell search engines."""

from collections.abc import Sequence
from typing import Any

from shared.base.vocabulary import language_tag
from we_system.catalogue.models import Agent, Expression, Manifestation, Work
from we_system.catalogue.queries.loading import CreditView, ExpressionView, View, WorkView

Data = dict[str, Any]
_AGENT_TYPES = {Agent.PERSON: "Person", Agent.COLLECTIVE: "Organization"}


def _stated(data: Data) -> Data:
    return {name: value for name, value in data.items() if value}


def _declared(view: View) -> Data:
    data = {}
    for attribute in view.model.declared.having("schema_org"):
        texts = [attribute.shown(item).text for item in attribute.items(getattr(view, attribute.name))]
        data[attribute.schema_org] = texts if attribute.several else "".join(texts)
    return data


def _agents(credits: Sequence[CreditView]) -> list[Data]:
    return [
        {"@type": _AGENT_TYPES[c.agent_type], "@id": Agent.url_of(c.agent_id), "name": c.name}
        for c in credits
    ]


def expression(view: ExpressionView, work_title: str) -> Data:
    return _stated(
        {
            "@type": "CreativeWork",
            "@id": Expression.url_of(view.id),
            **_declared(view),
            "name": view.title or work_title,
            "inLanguage": language_tag(view.language),
            "translator": _agents([credit for credit in view.credits if credit.role == "translator"]),
            "contributor": _agents([credit for credit in view.credits if credit.role != "translator"]),
            "exampleOfWork": {"@id": Work.url_of(view.work_id)},
            "workExample": [_stated({"@id": book.url, "name": book.title}) for book in view.books],
        }
    )


def work(view: WorkView, expressions: Sequence[ExpressionView]) -> Data:
    return _stated(
        {
            "@type": "CreativeWork",
            "@id": Work.url_of(view.id),
            **_declared(view),
            "creator": _agents(view.credits),
            "about": [_stated({"@id": subject.url, "name": subject.label}) for subject in view.subjects],
            "workExample": [expression(each, view.title) for each in expressions],
        }
    )


def agent(view: View) -> Data:
    return _stated({"@type": _AGENT_TYPES[view.type], "@id": Agent.url_of(view.id), **_declared(view)})


def manifestation(link: Manifestation, works: Sequence[WorkView], credits: Sequence[CreditView]) -> Data:
    return _stated(
        {
            "@type": "Book",
            "@id": link.remote_url,
            "name": link.title,
            "isbn": link.description.get("isbns"),
            "illustrator": _agents([credit for credit in credits if credit.role == "illustrator"]),
            "contributor": _agents([credit for credit in credits if credit.role != "illustrator"]),
            "exampleOfWork": [{"@id": Work.url_of(each.id), "name": each.title} for each in works],
        }
    )
