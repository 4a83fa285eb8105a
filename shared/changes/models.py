import logging
from datetime import timedelta
from typing import Any, ClassVar, Self

from django.conf import settings
from django.db import models
from django.db.backends.signals import connection_created
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from shared.base.errors import Gone, Moved, NotFound
from shared.base.transactions import queue_writers

logger = logging.getLogger(__name__)
connection_created.connect(queue_writers)


class EntityQuerySet(models.QuerySet[Any]):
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
        """Whatever its status."""
        return cls.objects.filter(pk=pk).first() if 0 < pk < 2**63 else None

    @classmethod
    def find(cls, **lookup: Any) -> Self:
        """The active entity, or the exception that answers 301, 404 or 410."""
        is_by_id = lookup.keys() == {"pk"} and isinstance(lookup["pk"], int)
        entity = cls.with_id(lookup["pk"]) if is_by_id else cls.objects.filter(**lookup).first()
        if entity is None or entity.status == cls.STAGED:
            raise NotFound(_("There is no such record."))
        if entity.status == cls.MERGED:
            raise Moved(entity.survivor().url)
        if entity.status == cls.DELETED:
            raise Gone(_("“%(title)s” has been deleted.") % {"title": entity})
        return entity


class Row(models.Model):
    """One item of an entity's ordered list, such as a credit or a subject."""

    position = models.PositiveIntegerField()

    class Meta:
        abstract = True
        ordering = ["position"]


class Change(models.Model):
    """One act by one user, and the unit of undo."""

    REFRESH = "refresh"  # a cached remote description changed: followers are told, people are not

    made_at = models.DateTimeField(default=timezone.now)
    user_name = models.CharField(max_length=150, blank=True)
    action = models.CharField(max_length=30)
    note = models.TextField(blank=True)
    undoes = models.OneToOneField("self", models.PROTECT, null=True, related_name="undone_by")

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
        indexes = [models.Index(fields=["entity_id", "kind"])]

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
