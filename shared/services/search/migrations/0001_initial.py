from typing import Any

from django.db import migrations


def create_table(apps: Any, schema_editor: Any) -> None:
    if schema_editor.connection.vendor == "sqlite":
        schema_editor.execute(
            "CREATE VIRTUAL TABLE search_index USING fts5"
            "(text, heading, whole_heading, keywords, tokenize='ascii', prefix='1')"
        )


class Migration(migrations.Migration):
    initial = True
    operations = [migrations.RunPython(create_table)]
