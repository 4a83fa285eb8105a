from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("exchange", "0003_staged_imports_become_jobs")]

    operations = [migrations.DeleteModel(name="StagedImport")]
