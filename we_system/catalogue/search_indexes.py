from collections.abc import Collection, Iterable, Iterator

from haystack.indexes import Indexable

from shared.base.database import select
from shared.services.search.documents import Document, EntityIndex
from we_system.catalogue.models import Agent, Manifestation, ThemaLink, Work
from we_system.catalogue.queries.loading import ExpressionView, WorkView, expressions_of, load_works
from we_system.catalogue.services.searching import FORM_KEYWORD_LENGTH


def _agent_names(ids: Iterable[int]) -> dict[int, list[str]]:
    agents = Agent.objects.active().only("name", "reading", "variant_names").in_bulk(ids)
    return {pk: [agent.name, agent.reading, *agent.variant_names] for pk, agent in agents.items()}


class WorkIndex(EntityIndex, Indexable):
    slot = 1

    def get_model(self) -> type[Work]:
        return Work

    def documents(self, ids: Collection[int]) -> Iterator[Document]:
        works = load_works(ids)
        expressions = expressions_of(works)
        credited: list[WorkView | ExpressionView] = [
            *works,
            *(each for of_work in expressions.values() for each in of_work),
        ]
        names = _agent_names({credit.agent_id for each in credited for credit in each.credits})
        themata = ThemaLink.objects.only("nomens").in_bulk(
            {s.thema_id for work in works for s in work.subjects}
        )
        for work in works:
            headings = [work.title, work.title_reading]
            headings += [title[part] for title in work.variant_titles for part in ("text", "reading")]
            text = [work.form, work.note]
            keywords = [f"form:{work.form[:FORM_KEYWORD_LENGTH]}"] if work.form else []
            agent_ids = [credit.agent_id for credit in work.credits]
            for expression in expressions[work.id]:
                headings += [expression.title, expression.title_reading]
                keywords += [f"language:{expression.language}", f"content_type:{expression.content_type}"]
                agent_ids += [credit.agent_id for credit in expression.credits]
            for subject in work.subjects:
                text += [subject.term, subject.label, *themata[subject.thema_id].nomens]
                keywords.append(f"subject:{subject.thema_id}")
            text += [name for pk in agent_ids for name in names.get(pk, [])]
            yield Document(work.id, headings, text, keywords + [f"agent:{pk}" for pk in agent_ids])


class AgentIndex(EntityIndex, Indexable):
    slot = 2

    def get_model(self) -> type[Agent]:
        return Agent

    def documents(self, ids: Collection[int]) -> Iterator[Document]:
        return (Document(pk, names) for pk, names in _agent_names(ids).items())


class ManifestationIndex(EntityIndex, Indexable):
    slot = 3

    def get_model(self) -> type[Manifestation]:
        return Manifestation

    def documents(self, ids: Collection[int]) -> Iterator[Document]:
        sql = (
            "SELECT id, title, remote_url FROM catalogue_manifestation WHERE id IN ({}) AND status = 'active'"
        )
        return (Document(pk, [title], [url.rpartition("/")[2]]) for pk, title, url in select(sql, ids))
