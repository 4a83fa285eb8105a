from django.db import models

from sc_system.themata.models import Scheme


class QualityReport(models.Model):
    """A scheme's faults as they were last worked out, which for a large scheme takes too long for a page."""

    scheme = models.OneToOneField(Scheme, models.PROTECT, primary_key=True, related_name="+")
    revision = models.BigIntegerField()  # the newest in the log at that time
    counts = models.JSONField(default=dict)  # by kind


class StoredFault(models.Model):
    report = models.ForeignKey(QualityReport, models.CASCADE, related_name="faults", db_index=False)
    position = models.PositiveIntegerField()
    kind = models.CharField(max_length=30)
    themata = models.JSONField()
    value = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["report", "position"])]
