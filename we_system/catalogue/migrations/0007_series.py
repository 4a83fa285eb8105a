import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("catalogue", "0006_book_credits"),
    ]

    operations = [
        migrations.AddField(
            model_name="work",
            name="series_statements",
            field=models.JSONField(default=list),
        ),
        migrations.CreateModel(
            name="SeriesStatement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(db_index=True, max_length=16)),
                ("title", models.TextField()),
                ("number", models.TextField(blank=True)),
                ("date", models.TextField(blank=True)),
                ("is_publishers", models.BooleanField()),
                (
                    "manifestation",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="catalogue.manifestation",
                    ),
                ),
                (
                    "work",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="catalogue.work",
                    ),
                ),
            ],
        ),
    ]
