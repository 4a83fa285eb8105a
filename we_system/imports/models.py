from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from shared.changes.models import Change


class Import(models.Model):
    """One run over some files. It is written in many changes, and undone as a whole."""

    WAITING, RUNNING, DONE, FAILED, INTERRUPTED = "waiting", "running", "done", "failed", "interrupted"
    CHOOSING, CHECKED, UNDOING, UNDONE = "choosing", "checked", "undoing", "undone"
    STATES = {
        CHOOSING: _("Uploaded, not imported"),
        WAITING: _("Waiting"),
        RUNNING: _("Running"),
        DONE: _("Finished"),
        FAILED: _("Failed"),
        INTERRUPTED: _("Interrupted"),
        CHECKED: _("Checked, not imported"),
        UNDOING: _("Being undone"),
        UNDONE: _("Undone"),
    }
    BUSY = (WAITING, RUNNING, UNDOING)
    NEEDS_FORCE = "needs force"  # the step at which an upload failed, if it would withdraw too many books
    UNDECIDED = Q(state__in=(CHOOSING, CHECKED)) | Q(state=FAILED, step=NEEDS_FORCE)

    name = models.TextField()  # of its files
    user_name = models.CharField(max_length=150, blank=True)
    made_at = models.DateTimeField(default=timezone.now)
    options = models.JSONField(default=dict)  # see options.Options
    state = models.CharField(max_length=12, default=WAITING)
    step = models.CharField(max_length=20, blank=True)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)  # of the step; 0 while it is not known
    counts = models.JSONField(default=dict)
    problems = models.JSONField(default=list)
    report = models.JSONField(default=dict)  # see report.Report
    error = models.TextField(blank=True)
    undone_by = models.CharField(max_length=150, blank=True)
    changes = models.ManyToManyField(Change, related_name="+")

    class Meta:
        ordering = ["-pk"]

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.pk])

    @property
    def state_label(self) -> str:
        return str(self.STATES[self.state])

    @property
    def is_busy(self) -> bool:
        return self.state in self.BUSY

    @property
    def needs_force(self) -> bool:
        return (self.state, self.step) == (self.FAILED, self.NEEDS_FORCE)

    @property
    def awaits_a_decision(self) -> bool:
        return self.state in (self.CHOOSING, self.CHECKED) or self.needs_force

    @property
    def can_be_undone(self) -> bool:
        return self.state in (self.DONE, self.FAILED, self.INTERRUPTED) and self.changes.exists()

    def set(self, **columns: object) -> None:
        """Writes these columns alone, since a page and the worker may both hold the row."""
        Import.objects.filter(pk=self.pk).update(**columns)
        vars(self).update(columns)


class UploadChunk(models.Model):
    """Part of an upload that the first release left waiting. Later ones are in `waiting_files`."""

    of_import = models.ForeignKey(Import, models.CASCADE, related_name="chunks")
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
