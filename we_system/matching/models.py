from django.db import models

from we_system.catalogue.models import Agent, Manifestation, Work


class Doubt(models.Model):
    """Two records that may be one. A yes is a merge, which takes the pair off the queue until it is undone."""

    score = models.FloatField()
    reasons = models.JSONField()
    kept_apart_by = models.CharField(max_length=150, blank=True)
    kept_apart_at = models.DateTimeField(null=True)

    class Meta:
        abstract = True
        ordering = ["-score", "pk"]


class DoubtfulPair(Doubt):
    """Two Works that may be one. With a `book`, both sides are one Work, and the doubt is whether that book belongs."""

    # What is asked: whether the two are one Work, or of one set, or whether the right is a part of the left.
    ONE_WORK, VOLUMES, OMNIBUS, STRAY_PART = "", "volumes", "omnibus", "stray-part"
    ABOUT_THE_LEFT = (OMNIBUS, STRAY_PART)

    kind = models.CharField(max_length=20, blank=True, default=ONE_WORK)
    left = models.ForeignKey(
        Work, models.CASCADE, related_name="+", db_index=False
    )  # the older, or the whole
    right = models.ForeignKey(Work, models.CASCADE, related_name="+")
    book = models.ForeignKey(Manifestation, models.CASCADE, null=True, related_name="+", db_index=False)
    whole_title = models.TextField(
        blank=True, default=""
    )  # of a doubtful whole. Renaming it is an answer too
    book_group = models.BigIntegerField(null=True)  # the id of the first of the books that are like this one

    class Meta(Doubt.Meta):
        constraints = [
            models.UniqueConstraint(
                fields=["left", "right", "kind"], condition=models.Q(book=None), name="one_doubt_per_pair"
            ),
            models.UniqueConstraint(fields=["left", "book"], name="one_doubt_per_book"),
        ]


class DoubtfulAgents(Doubt):
    """Two Agents that may be one, waiting for a cataloguer's answer."""

    left = models.ForeignKey(Agent, models.CASCADE, related_name="+", db_index=False)
    right = models.ForeignKey(Agent, models.CASCADE, related_name="+")

    class Meta(Doubt.Meta):
        constraints = [models.UniqueConstraint(fields=["left", "right"], name="one_doubt_per_two_agents")]


class AgentSound(models.Model):
    """What two spellings of one name share. It holds derived readings, so it is never shown."""

    agent = models.ForeignKey(Agent, models.CASCADE, related_name="+")
    key = models.CharField(max_length=200, db_index=True)
