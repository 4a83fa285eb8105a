from django.db import models
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from pyoxigraph import NamedNode

from shared.base import vocabulary
from shared.base.rdf_terms import BF, DCNDL, DCTERMS, FRBRER, LRMER, SCHEMA, SKOS
from shared.changes.attributes.declared import Declared, Described, Naming
from shared.changes.attributes.kinds import Choice, Language, Note, Text
from shared.changes.attributes.terms import Coded, Labelled, Prefixed
from shared.changes.models import Row
from we_system.catalogue.models.own_attributes import OwnValues

_LC = "http://id.loc.gov/vocabulary/"
_LC_CONTENT_TYPES = {
    name: NamedNode(f"{_LC}contentTypes/{code}") for name, code in vocabulary.CONTENT_TYPE_CODES.items()
}


def kind_of_expression(language: str, content_type: str) -> str:
    """Names the kind in the reader's language, such as "Japanese text"."""
    language_name = vocabulary.language_name(language, get_language() or "en")
    return " ".join(filter(None, [language_name, content_type and gettext(content_type)]))


def telling_kind(language: str, content_type: str) -> str:
    """Gives the kind, or nothing for a text of unknown language, since "text" alone tells a reader nothing."""
    return kind_of_expression(language, content_type) if language or content_type != "text" else ""


class Expression(Described):
    """One realisation of a Work, such as a translation or a recording."""

    collection = "expressions"
    declared = Declared(Naming("title", "title_reading"))

    work = models.ForeignKey("Work", models.PROTECT, related_name="expressions")
    title = Text(_("Title"), help=_("Leave it empty if it is the Work's."), rdf=FRBRER.P3008)
    title_reading = Text(_("Reading of the title"), rdf=DCNDL.transcription)
    language = Language(
        _("Language"),
        facet=True,
        rdf=FRBRER.P3011,
        lrm=LRMER.E3A6,
        bibframe=Prefixed(BF.language, f"{_LC}languages/"),
    )
    content_type = Choice(
        _("Content type"),
        choices={name: _(name) for name in vocabulary.CONTENT_TYPES},
        complaint=_("“%(value)s” is not a content type. Choose from: %(choices)s"),
        parse=vocabulary.content_type,
        facet=True,
        rdf=FRBRER.P3009,
        lrm=LRMER.E3A1,
        bibframe=Coded(BF.content, _LC_CONTENT_TYPES),
    )
    version = Text(_("Version"), rdf=SCHEMA.version, lrm=SCHEMA.version, bibframe=BF.version)
    date = Text(_("Date"), rdf=FRBRER.P3010, lrm=DCTERMS.created, bibframe=BF.originDate)
    attributes = OwnValues()
    note = Note(
        _("Note"), copied=False, rdf=SKOS.note, lrm=LRMER.E1A2, bibframe=Labelled(BF.note, BF.Note, "note")
    )

    def __str__(self) -> str:
        detail = ", ".join(filter(None, [kind_of_expression(self.language, self.content_type), self.version]))
        return (self.title or self.work.title) + (f" ({detail})" if detail else "")


class ExpressionCredit(Row):
    """Credits an Agent on an Expression, in a role."""

    expression = models.ForeignKey(Expression, models.CASCADE, related_name="credits")
    agent = models.ForeignKey("Agent", models.PROTECT, related_name="expression_credits")
    role = models.CharField(max_length=20)


class ExpressionRelation(Row):
    """Stored in its forward direction only. `position` orders an aggregate's parts."""

    expression = models.ForeignKey(Expression, models.CASCADE, related_name="relations")
    type = models.CharField(max_length=20)
    target = models.ForeignKey(Expression, models.PROTECT, related_name="+")
