"""Copies each import into the table of jobs under its own number, which people know it by."""

from typing import Any

from django.core.management.color import no_style
from django.db import migrations


def copy(apps: Any, schema_editor: Any) -> None:
    Import, Job = apps.get_model("imports", "Import"), apps.get_model("changes", "Job")
    Change = apps.get_model("changes", "Change")
    for row in Import.objects.order_by("pk").values().iterator(20):
        Job.objects.create(kind="import", **row)
        ids = Import.changes.through.objects.filter(import_id=row["id"]).values("change_id")
        Change.objects.filter(pk__in=ids).update(job_id=row["id"])
    for statement in schema_editor.connection.ops.sequence_reset_sql(no_style(), [Job]):
        schema_editor.execute(statement)


class Migration(migrations.Migration):
    dependencies = [("imports", "0003_list_earlier_imports"), ("changes", "0002_jobs")]

    operations = [migrations.RunPython(copy)]
