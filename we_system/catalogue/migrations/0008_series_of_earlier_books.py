from typing import Any

from django.db import migrations, models

from shared.base.database import batches
from we_system.catalogue.models import SeriesStatement


def state_the_series(apps: Any, schema_editor: Any) -> None:
    """The books' stored descriptions already name their series."""
    table = apps.get_model("catalogue", "SeriesStatement")
    books = apps.get_model("catalogue", "Manifestation").objects.exclude(status="merged")
    for ids in batches(list(books.filter(description__has_key="series").values_list("pk", flat=True))):
        table.objects.bulk_create(
            table(
                manifestation_id=pk,
                key=key,
                title=title,
                number=number,
                date=date,
                is_publishers=is_publishers,
            )
            for pk, said in books.filter(pk__in=ids).values_list("pk", "description")
            for key, title, number, date, is_publishers in SeriesStatement.rows(said["series"], said)
        )


def read_call_numbers_again(apps: Any, schema_editor: Any) -> None:
    """More forms of call number give a class now, so the next import asks about books that have no subject."""
    listings = apps.get_model("catalogue", "Listing").objects.filter(description__has_key="call_number")
    classed = apps.get_model("catalogue", "Embodiment").objects.filter(
        manifestation=models.OuterRef("manifestation"), expression__work__subjects__isnull=False
    )
    listings.filter(~models.Exists(classed)).update(lacks_subjects=True)


class Migration(migrations.Migration):
    dependencies = [("catalogue", "0007_series")]
    operations = [
        migrations.RunPython(state_the_series, migrations.RunPython.noop),
        migrations.RunPython(read_call_numbers_again, migrations.RunPython.noop),
    ]
