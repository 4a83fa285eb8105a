from django.db import models
from django.utils import timezone

from shared.changes.models import Job
from shared.services.links.models import Link
from we_system.catalogue.models import Manifestation, RemoteWork, Work


class FeedPosition(models.Model):
    """How far we have read a linked system's /changes."""

    link = models.OneToOneField(Link, models.CASCADE, related_name="feed_position")
    page_url = models.TextField()
    items_read = models.PositiveIntegerField()
    last_item = models.TextField(blank=True)  # shows whether the page is still the one that we read
    etag = models.TextField(blank=True)


class PeerCatalogue(models.Model):
    """That we keep a copy of all of a peer's Works, and how far ours have been matched with them."""

    link = models.OneToOneField(Link, models.CASCADE, related_name="catalogue")
    read_at = models.DateTimeField(null=True)  # none while all of it has yet to be read
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")  # that holds the matches
    position = models.BigIntegerField(default=0)  # the last of our revisions that has been matched

    @property
    def is_matched(self) -> bool:
        return self.job is not None and self.job.state == Job.DONE


class PeerWorkToMatch(models.Model):
    """That a peer's Work has changed since it was last compared with ours."""

    remote_work = models.ForeignKey(RemoteWork, models.CASCADE, related_name="+")


class IsbnQuestion(models.Model):
    """That a hub has been searched for a book, so that it is not asked again soon."""

    link = models.ForeignKey(Link, models.CASCADE, related_name="+", db_index=False)
    manifestation = models.ForeignKey(Manifestation, models.CASCADE, related_name="+")
    fingerprint = models.CharField(max_length=32)  # of the description: a corrected book is asked about again
    asked_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["link", "manifestation"], name="one_question_per_book")
        ]


class Finding(models.Model):
    """Something about one of our Works that a cataloguer should look at, such as a change at its source."""

    SOURCE_CHANGED, SAME_AS_CONFLICT = "source-changed", "same-as-conflict"
    ORPHAN, THEMA_CHANGED, EMPTY_WORK = "orphan", "thema-changed", "empty-work"
    FILE_CHANGED, ANSWER_WITHDRAWN = "file-changed", "answer-withdrawn"

    work = models.ForeignKey(Work, models.CASCADE, related_name="findings", db_index=False)
    kind = models.CharField(max_length=20)
    facts = models.JSONField()
    fingerprint = models.CharField(max_length=32)  # of kind and facts: a dismissal holds for just these
    found_at = models.DateTimeField(default=timezone.now)
    dismissed_by = models.CharField(max_length=150, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["work", "fingerprint"], name="one_finding_per_fact")]
