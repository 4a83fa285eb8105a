"""Loads a WE system's own dump into a new instance. Records keep their numbers, so the graph is the same."""

import re
from collections.abc import Callable, Collection, Iterable
from functools import partial
from pathlib import Path

from django.db import transaction
from pyoxigraph import NamedNode

from shared.base.database import batches, continue_ids_after_the_last
from shared.base.errors import InputError
from shared.base.messages import phrase
from shared.base.rdf_terms import FRBRER, FRSAD, PROV, RDF, RDFS, SCHEMA
from shared.base.sequences import distinct
from shared.base.vocabulary import EXPRESSION_ROLES, ROLES, WORK_ROLES
from shared.biblio.urls.canonical import canonical_url
from shared.changes.attributes.checks import web_url
from shared.changes.attributes.declared import Described
from shared.changes.editing import editing
from shared.changes.models import Entity
from shared.changes.types import State
from shared.services.links import sc_client
from we_system.catalogue.models import Agent, Expression, Manifestation, OwnAttribute, Place, TimeSpan, Work
from we_system.catalogue.models.own_attributes import FIELD
from we_system.catalogue.models.relation_types import FORWARD
from we_system.catalogue.queries import triples
from we_system.catalogue.services import themata
from we_system.catalogue.services.attributes import checked_own_values
from we_system.catalogue.services.entity_types import ATTRIBUTE, PLACE, TIME_SPAN
from we_system.catalogue.services.manifestations import new_link_state
from we_system.imports.services.dump_sql import Description, DumpFile, opened

MODELS: tuple[type[Entity], ...] = (OwnAttribute, Place, TimeSpan, Agent, Work, Expression, Manifestation)


def import_dump(path: Path, *, dry_run: bool = False) -> dict[str, int]:
    """Imports all of a dump or nothing, and gives how many there are of each kind."""
    with opened(path) as dump, transaction.atomic():
        if any(model.objects.exists() for model in MODELS):
            raise InputError(
                phrase("%(file)s is a dump, which goes only into an instance with no records", file=path)
            )
        try:
            _Loader(dump).load()
        except InputError as error:
            raise InputError(f"{path}: {error}") from error
        counts = {model.collection: model.objects.count() for model in MODELS}
        if not any(counts.values()):
            raise InputError(phrase("%(file)s holds no Works", file=path))
        if dry_run:
            transaction.set_rollback(True)
        else:
            continue_ids_after_the_last(MODELS)
    return counts


class _Loader:
    def __init__(self, dump: DumpFile) -> None:
        self.dump = dump
        self.known: dict[type[Entity], set[int]] = {model: set() for model in MODELS}
        self.own_attributes: list[OwnAttribute] = []

    def load(self) -> None:
        self._create(
            OwnAttribute,
            self.dump.subjects(RDF.type, ATTRIBUTE.rdf_class),
            partial(self._declared, OwnAttribute),
        )
        self.own_attributes = list(OwnAttribute.objects.order_by("pk"))
        for named in (PLACE, TIME_SPAN):
            self._create(
                named.model,
                self.dump.subjects(RDF.type, named.rdf_class),
                partial(self._declared, named.model),
            )
        for agent_class in Agent.CLASSES.values():
            self._create(
                Agent, self.dump.subjects(RDF.type, agent_class.value), partial(self._declared, Agent)
            )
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
            states = [{"id": self._number(model, url)} | state(url, self._about(url)) for url in batch]
            self.known[model].update(each["id"] for each in states)
            with editing("", "import", note=self.dump.path.name) as editor:
                editor.insert(model, states)

    def _link(self, model: type[Entity], rdf_class: NamedNode, links: Callable[[Description], State]) -> None:
        for batch in batches(self.dump.subjects(RDF.type, rdf_class.value)):
            found = {self._id(model, url): links(self._about(url)) for url in batch}
            with editing("", "import", note=self.dump.path.name) as editor:
                editor.update_many(model, {pk: state for pk, state in found.items() if any(state.values())})

    def _number(self, model: type[Entity], url: str) -> int:
        found = re.fullmatch(rf"{re.escape(self.dump.base_url)}/{model.collection}/([1-9][0-9]{{0,11}})", url)
        if found is None:
            raise InputError(
                phrase(
                    "%(url)s is not under %(base_url)s/%(collection)s/",
                    url=url,
                    base_url=self.dump.base_url,
                    collection=model.collection,
                )
            )
        return int(found[1])

    def _id(self, model: type[Entity], url: str) -> int:
        if self._number(model, url) not in self.known[model]:
            raise InputError(phrase("%(url)s is referred to and not described", url=url))
        return self._number(model, url)

    def _credits(self, about: Description, roles: Collection[str]) -> list[State]:
        found = sorted(
            (each.place, each.text, role)
            for role in roles
            for each in about[triples.ROLE_PREDICATES[role].value]
        )
        return distinct({"agent_id": self._id(Agent, url), "role": role} for _place, url, role in found)

    def _own_url(self, attribute: OwnAttribute) -> str:
        return self.dump.base_url + attribute.path

    def _about(self, url: str) -> Description:
        """Describes a subject without the second copy of each own value, whose property the catalogue may also use."""
        about = self.dump.about(url)
        for attribute in self.own_attributes:
            repeated = about[attribute.property]
            for value in about[self._own_url(attribute)]:
                if same := [each for each in repeated if each.text == value.text]:
                    repeated.remove(same[-1])
        return about

    def _declared(self, model: type[Described], url: str, about: Description) -> State:
        said = model.declared.read(about, self.dump.about)
        for attribute in model.declared.having("required"):
            if not said[attribute.name]:
                raise InputError(phrase("%(url)s has no %(name)s", url=url, name=attribute.name))
        state = model.declared.checked(said)
        for name, links in model.declared.links.items():
            state[name] = (
                self._own_values(model, about)
                if name == FIELD
                else [self._id(links.to, each) for each in said[name]]
            )
        return state

    def _own_values(self, model: type[Described], about: Description) -> list[State]:
        return [
            {"target_id": attribute.pk, "value": value}
            for attribute in self.own_attributes
            if attribute.entity == model._meta.model_name
            for value in checked_own_values(
                attribute, [each.text for each in about[self._own_url(attribute)]]
            )
        ]

    def _work(self, url: str, about: Description) -> State:
        subjects = [
            themata.unchecked_link(sc_client.Thema(themata.canonical(each)))
            for each in about.all(FRSAD.P2001)
        ]
        return self._declared(Work, url, about) | {
            "credits": self._credits(about, WORK_ROLES),
            "subjects": distinct(subject.pk for subject in subjects),
            "source_url": next((web_url(each, "") for each in about.all(PROV.wasDerivedFrom)), ""),
        }

    def _expression(self, url: str, about: Description) -> State:
        works = list(self.dump.subjects(FRBRER.P2001, url))
        if len(works) != 1:
            raise InputError(phrase("%(url)s realises %(count)s Works, not one", url=url, count=len(works)))
        return self._declared(Expression, url, about) | {
            "work_id": self._id(Work, works[0]),
            "credits": self._credits(about, EXPRESSION_ROLES),
        }

    def _manifestation(self, url: str, about: Description) -> State:
        hub_url = about.one(SCHEMA.mainEntity)
        return new_link_state(canonical_url(hub_url)) | {
            "other_urls": list(map(canonical_url, about.all(RDFS.seeAlso))),
            "expressions": [self._id(Expression, each) for each in self.dump.subjects(FRBRER.P2003, hub_url)],
            "credits": self._credits(about, ROLES),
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
                relations.append({"type": name, "target_id": None, "target_url": web_url(url, "")})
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
