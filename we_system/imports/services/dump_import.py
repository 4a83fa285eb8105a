"""Loads a WE system's own dump into a new instance. Records keep their numbers, so the graph is the same."""

import re
from collections.abc import Callable, Collection, Iterable
from pathlib import Path

from django.core.management.color import no_style
from django.db import connection, transaction
from pyoxigraph import NamedNode

from shared.base.database import batches
from shared.base.errors import InputError
from shared.base.rdf_terms import DCNDL, DCTERMS, FRBRER, FRSAD, PROV, RDF, RDFS, SCHEMA, SKOS
from shared.base.vocabulary import EXPRESSION_ROLES, WORK_ROLES, language_code
from shared.biblio.urls.canonical import canonical_url
from shared.changes.editing import editing
from shared.changes.models import Entity
from shared.changes.references import distinct
from shared.changes.types import State
from we_system.catalogue.models import Agent, Expression, Manifestation, Work
from we_system.catalogue.models.relation_types import FORWARD
from we_system.catalogue.queries import triples
from we_system.catalogue.services import themata, values
from we_system.catalogue.services.manifestations import new_link_state
from we_system.imports.services.dump_file import Description, DumpFile, opened

MODELS: tuple[type[Entity], ...] = (Agent, Work, Expression, Manifestation)


def import_dump(path: Path, *, dry_run: bool = False) -> dict[str, int]:
    """All or nothing. Returns how many there are of each kind."""
    with opened(path) as dump, transaction.atomic():
        if any(model.objects.exists() for model in MODELS):
            raise InputError(f"{path} is a dump, which goes only into an instance with no records")
        try:
            _Loader(dump).load()
        except InputError as error:
            raise InputError(f"{path}: {error}") from error
        counts = {model.collection: model.objects.count() for model in MODELS}
        if not any(counts.values()):
            raise InputError(f"{path} holds no Works")
        if dry_run:
            transaction.set_rollback(True)
        else:
            with connection.cursor() as cursor:
                for statement in connection.ops.sequence_reset_sql(no_style(), MODELS):
                    cursor.execute(statement)
    return counts


