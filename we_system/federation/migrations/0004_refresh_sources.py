from typing import Any

from django.db import migrations
from django.utils import timezone


def refresh_sources(apps: Any, _editor: Any) -> None:
    """Has peers' Works fetched again, since a change to a role or a note shows only against an earlier value."""
    apps.get_model("catalogue", "RemoteWork").objects.update(due_at=timezone.now())


class Migration(migrations.Migration):
    dependencies = [("federation", "0003_peers")]

    operations = [migrations.RunPython(refresh_sources, migrations.RunPython.noop)]
