import logging
from datetime import timedelta
from typing import Any, ClassVar, Self

from django.conf import settings
from django.db import models
from django.db.backends.signals import connection_created
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from shared.base.errors import Gone, Moved, NotFound
from shared.base.transactions import queue_writers

logger = logging.getLogger(__name__)
connection_created.connect(queue_writers)


class EntityQuerySet(models.QuerySet[Any]):
    """Selects entities by their status."""

    def active(self) -> Self:
        return self.filter(status=Entity.ACTIVE)


class Entity(models.Model):
    """Anything with a permanent URL. It is written through an Editor only, and once logged is never removed."""

    ACTIVE, MERGED, DELETED = "active", "merged", "deleted"
    STAGED = "staged"  # written ahead by a long job. It is in no log, and nobody sees it
    collection: ClassVar[str]  # the first segment of its path

    status = models.CharField(max_length=10, default=ACTIVE)
    merged_into = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    last_change = models.BigIntegerField(default=0)  # serves as the ETag

    objects = EntityQuerySet.as_manager()

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        return (settings.FORCE_SCRIPT_NAME or "") + self.path

    @property
    def path(self) -> str:
        return f"/{self.collection}/{self.pk}"

    @property
    def url(self) -> str:
        return settings.BASE_URL + self.path

    @classmethod
    def url_of(cls, pk: int) -> str:
        return f"{settings.BASE_URL}/{cls.collection}/{pk}"

    def survivor(self) -> Self:
        """This entity, or the one that it has been merged into."""
        entity: Any = self
        while entity.status == self.MERGED:
            entity = entity.merged_into
        return entity

    @classmethod
    def with_id(cls, pk: int) -> Self | None:
        """Gives the entity with this id, whatever its status."""
        return cls.objects.filter(pk=pk).first() if 0 < pk < 2**63 else None

    @classmethod
    def find(cls, **lookup: Any) -> Self:
        """The active entity, or the exception that answers 301, 404 or 410."""
        is_by_id = lookup.keys() == {"pk"} and isinstance(lookup["pk"], int)
        entity = cls.with_id(lookup["pk"]) if is_by_id else cls.objects.filter(**lookup).first()
        if entity is None:
            raise NotFound(_("There is no such record."))
        return entity.require_active()

    def require_active(self) -> Self:
        """Gives this entity, or raises the exception that answers 301, 404 or 410."""
        if self.status == self.STAGED:
            raise NotFound(_("There is no such record."))
        if self.status == self.MERGED:
            raise Moved(self.survivor().url)
        if self.status == self.DELETED:
            raise Gone(_("“%(title)s” has been deleted.") % {"title": self})
        return self


class Row(models.Model):
    """One item of an entity's ordered list, such as a credit or a subject."""

    position = models.PositiveIntegerField()

    class Meta:
        abstract = True
        ordering = ["position"]


class Job(models.Model):
    """Long work, such as an import. It is an ordered list of changes, and is undone as a whole."""

    WAITING, RUNNING, DONE, FAILED, INTERRUPTED = "waiting", "running", "done", "failed", "interrupted"
    CHOOSING, CHECKED, UNDOING, UNDONE = "choosing", "checked", "undoing", "undone"
    BUSY = (WAITING, RUNNING, UNDOING)
    STATES = {
        CHOOSING: gettext_lazy("Uploaded, not imported"),
        WAITING: gettext_lazy("Waiting"),
        RUNNING: gettext_lazy("Running"),
        DONE: gettext_lazy("Finished"),
        FAILED: gettext_lazy("Failed"),
        INTERRUPTED: gettext_lazy("Interrupted"),
        CHECKED: gettext_lazy("Checked, not imported"),
        UNDOING: gettext_lazy("Being undone"),
        UNDONE: gettext_lazy("Undone"),
    }
    STEPS = {
        "reading": gettext_lazy("Reading the records"),
        "matching": gettext_lazy("Looking for Works in the catalogue"),
        "subjects": gettext_lazy("Looking up subjects"),
        "writing": gettext_lazy("Writing"),
        "indexing": gettext_lazy("Updating the search index"),
        "undoing": gettext_lazy("Undoing"),
    }

    kind = models.CharField(max_length=30, default="import")  # the action of its changes
    name = models.TextField()  # of its files, or of whatever else it works on
    fingerprint = models.CharField(max_length=64, blank=True)  # of its input and options
    options = models.JSONField(default=dict)
    user_name = models.CharField(max_length=150, blank=True)
    made_at = models.DateTimeField(default=timezone.now)
    state = models.CharField(max_length=12, default=WAITING)
    step = models.CharField(max_length=20, blank=True)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)  # of the step; 0 while it is not known
    checkpoint = models.JSONField(null=True)  # what the worker needs to end it after a crash
    effects = models.JSONField(default=dict)  # what its undo needs to know beside its changes
    counts = models.JSONField(default=dict)
    problems = models.JSONField(default=list)
    report = models.JSONField(default=dict)
    error = models.TextField(blank=True)
    undone_by = models.CharField(max_length=150, blank=True)

    class Meta:
        ordering = ["-pk"]

    @property
    def state_label(self) -> str:
        return str(self.STATES[self.state])

    @property
    def step_label(self) -> str:
        return str(self.STEPS.get(self.step, ""))

    @property
    def is_busy(self) -> bool:
        return self.state in self.BUSY

    @property
    def can_be_undone(self) -> bool:
        return self.state in (self.DONE, self.FAILED, self.INTERRUPTED) and self.changes.exists()

    def set(self, **columns: object) -> None:
        """Writes these columns alone, since a page and the worker may both hold the row."""
        Job.objects.filter(pk=self.pk).update(**columns)
        vars(self).update(columns)


