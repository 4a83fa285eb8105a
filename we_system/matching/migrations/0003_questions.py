from typing import Any

from django.db import migrations, models

_OF_VOLUMES = (["volumes of one title"], ["one is a volume of the other"])


def mark_volumes(apps: Any, schema_editor: Any) -> None:
    """Until now, only its reason said that a pair was a proposal to gather volumes."""
    pairs = apps.get_model("matching", "DoubtfulPair").objects
    for pk in [pk for pk, reasons in pairs.values_list("pk", "reasons").iterator() if reasons in _OF_VOLUMES]:
        pairs.filter(pk=pk).update(kind="volumes")


class Migration(migrations.Migration):
    dependencies = [
        ("catalogue", "0006_book_credits"),
        ("matching", "0002_books_and_agents"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="doubtfulpair",
            name="one_doubt_per_pair",
        ),
        migrations.AddField(
            model_name="doubtfulpair",
            name="book_group",
            field=models.BigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="doubtfulpair",
            name="kind",
            field=models.CharField(blank=True, default="", max_length=20),
        ),
        migrations.AddField(
            model_name="doubtfulpair",
            name="whole_title",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AddConstraint(
            model_name="doubtfulpair",
            constraint=models.UniqueConstraint(
                condition=models.Q(("book", None)),
                fields=("left", "right", "kind"),
                name="one_doubt_per_pair",
            ),
        ),
        migrations.RunPython(mark_volumes, migrations.RunPython.noop),
    ]
