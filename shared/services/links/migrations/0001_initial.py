from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Link",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=10)),
                ("url", models.TextField()),
                ("name", models.TextField(blank=True)),
                ("options", models.JSONField(default=dict)),
                ("error", models.TextField(blank=True)),
                ("health_since", models.DateTimeField(null=True)),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [models.UniqueConstraint(fields=("kind", "url"), name="one_link_per_system")],
            },
        ),
    ]
