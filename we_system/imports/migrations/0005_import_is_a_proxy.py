import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("imports", "0004_imports_become_jobs")]

    operations = [
        migrations.AlterField(
            model_name="uploadchunk",
            name="of_import",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="chunks", to="changes.job"
            ),
        ),
        migrations.DeleteModel(name="Import"),
        migrations.CreateModel(
            name="Import",
            fields=[],
            options={"proxy": True, "indexes": [], "constraints": []},
            bases=("changes.job",),
        ),
    ]
