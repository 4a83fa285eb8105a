from typing import Any

from django.db import migrations, models


def index_again(apps: Any, schema_editor: Any) -> None:
    """Rows have other ids and more tokens now. With no cursor, the follower fills the index from nothing."""
    apps.get_model("changes", "Cursor").objects.filter(name="search").delete()
    if schema_editor.connection.vendor == "sqlite":
        schema_editor.execute("DROP TABLE search_index")
        schema_editor.execute(
            "CREATE VIRTUAL TABLE search_index USING fts5"
            "(text, heading, whole_heading, keywords, tokenize='ascii', prefix='1')"
        )


class Migration(migrations.Migration):
    dependencies = [("search", "0002_fold_more_variants")]
    operations = [
        migrations.CreateModel(
            name="Entry",
            fields=[
                ("id", models.BigIntegerField(primary_key=True, serialize=False)),
                ("rank", models.IntegerField()),
                ("title", models.BinaryField(db_index=True)),
                ("year", models.IntegerField(db_index=True, null=True)),
            ],
        ),
        migrations.RunPython(index_again, migrations.RunPython.noop),
    ]
