from datetime import UTC, datetime
from typing import Any

from django.db import migrations, models


def refresh(apps: Any, schema_editor: Any) -> None:
    """Asks for the schemes' names. Long facet values have other keywords now, so the index is filled again."""
    links = apps.get_model("catalogue", "ThemaLink").objects.filter(scheme__startswith="table-")
    links.update(due_at=datetime(2000, 1, 1, tzinfo=UTC))
    apps.get_model("changes", "Cursor").objects.filter(name="search").delete()


class Migration(migrations.Migration):
    dependencies = [("catalogue", "0008_series_of_earlier_books"), ("changes", "0001_initial")]
    operations = [
        migrations.AddField("themalink", "scheme_name", models.TextField(blank=True)),
        migrations.RunPython(refresh, migrations.RunPython.noop),
    ]
