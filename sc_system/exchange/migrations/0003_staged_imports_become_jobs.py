"""Hands a staged import that was cut short over to the table of jobs, from which the worker ends it."""

from typing import Any

from django.db import migrations


def copy(apps: Any, schema_editor: Any) -> None:
    Job, Change = apps.get_model("changes", "Job"), apps.get_model("changes", "Change")
    for staged in apps.get_model("exchange", "StagedImport").objects.all():
        job = Job.objects.create(
            kind="undo" if staged.undoes_id else "import",
            name=staged.note,
            user_name=staged.user_name,
            state="interrupted",
            checkpoint={
                "revision": staged.revision,
                "undoes": staged.undoes_id,
                "rejected": staged.rejected,
                "change": staged.change_id,
            },
        )
        Change.objects.filter(pk=staged.change_id).update(job=job)


class Migration(migrations.Migration):
    dependencies = [("exchange", "0002_staged_imports"), ("changes", "0002_jobs")]

    operations = [migrations.RunPython(copy)]