class _Loader:
    def __init__(self, dump: DumpFile) -> None:
        self.dump = dump
        self.known: dict[type[Entity], set[int]] = {model: set() for model in MODELS}

    def load(self) -> None:
        for agent_class in triples.AGENT_CLASSES.values():
            self._create(Agent, self.dump.subjects(RDF.type, agent_class.value), self._agent)
        self._create(Work, self.dump.subjects(RDF.type, FRBRER.C1001.value), self._work)
        self._create(Expression, self.dump.subjects(RDF.type, FRBRER.C1002.value), self._expression)
        self._create(Manifestation, self.dump.subjects(SCHEMA.mainEntity), self._manifestation)
        # Last, because these point forwards as well as back.
        self._link(Work, FRBRER.C1001, self._work_links)
        self._link(Expression, FRBRER.C1002, self._expression_links)

    def _create(
        self, model: type[Entity], urls: Iterable[str], state: Callable[[str, Description], State]
    ) -> None:
        for batch in batches(urls):
            states = [{"id": self._number(model, url)} | state(url, self.dump.about(url)) for url in batch]
            self.known[model].update(each["id"] for each in states)
            with editing("", "import", note=self.dump.path.name) as editor:
                editor.insert(model, states)

    def _link(self, model: type[Entity], rdf_class: NamedNode, links: Callable[[Description], State]) -> None:
        for batch in batches(self.dump.subjects(RDF.type, rdf_class.value)):
            found = {self._id(model, url): links(self.dump.about(url)) for url in batch}
            with editing("", "import", note=self.dump.path.name) as editor:
                editor.update_many(model, {pk: state for pk, state in found.items() if any(state.values())})

    def _number(self, model: type[Entity], url: str) -> int:
        found = re.fullmatch(rf"{re.escape(self.dump.base_url)}/{model.collection}/([1-9][0-9]{{0,11}})", url)
        if found is None:
            raise InputError(f"{url} is not under {self.dump.base_url}/{model.collection}/")
        return int(found[1])

    def _id(self, model: type[Entity], url: str) -> int:
        if self._number(model, url) not in self.known[model]:
            raise InputError(f"{url} is referred to and not described")
        return self._number(model, url)

    def _credits(self, about: Description, roles: Collection[str]) -> list[State]:
        found = sorted(
            (each.place, each.text, role)
            for role in roles
            for each in about[triples.ROLE_PREDICATES[role].value]
        )
        return distinct({"agent_id": self._id(Agent, url), "role": role} for _place, url, role in found)

    def _agent(self, url: str, about: Description) -> State:
        return {
            "name": values.required_text(about.one(RDFS.label), "name"),
            "reading": values.text(about.one(DCNDL.transcription)),
            "type": Agent.PERSON if about.one(RDF.type) == FRBRER.C1005.value else Agent.COLLECTIVE,
            "variant_names": list(map(values.text, about.all(SKOS.altLabel))),
            "authority_uris": [values.web_url(uri, "") for uri in about.all(SCHEMA.sameAs)],
        }

    def _work(self, url: str, about: Description) -> State:
        state = {name: values.text(about.one(predicate)) for name, predicate in triples.WORK_TEXTS.items()}
        if not state["title"]:
            raise InputError(f"{url} has no title")
        subjects = [
            themata.unchecked_link(themata.Thema(themata.canonical(each))) for each in about.all(FRSAD.P2001)
        ]
        return state | {
            "title_language": next(
                (language_code(each.language) or "" for each in about[FRBRER.P3001.value]), ""
            ),
            "variant_titles": self._variant_titles(about),
            "credits": self._credits(about, WORK_ROLES),
            "subjects": distinct(subject.pk for subject in subjects),
            "source_url": next((values.web_url(each, "") for each in about.all(PROV.wasDerivedFrom)), ""),
        }

    def _variant_titles(self, about: Description) -> list[State]:
        """One with a reading has a numbered IRI, and must get that number again."""
        titles = [(each.text, each.language, "") for each in about[DCTERMS.alternative.value]]
        numbered = {}
        for url in about.all(DCNDL.alternative):
            node = self.dump.about(url)
            for each in node[RDF.value.value]:
                numbered[(len(url), url)] = each.text, each.language, node.one(DCNDL.transcription)
        titles = [
            title for title in distinct(titles) if title[:2] not in [each[:2] for each in numbered.values()]
        ]
        for (_length, url), title in sorted(numbered.items()):
            number = url.rpartition("-")[2]
            titles.insert(int(number) - 1 if number.isdecimal() else len(titles), title)
        return [
            {
                "text": values.text(text),
                "language": language_code(tag) or "" if tag else "",
                "reading": values.text(reading),
            }
            for text, tag, reading in titles
        ]

    def _expression(self, url: str, about: Description) -> State:
        state = {
            name: values.text(about.one(predicate)) for name, predicate in triples.EXPRESSION_TEXTS.items()
        }
        works = list(self.dump.subjects(FRBRER.P2001, url))
        if len(works) != 1:
            raise InputError(f"{url} realises {len(works)} Works, not one")
        return state | {
            "work_id": self._id(Work, works[0]),
            "language": values.language(state["language"]),
            "content_type": values.content_type(state["content_type"]),
            "credits": self._credits(about, EXPRESSION_ROLES),
        }

    def _manifestation(self, url: str, about: Description) -> State:
        hub_url = about.one(SCHEMA.mainEntity)
        return new_link_state(canonical_url(hub_url)) | {
            "other_urls": list(map(canonical_url, about.all(RDFS.seeAlso))),
            "expressions": [self._id(Expression, each) for each in self.dump.subjects(FRBRER.P2003, hub_url)],
        }

    def _relations(self, about: Description, predicates: dict[str, NamedNode]) -> list[tuple[str, str]]:
        found = sorted(
            (each.place, name, each.text)
            for name, predicate in predicates.items()
            for each in about[predicate.value]
        )
        return distinct((name, url) for _place, name, url in found)

    def _work_links(self, about: Description) -> State:
        relations: list[State] = []
        for name, url in self._relations(about, triples.WORK_RELATION_PREDICATES):
            if not url.startswith(f"{self.dump.base_url}/works/"):
                relations.append({"type": name, "target_id": None, "target_url": values.web_url(url, "")})
            elif name in FORWARD:
                relations.append({"type": name, "target_id": self._id(Work, url), "target_url": ""})
        chosen = about.one(SCHEMA.workExample)
        return {
            "relations": relations,
            "representative_expression_id": self._id(Expression, chosen) if chosen else None,
        }

    def _expression_links(self, about: Description) -> State:
        relations = self._relations(about, triples.EXPRESSION_RELATION_PREDICATES)
        return {
            "relations": [
                {"type": name, "target_id": self._id(Expression, url)}
                for name, url in relations
                if name in FORWARD
            ]
        }
