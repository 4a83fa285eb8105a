from django.db import models
from django.utils.translation import gettext_lazy as _

from shared.base.rdf_terms import BF, DCTERMS, FRBRER, LRMER, RDF, SCHEMA
from shared.changes.attributes.attribute import Merge
from shared.changes.attributes.kinds import Choice, Text
from shared.changes.attributes.terms import Coded, DependingOn
from we_system.catalogue.models.naming import Key, Named
from we_system.catalogue.models.own_attributes import OwnValues
from we_system.catalogue.models.places import places_attribute, time_spans_attribute


class Agent(Named):
    """A person or a body that is credited for something."""

    collection = "agents"
    PERSON, COLLECTIVE = "person", "collective"
    TYPES = {PERSON: _("Person"), COLLECTIVE: _("Organisation or group")}
    CLASSES = {PERSON: FRBRER.C1005, COLLECTIVE: FRBRER.C1006}

    type = Choice(
        _("Type"),
        choices=TYPES,
        default=PERSON,
        limit=12,
        merge=Merge.KEEP,
        rdf=Coded(RDF.type, CLASSES),
        lrm=Coded(RDF.type, {PERSON: LRMER.E7, COLLECTIVE: LRMER.E8}),
        bibframe=Coded(RDF.type, {PERSON: BF.Person, COLLECTIVE: BF.Organization}),
    )
    dates = Text(
        _("Dates"),
        help=_("Of birth and death, or of activity, such as 1896-1933."),
        searched=True,
        rdf=DependingOn("type", {PERSON: FRBRER.P3040, COLLECTIVE: FRBRER.P3046}),
        lrm=DCTERMS.date,
        bibframe=BF.date,
    )
    qualifier = Text(
        _("Qualifier"),
        help=_("What tells it from others of the same name, such as an occupation."),
        searched=True,
        rdf=DependingOn("type", {PERSON: FRBRER.P3042, COLLECTIVE: FRBRER.P3047}),
        lrm=SCHEMA.disambiguatingDescription,
        bibframe=BF.qualifier,
        schema_org="disambiguatingDescription",
    )
    places = places_attribute()
    time_spans = time_spans_attribute()
    attributes = OwnValues()

    @property
    def type_label(self) -> str:
        return str(self.TYPES[self.type])

    @property
    def distinction(self) -> str:
        return ", ".join(filter(None, [self.dates, self.qualifier]))


class AgentKey(Key):
    """A key by which an Agent is looked up."""

    agent = models.ForeignKey(Agent, models.CASCADE, related_name="keys")
