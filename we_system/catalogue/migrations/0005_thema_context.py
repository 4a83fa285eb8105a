from typing import Any

from django.db import migrations, models
from django.utils import timezone


def ask_again(apps: Any, schema_editor: Any) -> None:
    apps.get_model("catalogue", "ThemaLink").objects.update(due_at=timezone.now())


class Migration(migrations.Migration):
    dependencies = [
        ("catalogue", "0004_declared_attributes"),
    ]

    operations = [
        migrations.AddField(
            model_name="themalink",
            name="context",
            field=models.JSONField(default=list),
        ),
        migrations.RunPython(ask_again, migrations.RunPython.noop),
    ]
