from typing import Any

from django.db import migrations


def index_again(apps: Any, schema_editor: Any) -> None:
    """Documents now hold the whole record. With no cursor, the follower starts from the top of the log."""
    apps.get_model("changes", "Cursor").objects.filter(name="search").delete()


class Migration(migrations.Migration):
    dependencies = [("search", "0003_ranked_entries")]
    operations = [migrations.RunPython(index_again, migrations.RunPython.noop)]
