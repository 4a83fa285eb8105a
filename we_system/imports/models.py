from typing import ClassVar

from django.db import models
from django.db.models import Q
from django.urls import reverse

from shared.changes.models import Change, Job


class ImportManager(models.Manager["Import"]):
    """Selects the jobs that are imports."""

    def get_queryset(self) -> models.QuerySet["Import"]:
        return super().get_queryset().filter(kind="import")


class Import(Job):
    """A job that imports catalogue files. Its options are `options.Options`, and its report a `report.Report`."""

    NEEDS_FORCE = "needs force"  # the step at which an upload failed, if it would withdraw too many books
    UNDECIDED = Q(state__in=(Job.CHOOSING, Job.CHECKED)) | Q(state=Job.FAILED, step=NEEDS_FORCE)

    objects: ClassVar[ImportManager] = ImportManager()

    class Meta:
        proxy = True

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.pk])

    @property
    def needs_force(self) -> bool:
        return (self.state, self.step) == (self.FAILED, self.NEEDS_FORCE)

    @property
    def offer(self) -> "Import | None":
        """Gives the upload that would replace the books whose numbers this one found to be used again."""
        offers = Import.objects.filter(pk=self.report.get("offer") or 0)
        return offers.filter(Import.UNDECIDED | Q(state__in=self.BUSY)).first()

    @property
    def awaits_a_decision(self) -> bool:
        return self.state in (self.CHOOSING, self.CHECKED) or self.needs_force


class UploadChunk(models.Model):
    """Part of an upload that the first release left waiting. Later ones are in `waiting_files`."""

    of_import = models.ForeignKey(Job, models.CASCADE, related_name="chunks")
    content = models.BinaryField()


class ImportedText(models.Model):
    """Remembers that a text went in, whatever a cataloguer has made of it since."""

    change = models.ForeignKey(
        Change, models.CASCADE, null=True, related_name="+"
    )  # none once its import is undone
    manifestation = models.ForeignKey("catalogue.Manifestation", models.CASCADE, related_name="+")
    expression = models.ForeignKey("catalogue.Expression", models.CASCADE, related_name="+", db_index=False)
    key = models.BigIntegerField()  # tells it from the book's other texts
    identity = models.BigIntegerField(db_index=True)  # equal for texts that are plainly one Work
    is_new_link = models.BooleanField()  # whether the import put the Expression into the book
    listing = models.ForeignKey("catalogue.Listing", models.CASCADE, null=True, related_name="+")
    # What the file said of it: null where that is the listing's description, and empty where it is not known.
    record = models.JSONField(null=True)
    replaced_by = models.ForeignKey(Change, models.CASCADE, null=True, related_name="+", db_index=False)

    class Meta:
        indexes = [
            models.Index(fields=["replaced_by"], condition=Q(replaced_by__isnull=False), name="text_replaced")
        ]


class Difference(models.Model):
    """A file's correction that was not made, because a cataloguer has had a say. It is shown as a finding."""

    change = models.ForeignKey(Change, models.CASCADE, related_name="+")
    manifestation = models.ForeignKey("catalogue.Manifestation", models.CASCADE, related_name="+")
    expression = models.ForeignKey("catalogue.Expression", models.CASCADE, related_name="+")
    kind = models.CharField(max_length=20)  # whose field it is: the Expression's own, or its Work's
    field = models.CharField(max_length=50)
    before = models.JSONField()
    after = models.JSONField()
