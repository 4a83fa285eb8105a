from django.db import models

from sc_system.themata.models import Scheme


class QualityReport(models.Model):
    """A scheme's faults as they were last worked out, which for a large scheme takes too long for a page."""

    scheme = models.OneToOneField(Scheme, models.PROTECT, primary_key=True, related_name="+")
    revision = models.BigIntegerField()  # the newest in the log at that time
    counts = models.JSONField(default=dict)  # by kind


class StoredFault(models.Model):
    """One fault of a stored quality report."""

    report = models.ForeignKey(QualityReport, models.CASCADE, related_name="faults", db_index=False)
    position = models.PositiveIntegerField()
    kind = models.CharField(max_length=30)
    themata = models.JSONField()
    value = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["report", "position"])]


class StagedEdit(models.Model):
    """What a staged job will do to an entity that is already here."""

    kind = models.CharField(max_length=20)
    entity_id = models.BigIntegerField()
    diff = models.JSONField()  # as in a revision. An empty one is a touch

    class Meta:
        indexes = [models.Index(fields=["kind", "entity_id"])]
