from typing import Any

from django.db import migrations

from sc_system.themata.queries.refiling import refile


def file_all(apps: Any, schema_editor: Any) -> None:
    refile(apps.get_model("themata", "Thema")._base_manager.values_list("pk", flat=True), apps)


class Migration(migrations.Migration):
    dependencies = [("themata", "0002_registers"), ("changes", "0001_initial")]
    operations = [migrations.RunPython(file_all, migrations.RunPython.noop)]
