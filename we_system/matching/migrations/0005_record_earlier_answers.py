"""Gives each earlier answer that two Works are different its record in the log, so that imports obey it too."""

from typing import Any

from django.db import migrations


def record(apps: Any, schema_editor: Any) -> None:
    Change, Revision = apps.get_model("changes", "Change"), apps.get_model("changes", "Revision")
    Decision, DecidedBook = apps.get_model("matching", "Decision"), apps.get_model("matching", "DecidedBook")
    embodiments = apps.get_model("catalogue", "Embodiment").objects.filter(expression__status="active")
    answered = apps.get_model("matching", "DoubtfulPair").objects.filter(
        kind="", book=None, kept_apart_at__isnull=False, left__status="active", right__status="active"
    )
    for pair in answered.select_related("left", "right").order_by("kept_apart_at", "pk"):
        by = {"user_name": pair.kept_apart_by, "made_at": pair.kept_apart_at}
        change = Change.objects.create(action="answer", **by)
        pair.decision = Decision.objects.create(
            titles=[pair.left.title, pair.right.title], last_change=change.pk, **by
        )
        pair.save(update_fields=["decision"])
        rows = []
        for side, work_id in enumerate((pair.left_id, pair.right_id)):
            books = embodiments.filter(expression__work_id=work_id).values_list("manifestation_id", flat=True)
            rows += [{"side": side, "work_id": work_id, "book_id": pk} for pk in sorted(set(books)) or [None]]
        DecidedBook.objects.bulk_create(
            DecidedBook(decision=pair.decision, position=position, **row) for position, row in enumerate(rows)
        )
        Revision.objects.create(change=change, kind="decision", entity_id=pair.decision.pk, activity="create")


class Migration(migrations.Migration):
    dependencies = [("matching", "0004_decisions"), ("changes", "0002_jobs")]

    operations = [migrations.RunPython(record)]
