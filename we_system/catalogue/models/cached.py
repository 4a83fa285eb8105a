from datetime import UTC, datetime, timedelta
from typing import Any

from django.db import models
from django.utils import timezone

from shared.base.errors import RemoteError, RemoteMissing


class Cached(models.Model):
    """A URL in another system, with how fresh our copy of its record is."""

    UNKNOWN, PRESENT, MISSING, MOVED = "", "present", "missing", "moved"
    AT_ONCE = datetime(2000, 1, 1, tzinfo=UTC)  # a `due_at` that goes before routine refreshes
    REFRESH_AFTER = timedelta(days=30)

    remote_url = models.TextField(db_index=True)
    host = models.CharField(max_length=255)
    remote_state = models.CharField(max_length=10, blank=True)
    moved_to = models.TextField(blank=True)
    fetched_at = models.DateTimeField(null=True)
    due_at = models.DateTimeField(default=timezone.now)
    failures = models.PositiveIntegerField(default=0)  # since it last answered

    class Meta:
        abstract = True
        indexes = [models.Index(fields=["host", "due_at"], name="%(class)s_due")]

    @staticmethod
    def host_of(url: str) -> str:
        return url.split("/")[2].lower()[:255]

    @classmethod
    def under(cls, base_url: str) -> models.Q:
        """Selects the records of the system at this URL, whether they are known by http or by https."""
        rest = base_url.partition("://")[2]
        plain, secure = (
            models.Q(remote_url__startswith=f"{scheme}://{rest}/") for scheme in ("http", "https")
        )
        return models.Q(plain | secure, host=cls.host_of(base_url))

    @classmethod
    def after_answer(cls, moved_to: str = "") -> dict[str, Any]:
        now = timezone.now()
        state = {"remote_state": cls.MOVED if moved_to else cls.PRESENT, "moved_to": moved_to}
        return state | {"fetched_at": now, "due_at": now + cls.REFRESH_AFTER, "failures": 0}

    def after_error(self, error: RemoteError) -> dict[str, Any]:
        """A system that is merely down changes nothing but when it is asked again."""
        now = timezone.now()
        if isinstance(error, RemoteMissing):
            return {
                "remote_state": self.MISSING,
                "moved_to": "",
                "due_at": now + timedelta(days=1),
                "failures": 0,
            }
        return {"due_at": now + timedelta(seconds=2 ** min(self.failures, 14)), "failures": self.failures + 1}

    def differs_from(self, columns: dict[str, Any]) -> bool:
        """Says whether these columns differ from the stored ones in more than the schedule."""
        schedule = ("fetched_at", "due_at", "failures")
        return any(getattr(self, name) != value for name, value in columns.items() if name not in schedule)

    @property
    def is_gone(self) -> bool:
        return self.remote_state in (self.MISSING, self.MOVED)
