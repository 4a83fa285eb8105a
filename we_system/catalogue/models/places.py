"""LRM's Place and Time-span."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from shared.base.rdf_terms import BF, LRMER
from shared.changes.attributes.kinds import Text
from shared.changes.attributes.links import Links
from we_system.catalogue.models.naming import Key, Named


class Place(Named):
    """A place, in the sense of LRM."""

    collection = "places"

    category = Text(_("Category"), help=_("Such as town or country."), rdf=LRMER.E10A1, lrm=LRMER.E10A1)
    location = Text(_("Location"), help=_("Such as coordinates."), rdf=LRMER.E10A2, lrm=LRMER.E10A2)

    @property
    def distinction(self) -> str:
        return self.category


class TimeSpan(Named):
    """A period with a beginning and an ending, in the sense of LRM."""

    collection = "time-spans"

    beginning = Text(_("Beginning"), rdf=LRMER.E11A1, lrm=LRMER.E11A1)
    ending = Text(_("Ending"), rdf=LRMER.E11A2, lrm=LRMER.E11A2)

    @property
    def distinction(self) -> str:
        return f"{self.beginning}–{self.ending}" if self.beginning or self.ending else ""


class PlaceKey(Key):
    """A key by which a Place is looked up."""

    place = models.ForeignKey(Place, models.CASCADE, related_name="keys")


class TimeSpanKey(Key):
    """A key by which a Time-span is looked up."""

    time_span = models.ForeignKey(TimeSpan, models.CASCADE, related_name="keys")


def places_attribute() -> Links:
    terms: dict[str, Any] = {"rdf": LRMER.R33, "lrm": LRMER.R33, "bibframe": BF.place}
    return Links(_("Places"), to=Place, inherited=True, searched=True, facet=True, **terms)


def time_spans_attribute() -> Links:
    # BIBFRAME's only property for a period says that a Work is about it, which an association need not mean.
    terms: dict[str, Any] = {"rdf": LRMER.R35, "lrm": LRMER.R35, "bibframe": LRMER.R35}
    return Links(_("Time-spans"), to=TimeSpan, inherited=True, searched=True, facet=True, **terms)
