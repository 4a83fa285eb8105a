"""What Agents, Places and Time-spans have in common, and the keys that entities are looked up by."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from shared.base import text
from shared.base.rdf_terms import DCNDL, RDFS, SCHEMA, SKOS
from shared.biblio.names.authorities import addresses_of
from shared.changes.attributes.declared import Declared, Described, Naming
from shared.changes.attributes.kinds import Text, Texts, Urls

AUTHORITY_URIS = "authority_uris"


def authority_uris_attribute() -> Urls:
    return Urls(
        _("Authority URIs"),
        help=_("One on each line, such as from Web NDL Authorities, Wikidata, VIAF or LC."),
        rdf=SCHEMA.sameAs,
        lrm=SCHEMA.sameAs,
        bibframe=SCHEMA.sameAs,
        schema_org="sameAs",
    )


class Named(Described):
    """An entity that goes by a name, with its reading and its variants."""

    declared = Declared(Naming("name", "reading", variants="variant_names"))

    name = Text(_("Name"), required=True, rdf=RDFS.label, bibframe=RDFS.label, schema_org="name")
    reading = Text(_("Reading"), rdf=DCNDL.transcription)
    variant_names = Texts(_("Variant names"), rdf=SKOS.altLabel, schema_org="alternateName")
    authority_uris = authority_uris_attribute()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    @property
    def distinction(self) -> str:
        """What tells it from others of its name."""
        return ""

    @property
    def other_names(self) -> list[str]:
        return list(filter(None, [self.reading, *self.variant_names]))

    @property
    def full_name(self) -> str:
        return f"{self.name} ({self.distinction})" if self.distinction else self.name


class Key(models.Model):
    """What an active entity is looked up by: each authority URI, and of a Named one each folded name."""

    key = models.CharField(max_length=200, db_index=True)

    class Meta:
        abstract = True

    @staticmethod
    def of_name(name: str) -> str:
        return (text.key(name) or name)[:200]

    @staticmethod
    def of_uri(uri: str) -> str:
        return uri.removesuffix("#entity").partition(":")[2][:200]

    @classmethod
    def all_of_uri(cls, uri: str) -> set[str]:
        """The keys under which the same authority record may have been stored."""
        return {key + ending for key in addresses_of(uri[:200]) for ending in ("", "/", ".html")}
