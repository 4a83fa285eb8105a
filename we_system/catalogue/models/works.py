from django.db import models
from django.utils.translation import gettext_lazy as _

from shared.base.rdf_terms import BF, DC, DCNDL, DCTERMS, FRBRER, LRMER, SKOS
from shared.changes.attributes.declared import Declared, Described, Naming
from shared.changes.attributes.kinds import Language, Note, Text, Texts
from shared.changes.attributes.terms import Labelled, LanguageOf
from shared.changes.attributes.titles import AlternativeTitles, Titles
from shared.changes.models import Row
from we_system.catalogue.models.naming import Key, authority_uris_attribute
from we_system.catalogue.models.own_attributes import OwnValues
from we_system.catalogue.models.places import places_attribute, time_spans_attribute

SERIES_CORRECTIONS = "series_statements"


class Work(Described):
    """An intellectual or artistic creation, whatever its language or edition."""

    collection = "works"
    declared = Declared(Naming("title", "title_reading", "title_language", "variant_titles"))

    title = Text(_("Title"), required=True, rdf=DC.title, schema_org="name")
    title_language = Language(_("Language of the title"), rdf=LanguageOf("title", FRBRER.P3001))
    title_reading = Text(_("Reading of the title"), rdf=DCNDL.transcription)
    variant_titles = Titles(_("Variant titles"), rdf=AlternativeTitles(), schema_org="alternateName")
    form = Text(
        _("Form"),
        inherited=True,
        searched=True,
        facet=True,
        rdf=FRBRER.P3002,
        lrm=LRMER.E2A1,
        bibframe=Labelled(BF.genreForm, BF.GenreForm, "form"),
        schema_org="genre",
    )
    # Not bf:originDate, which is only for a bf:Work, and ours is a bf:Hub.
    date = Text(_("Date"), rdf=FRBRER.P3003, lrm=DCTERMS.created, bibframe=BF.date)
    intended_audience = Text(
        _("Intended audience"),
        inherited=True,
        rdf=FRBRER.P3006,
        lrm=LRMER.E2A2,  # LRM gives a Work the audience of its representative Expression
        bibframe=Labelled(BF.intendedAudience, BF.IntendedAudience, "audience"),
    )
    series_statements = Texts(
        _("Corrections to its series"),
        help=_(
            "One on each line. “Name ; 3” puts it in that series as number 3, and “Name ; -” takes it out."
        ),
        rdf=BF.seriesStatement,
    )
    places = places_attribute()
    time_spans = time_spans_attribute()
    attributes = OwnValues()
    authority_uris = authority_uris_attribute()
    note = Note(
        _("Note"),
        copied=False,
        searched=True,
        rdf=SKOS.note,
        lrm=LRMER.E1A2,
        bibframe=Labelled(BF.note, BF.Note, "note"),
    )

    representative_expression = models.ForeignKey("Expression", models.PROTECT, null=True, related_name="+")
    split_from = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    source_url = models.TextField(blank=True)  # of the peer's Work that this one was copied from
    source_state = models.JSONField(default=dict)  # that Work, as a cataloguer last took it

    class Meta:
        indexes = [
            models.Index(fields=["source_url"], condition=~models.Q(source_url=""), name="work_source")
        ]

    def __str__(self) -> str:
        return self.title


class WorkKey(Key):
    """A key by which a Work is looked up."""

    work = models.ForeignKey(Work, models.CASCADE, related_name="keys")


class WorkCredit(Row):
    """Credits an Agent on a Work, in a role."""

    work = models.ForeignKey(Work, models.CASCADE, related_name="credits")
    agent = models.ForeignKey("Agent", models.PROTECT, related_name="work_credits")
    role = models.CharField(max_length=20)


class Subject(Row):
    """Gives a Work a Thema as its subject."""

    work = models.ForeignKey(Work, models.CASCADE, related_name="subjects")
    thema = models.ForeignKey("ThemaLink", models.PROTECT, related_name="subjects", db_index=False)

    class Meta(Row.Meta):
        indexes = [models.Index(fields=["thema", "work"])]


class WorkRelation(Row):
    """A relation to one of our Works, stored in its forward direction only, or else to another system's by URL."""

    work = models.ForeignKey(Work, models.CASCADE, related_name="relations")
    type = models.CharField(max_length=20)
    target = models.ForeignKey(Work, models.PROTECT, null=True, related_name="+")
    target_url = models.TextField(blank=True, db_index=True)
