"""What each entity is found by."""

from collections.abc import Collection, Iterator

from shared.changes.attributes.declared import Described
from shared.services.search.documents import Document
from we_system.catalogue.models import Agent, Expression, Manifestation, ThemaLink, Work
from we_system.catalogue.queries import facets
from we_system.catalogue.queries.loading import View, expressions_of, load, load_works


def _names(view: View) -> list[str]:
    return [name[part] for name in view.names() for part in ("text", "reading")]


def _searched(view: View) -> list[str]:
    attributes = view.model.declared.having("searched")
    return [each.shown(item).text for each in attributes for item in each.items(getattr(view, each.name))]


def of_named(model: type[Described], ids: Collection[int]) -> Iterator[Document]:
    return (Document(view.id, _names(view), _searched(view)) for view in load(model, ids))


def of_works(ids: Collection[int]) -> Iterator[Document]:
    works = load_works(ids)
    expressions = expressions_of(works)
    credited = {
        work.id: [c.agent_id for each in (work, *expressions[work.id]) for c in each.credits]
        for work in works
    }
    names = {view.id: _names(view) for view in load(Agent, set().union(*credited.values()))}
    themata = ThemaLink.objects.only("nomens").in_bulk({s.thema_id for work in works for s in work.subjects})
    for work in works:
        headings, text, keywords = _names(work), _searched(work), list(facets.keywords_of(Work, work))
        for expression in expressions[work.id]:
            headings += _names(expression)
            text += _searched(expression)
            keywords += facets.keywords_of(Expression, expression)
        for subject in work.subjects:
            text += [subject.term, subject.label, *themata[subject.thema_id].nomens]
            keywords.append(f"subject:{subject.thema_id}")
        text += [name for pk in credited[work.id] for name in names.get(pk, [])]
        yield Document(work.id, headings, text, keywords + [f"agent:{pk}" for pk in credited[work.id]])


def of_manifestations(ids: Collection[int]) -> Iterator[Document]:
    links = Manifestation.objects.active().filter(pk__in=ids).values_list("pk", "title", "remote_url")
    return (Document(pk, [title], [url.rpartition("/")[2]]) for pk, title, url in links)
