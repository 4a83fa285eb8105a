import re
from typing import Any, ClassVar

from django.conf import settings
from django.db import models

from sc_system.themata.models import label_language
from shared.changes.models import Entity, EntityQuerySet, Row

# A spreadsheet's row has no IRI, so its Thema is known to the next import by one of this kind.
ROW_IRI = "row:"


class _WithoutStatements(models.Manager[Any]):
    def get_queryset(self) -> EntityQuerySet:
        return EntityQuerySet(self.model, using=self._db).defer("statements")

    def active(self) -> EntityQuerySet:
        return self.get_queryset().active()


class Sourced(Entity):
    """An entity that keeps the IRI and the statements that its source gave it."""

    source = models.TextField(blank=True, db_index=True)  # the IRI that it has where it came from
    # What the source said, as N-Triples: the base for merging the next edition, and for a lossless export.
    statements = models.TextField(blank=True)

    objects: ClassVar[_WithoutStatements] = _WithoutStatements()

    class Meta:
        abstract = True

    @property
    def source_iri(self) -> str:
        return public_iri(self.source)


def public_iri(source: str) -> str:
    return "" if source.startswith(ROW_IRI) else source


class Scheme(Sourced):
    """A classification, a thesaurus or a list of headings."""

    collection = "schemes"

    code = models.CharField(max_length=40, unique=True)  # permanent, because it is in URLs
    title = models.TextField()
    description = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.title

    @property
    def short_name(self) -> str:
        """Gives its code, or its title if the code was made from a file's name that had none to give."""
        return self.title if re.fullmatch(r"table-[0-9a-f]{8}(-[0-9]+)?", self.code) else self.code

    @property
    def path(self) -> str:
        return f"/schemes/{self.code}"

    @classmethod
    def url_of(cls, pk: int) -> str:
        return cls.objects.get(pk=pk).url

    @classmethod
    def first_ever(cls) -> "Scheme | None":
        """The one whose Themata have short URLs. It keeps them even when it is deleted."""
        return cls.objects.order_by("pk").first()


class Thema(Sourced):
    """A subject, in the sense of FRSAD."""

    collection = "themata"
    CONCEPT, COLLECTION, STAND_IN = "concept", "collection", "stand-in"

    scheme = models.ForeignKey(Scheme, models.PROTECT, related_name="themata")
    address = models.TextField(unique=True)  # its path, which a new notation does not change
    kind = models.CharField(max_length=10, default=CONCEPT)
    type = models.TextField(blank=True)
    withdrawn = models.BooleanField(default=False)
    unresolved = models.JSONField(default=list)  # IRIs that its source refers to, and that were not here

    # Derived from the Nomens, so that lists need not read those.
    notation = models.TextField(blank=True)
    notation_key = models.TextField(blank=True)
    captions = models.JSONField(default=list)  # [language, text, reading], the main one first

    class Meta:
        indexes = [models.Index(fields=["notation_key", "status", "scheme"])]

    def __str__(self) -> str:
        return f"{self.notation} {self.caption}".strip() or self.address.rpartition("/")[2]

    @property
    def path(self) -> str:
        return self.address

    @classmethod
    def url_of(cls, pk: int) -> str:
        return settings.BASE_URL + cls.objects.values_list("address", flat=True).get(pk=pk)

    @property
    def shown_caption(self) -> list[str]:
        """The caption in the reader's language, or else the main one."""
        language = label_language.current()
        return next(
            (each for each in self.captions if each[0].partition("-")[0] == language),
            self.captions[0] if self.captions else ["", "", ""],
        )

    @property
    def caption(self) -> str:
        return self.shown_caption[1]


class Part(Row):
    """One item of one of a Thema's lists."""

    thema = models.ForeignKey(Thema, models.PROTECT, related_name="+")

    class Meta(Row.Meta):
        abstract = True


class Nomen(Part):
    """A name or a notation of a Thema."""

    type = models.CharField(max_length=12)
    text = models.TextField()
    reading = models.TextField(blank=True)
    language = models.TextField(blank=True)  # a BCP 47 tag, without its script
    script = models.CharField(max_length=4, blank=True)  # ISO 15924
    scheme = models.TextField(blank=True)  # empty for its Thema's own
    status = models.CharField(max_length=10)
    valid_from = models.CharField(max_length=10, blank=True)
    valid_until = models.CharField(max_length=10, blank=True)


class Note(Part):
    """A note on a Thema, such as its scope."""

    type = models.CharField(max_length=15)
    text = models.TextField()
    language = models.TextField(blank=True)


class Mapping(Part):
    """A link from a Thema to a concept of another scheme."""

    type = models.CharField(max_length=15)
    url = models.TextField(db_index=True)
    label = models.TextField(blank=True)
    justification = models.TextField(blank=True)  # a term of the Semantic Mapping Vocabulary
    confidence = models.FloatField(null=True)
    comment = models.TextField(blank=True)


class EarlierSource(Part):
    """The IRI that a Thema had in an earlier edition."""

    iri = models.TextField(db_index=True)


class Relation(Part):
    """A link from one Thema to another here."""

    target = models.ForeignKey(Thema, models.PROTECT, related_name="+")

    class Meta(Part.Meta):
        abstract = True


class Broader(Relation):
    """Leads from a Thema to one of its parents."""


class Related(Relation):
    """Stated on either side, or on both, and shown on both."""


class Successor(Relation):
    """Leads from a withdrawn Thema to one that replaces it."""


class Member(Relation):
    """Leads from a collection to one of its members."""


class Register(models.Model):
    """An ordered list of Themata, such as a scheme's top. It is derived, so that no page sorts or counts."""

    name = models.TextField(primary_key=True)  # see queries.registers
    family = models.TextField(db_index=True)  # its name without the last part
    size = models.IntegerField()


class Entry(models.Model):
    """A Thema's place in one register."""

    register = models.TextField()
    key = models.TextField()
    thema = models.ForeignKey(Thema, models.PROTECT, related_name="+")
    position = models.IntegerField()  # of the Nomen or mapping, in a register that lists those

    class Meta:
        indexes = [models.Index(fields=["register", "key", "thema", "position"])]


class ReservedIds(models.Model):
    """The ids that a staged import is giving to its Themata."""

    first = models.BigIntegerField()
    last = models.BigIntegerField()
