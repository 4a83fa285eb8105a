from django.db import models

from sc_system.themata.models import Thema


class Suggestion(models.Model):
    """A Thema of ours and one of another scheme, which the same Works carry."""

    thema = models.ForeignKey(Thema, models.PROTECT, related_name="+")
    url = models.TextField()
    label = models.TextField(blank=True)
    works = models.PositiveIntegerField(default=0)  # that carry both
    examples = models.JSONField(default=list)  # a few of them, as [URL, title]
    rejected = models.BooleanField(default=False)  # a cataloguer's decision, which outlives every count

    class Meta:
        constraints = [models.UniqueConstraint(fields=["thema", "url"], name="one_suggestion_per_pair")]


class Survey(models.Model):
    """One count over all Works of the linked WE systems. The worker makes it when it is asked to."""

    finished_at = models.DateTimeField(null=True)
    works = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)
    has_usage = models.BooleanField(default=False)  # it ended well, and `Usage` is what it found


class Usage(models.Model):
    """How many Works had a Thema as a subject at the last survey. One that none had has no row."""

    thema = models.OneToOneField(Thema, models.PROTECT, primary_key=True, related_name="usage")
    works = models.PositiveIntegerField()