class Change(models.Model):
    """One act by one user, and the unit of undo."""

    REFRESH = "refresh"  # of a cache or a setting: followers are told, people are not

    made_at = models.DateTimeField(default=timezone.now)
    user_name = models.CharField(max_length=150, blank=True)
    action = models.CharField(max_length=30)
    note = models.TextField(blank=True)
    undoes = models.OneToOneField("self", models.PROTECT, null=True, related_name="undone_by")
    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="changes")

    def get_absolute_url(self) -> str:
        return f"{settings.FORCE_SCRIPT_NAME or ''}/changes/{self.pk}"

    @property
    def url(self) -> str:
        return f"{settings.BASE_URL}/changes/{self.pk}"


class Revision(models.Model):
    """What a change did to one entity."""

    CREATE, UPDATE, DELETE, MERGE, RESTORE = "create", "update", "delete", "merge", "restore"
    TOUCH = "touch"  # its own fields stand, and something that it shows has changed

    change = models.ForeignKey(Change, models.PROTECT, related_name="revisions")
    kind = models.CharField(max_length=20)
    entity_id = models.BigIntegerField()
    activity = models.CharField(max_length=10)
    diff = models.JSONField(default=dict)  # {field: [before, after]}; empty for create and touch

    class Meta:
        indexes = [
            models.Index(fields=["entity_id", "kind"]),
            models.Index(fields=["kind"], condition=models.Q(activity="merge"), name="revision_merges"),
        ]

    @classmethod
    def newest(cls) -> int:
        return cls.objects.aggregate(newest=Max("pk"))["newest"] or 0


class Cursor(models.Model):
    """How far a follower has read the revisions. Removing one makes its follower start again."""

    HEARTBEAT = "worker"
    HEARTBEAT_SECONDS = 20

    name = models.CharField(primary_key=True, max_length=100)
    position = models.BigIntegerField(default=0)
    error = models.TextField(blank=True)
    moved_at = models.DateTimeField(default=timezone.now)

    @classmethod
    def position_of(cls, name: str) -> int | None:
        return cls.objects.filter(name=name, position__gte=0).values_list("position", flat=True).first()

    @classmethod
    def move(cls, name: str, position: int) -> None:
        Cursor.objects.bulk_create(
            [Cursor(name=name, position=position)],
            update_conflicts=True,
            unique_fields=["name"],
            update_fields=["position", "error", "moved_at"],
        )

    @classmethod
    def report(cls, name: str, error: str) -> None:
        """Records why the follower is stuck, or with no error that it is not."""
        stored = cls.objects.filter(name=name).values_list("error", flat=True).first()
        if (stored or "") != error:
            if error:
                logger.warning("The follower %s is stuck: %s", name, error)
            cls.objects.update_or_create(
                name=name, defaults={"error": error}, create_defaults={"error": error, "position": -1}
            )

    @classmethod
    def beat(cls) -> None:
        cls.move(cls.HEARTBEAT, 0)

    @classmethod
    def worker_is_alive(cls) -> bool:
        since = timezone.now() - timedelta(seconds=4 * cls.HEARTBEAT_SECONDS)
        return cls.objects.filter(name=cls.HEARTBEAT, moved_at__gte=since).exists()
