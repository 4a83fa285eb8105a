import hashlib
import secrets

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone


def digest(secret: str) -> str:
    # A plain hash is enough: a token is 160 random bits, not a password.
    return hashlib.sha256(secret.encode()).hexdigest()


def new_secret() -> str:
    return secrets.token_hex(20)


class Token(models.Model):
    """An API token, of which only a digest is stored."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="tokens")
    digest = models.CharField(max_length=64, unique=True)
    first_characters = models.CharField(max_length=6)  # to tell a user's tokens apart
    made_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.first_characters}… ({timezone.localdate(self.made_at)})"

    @classmethod
    def issue(cls, user: User, secret: str = "") -> str:
        """Returns the secret, which cannot be read again."""
        secret = secret or new_secret()
        cls.objects.get_or_create(
            digest=digest(secret), defaults={"user": user, "first_characters": secret[:6]}
        )
        return secret


class Confinement(models.Model):
    """Says that a cataloguer may import the files of one source only."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="confinement")
    source = models.CharField(max_length=100)


class UnsentForm(models.Model):
    """What someone had filled in when they were sent to sign in. A cookie holds the key."""

    key = models.CharField(max_length=40, unique=True, default=new_secret)
    address = models.TextField()
    content = models.BinaryField()  # compressed JSON
    made_at = models.DateTimeField(default=timezone.now)


class SentForm(models.Model):
    """What came of a form, kept to answer with if the same form is sent again."""

    key = models.CharField(max_length=64, unique=True)  # a digest of its user, address and content
    page = models.CharField(
        max_length=64
    )  # a digest of its CSRF token, which differs each time a page is shown
    user_name = models.CharField(max_length=150)
    location = models.TextField()  # where it led, or else `content` is the page that answered it
    content = models.BinaryField()
    notices = models.JSONField()  # each with its level, its text and the change that it offers to undo
    made_at = models.DateTimeField(default=timezone.now)
