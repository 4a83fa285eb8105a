from typing import Any

from django.db import migrations

from shared.base.database import batches


def _copies(said: dict[str, Any], bib_ids: list[str], copy_ids: list[str]) -> list[list[str]]:
    # Where the rows were the texts of one book, their numbers are not those of copies.
    numbers = [] if bib_ids and said.get("bib_id") not in bib_ids else copy_ids
    call_number = said.get("call_number", "")
    return [[number, "", "", call_number] for number in numbers or [""] * bool(call_number)]


def state_the_copies(apps: Any, schema_editor: Any) -> None:
    """A listing has its copies' numbers and one call number. The next import of its file gives the rest."""
    table = apps.get_model("catalogue", "Listing")
    table.objects.update(lacks_copies=True)
    columns = ("pk", "description", "manifestation__description", "bib_ids", "copy_ids")
    for ids in batches(list(table.objects.values_list("pk", flat=True))):
        rows = table.objects.filter(pk__in=ids).values_list(*columns)
        found = ((pk, _copies(own or cached, *numbers)) for pk, own, cached, *numbers in rows)
        table.objects.bulk_update([table(pk=pk, copies=copies) for pk, copies in found if copies], ["copies"])


def index_again(apps: Any, schema_editor: Any) -> None:
    """Documents now say who holds a Work. With no cursor, the follower starts from the top of the log."""
    apps.get_model("changes", "Cursor").objects.filter(name="search").delete()


class Migration(migrations.Migration):
    dependencies = [("imports", "0005_import_is_a_proxy"), ("catalogue", "0010_copies")]
    operations = [
        migrations.RunPython(state_the_copies, migrations.RunPython.noop),
        migrations.RunPython(index_again, migrations.RunPython.noop),
    ]
