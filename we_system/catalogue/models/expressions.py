from django.db import models
from django.utils.translation import get_language, gettext

from shared.base import vocabulary
from shared.changes.models import Entity, Row


def kind_of_expression(language: str, content_type: str) -> str:
    """Such as "Japanese text", in the reader's language."""
    language_name = vocabulary.language_name(language, get_language() or "en")
    return " ".join(filter(None, [language_name, content_type and gettext(content_type)]))


class Expression(Entity):
    collection = "expressions"

    work = models.ForeignKey("Work", models.PROTECT, related_name="expressions")
    title = models.TextField(blank=True)  # empty where it is the Work's
    title_reading = models.TextField(blank=True)
    language = models.CharField(max_length=3, blank=True)
    content_type = models.CharField(max_length=30, blank=True)
    version = models.TextField(blank=True)
    date = models.TextField(blank=True)
    note = models.TextField(blank=True)

    def __str__(self) -> str:
        detail = ", ".join(filter(None, [kind_of_expression(self.language, self.content_type), self.version]))
        return (self.title or self.work.title) + (f" ({detail})" if detail else "")


class ExpressionCredit(Row):
    expression = models.ForeignKey(Expression, models.CASCADE, related_name="credits")
    agent = models.ForeignKey("Agent", models.PROTECT, related_name="expression_credits")
    role = models.CharField(max_length=20)


class ExpressionRelation(Row):
    """Stored in its forward direction only. `position` orders an aggregate's parts."""

    expression = models.ForeignKey(Expression, models.CASCADE, related_name="relations")
    type = models.CharField(max_length=20)
    target = models.ForeignKey(Expression, models.PROTECT, related_name="+")
