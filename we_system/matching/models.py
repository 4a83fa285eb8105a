from django.db import models
from django.utils import timezone
from django.utils.translation import gettext as _

from shared.changes.models import Change, Entity, Row
from shared.services.links.models import Link
from we_system.catalogue.models import Agent, Manifestation, RemoteWork, Work


class Decision(Entity):
    """A person's answer to a question of identity. It is logged and undone like any record, and imports obey it."""

    collection = "decisions"
    # Whether some Works are one, or two Agents, or a Work and a peer's; or whether a book or a part stays where it is.
    WORKS, AGENTS, PEER, PLACE = "works", "agents", "peer", "place"

    about = models.CharField(max_length=10, default=WORKS)
    same = models.BooleanField(default=False)
    titles = models.JSONField(default=list)  # of its sides, as they were then
    user_name = models.CharField(max_length=150, blank=True)
    made_at = models.DateTimeField(default=timezone.now)
    source_url = models.TextField(blank=True, default="")  # of the peer's decision that it only follows

    def __str__(self) -> str:
        if self.about == self.PLACE:
            message = _("Left as it is: %(titles)s")
        else:
            message = _("One and the same: %(titles)s") if self.same else _("Different: %(titles)s")
        return message % {"titles": " / ".join(self.titles)}


class DecidedBook(Row):
    """A book on one side of a decision. Its ids are no foreign keys, since it says how things stood at the time."""

    decision = models.ForeignKey(Decision, models.CASCADE, related_name="books")
    side = models.PositiveSmallIntegerField()
    work_id = models.BigIntegerField(db_index=True)
    book_id = models.BigIntegerField(null=True, db_index=True)  # none for a Work that was in no book


class PeerDecision(models.Model):
    """What a peer's people have decided about which books are one Work, as the peer has published it."""

    link = models.ForeignKey(Link, models.CASCADE, related_name="+")
    url = models.TextField()
    same = models.BooleanField()
    sides = models.JSONField()  # for each, its books with their `urls` and `description`
    is_withdrawn = models.BooleanField(default=False)  # such a one is kept only if we have followed it
    followed_by = models.ForeignKey(Change, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]


class Doubt(models.Model):
    """Two records that may be one. A yes is a merge, which takes the pair off the queue until it is undone."""

    score = models.FloatField()
    reasons = models.JSONField()
    kept_apart_by = models.CharField(max_length=150, blank=True)
    kept_apart_at = models.DateTimeField(null=True)
    decision = models.ForeignKey(Decision, models.SET_NULL, null=True, related_name="+")  # that settled it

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


class DoubtfulPeerWork(Doubt):
    """One of our Works and one of a peer's that may be the same. A yes is a `same_as` link."""

    left = models.ForeignKey(Work, models.CASCADE, related_name="+", db_index=False)
    right = models.ForeignKey(RemoteWork, models.CASCADE, related_name="+")

    class Meta(Doubt.Meta):
        constraints = [models.UniqueConstraint(fields=["left", "right"], name="one_doubt_per_peer_work")]


class AgentSound(models.Model):
    """What two spellings of one name share. It holds derived readings, so it is never shown."""

    agent = models.ForeignKey(Agent, models.CASCADE, related_name="+")
    key = models.CharField(max_length=200, db_index=True)
