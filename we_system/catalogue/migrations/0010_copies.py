from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("catalogue", "0009_scheme_names_and_whole_facets")]
    operations = [
        migrations.AddField("source", "branches", models.JSONField(default=list)),
        migrations.AddField("listing", "copies", models.JSONField(default=list)),
        migrations.AddField("listing", "lacks_copies", models.BooleanField(default=False)),
    ]
