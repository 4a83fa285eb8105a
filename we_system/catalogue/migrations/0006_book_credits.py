from typing import Any

import django.db.models.deletion
from django.db import migrations, models


def mark_listings(apps: Any, schema_editor: Any) -> None:
    """The next import credits their books."""
    apps.get_model("catalogue", "Listing").objects.update(lacks_credits=True)


class Migration(migrations.Migration):
    dependencies = [
        ("catalogue", "0005_thema_context"),
    ]

    operations = [
        migrations.AddField(
            model_name="listing",
            name="lacks_credits",
            field=models.BooleanField(default=False),
        ),
        migrations.CreateModel(
            name="ManifestationCredit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField()),
                ("role", models.CharField(max_length=20)),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="manifestation_credits",
                        to="catalogue.agent",
                    ),
                ),
                (
                    "manifestation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="credits",
                        to="catalogue.manifestation",
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
                "abstract": False,
            },
        ),
        migrations.RunPython(mark_listings, migrations.RunPython.noop),
    ]
